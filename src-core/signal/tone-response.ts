/** The frequency response to a sine or a multisine: the ratio of the amplitudes at each tone, and nothing between them. */
import { product, reciprocal, subtractTimes } from '../linalg/complex.ts';
import { dot } from '../linalg/vectors.ts';
import { binWidth, spectrumOf } from './fourier.ts';
import type { LocalResponse } from './local-response.ts';
import { partOf, type SampleRange, travelOf } from './series.ts';
import { amplitudesOf, areApart, tonesOf } from './tones.ts';

export interface ResponseSignals {
  readonly time: Float64Array;
  readonly response: Float64Array;
  readonly input: Float64Array;
  /** The other inputs, whose effect is taken out. */
  readonly others: readonly Float64Array[];
  readonly reference: Float64Array | null;
}

export type ResponsePoint = LocalResponse & { readonly frequency: number };

/** A signal is still at trim while it has moved less than this share of its travel. */
const STILL = 0.05;
/** Tones are sought among no more bins than this. */
const MOST_BINS = 20_000;

/** The stretch without the trim at each end. Null if that leaves less than half. */
function movingPart(values: Float64Array, stretch: SampleRange): SampleRange | null {
  const part = partOf(values, stretch);
  const least = STILL * travelOf(part);
  const first = part.findIndex((value) => Math.abs(value - part[0]) > least);
  const last = part.findLastIndex((value) => Math.abs(value - part[part.length - 1]) > least);
  return last - first > part.length / 2 ? { first: stretch.first + first, last: stretch.first + last } : null;
}

/** Null unless every input is a sum of sines, and no two share one. `highest` is the top of what they excite, in rad/s. */
export function responseAtTones(
  signals: ResponseSignals,
  stretch: SampleRange,
  highest: number,
): ResponsePoint[] | null {
  const { time, response, input, others, reference } = signals;
  const moving = others.filter((values) => travelOf(partOf(values, stretch)) > 0);
  const part = movingPart(reference ?? input, stretch);
  if (!part || (reference && moving.length > 0)) return null;
  const [count, width] = [part.last - part.first + 1, binWidth(time, part)];
  const bins = Math.ceil((3 * highest) / width) + 60;
  if (Math.min(bins, count / 2) > MOST_BINS) return null;
  const spectrum = (values: Float64Array) => spectrumOf(time, values, part).subarray(0, 2 * bins);
  const own = tonesOf(spectrum(reference ?? input), count);
  if (!own) return null;
  const places = [...own, ...moving.flatMap((values) => tonesOf(spectrum(values), count) ?? NaN)];
  if (!areApart(places)) return null;
  const fits = amplitudesOf(spectrum(input), spectrum(response), count, places);
  return own.map((periods, i) => {
    const { amplitudes, lefts, freedom, inflation } = fits[i];
    const value = product(amplitudes[1], reciprocal(amplitudes[0]));
    // Noise that is in the input too, as in a closed loop, is no error.
    subtractTimes(lefts[1], value, lefts[0]);
    const [noise, signal] = [dot(lefts[1], lefts[1]) / (freedom - 1), Math.hypot(...amplitudes[1]) ** 2];
    return {
      value,
      frequency: periods * width,
      variance: (inflation * noise) / Math.hypot(...amplitudes[0]) ** 2,
      coherence: signal / (signal + noise),
    };
  });
}
