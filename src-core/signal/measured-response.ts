/** The frequency response of a pair of signals, wherever their windows can show it. */
import { sumOf } from '../linalg/vectors.ts';
import { binWidth, excitedBand, jumpAt, lastBinOf, spectrumOf } from './fourier.ts';
import type { Ends, WindowSpectra } from './local-fit.ts';
import { type LocalResponse, localResponse } from './local-response.ts';
import { whiteNoiseLevel } from './robust.ts';
import { deviationOf, partOf, type SampleRange, travelOf } from './series.ts';
import { wholeStretches } from './stretches.ts';
import { type ResponsePoint, responseAtTones, type ResponseSignals } from './tone-response.ts';

export const FEWEST_SAMPLES = 40;
const [POINTS_PER_DECADE, FEWEST_PERIODS] = [60, 2];
/**
 * The widest bound that a point may have, as a share of the response's size. Beyond it the response cannot be told
 * from zero, and has no gain in dB.
 */
const WIDEST_SPREAD = 0.25;

export const spreadOf = ({ value, variance }: LocalResponse): number => Math.sqrt(variance / 2) / Math.hypot(...value);

export function latticeOver(from: number, to: number): number[] {
  const lattice = Array.from(
    { length: Math.ceil(POINTS_PER_DECADE * Math.log10(to / from)) + 1 },
    (_, i) => 10 ** ((Math.floor(POINTS_PER_DECADE * Math.log10(from)) + i) / POINTS_PER_DECADE),
  );
  return [from, ...lattice.filter((frequency) => frequency > from && frequency < to), to];
}

export class MeasuredResponse {
  /** In rad/s, what the windows can show. It needs at least one stretch. */
  readonly reach: readonly [lowest: number, highest: number];
  readonly stretches: readonly SampleRange[];
  /** Null unless the input is made of sines. */
  readonly tones: readonly ResponsePoint[] | null;
  private readonly spectra: readonly WindowSpectra[];
  /** The points lie on one lattice whatever the band, so that dragging its edge finds them again. */
  private readonly known = new Map<number, LocalResponse | null>();

  constructor(signals: ResponseSignals, windows: readonly SampleRange[]) {
    const { time, response, input, others, reference } = signals;
    const all = [response, input, ...others, ...(reference ? [reference] : [])];
    const fastest = excitedBand(time, [reference ?? input], windows)?.[1] ?? Infinity;
    const lastOf = (stretch: SampleRange) => Math.min(lastBinOf(response, stretch), lastBinOf(input, stretch));
    this.stretches = windows
      .flatMap((window) => wholeStretches(time, all, window, fastest))
      .filter((stretch) => 2 * lastOf(stretch) >= FEWEST_SAMPLES);
    this.spectra = this.stretches.map((stretch) => {
      const spectrum = (values: Float64Array) => spectrumOf(time, values, stretch).subarray(0, 2 * lastOf(stretch) + 2);
      const present = (values: Float64Array) => partOf(values, stretch).filter((value) => !Number.isNaN(value));
      const [ends, samples] = [endsOf([response, input].map(present)), stretch.last - stretch.first + 1];
      const continued = (values: Float64Array) =>
        ends === 'settled' ? withoutJump(spectrum(values), present(values), samples) : spectrum(values);
      return {
        ends,
        samples,
        binWidth: binWidth(time, stretch),
        response: continued(response),
        inputs: [...others, input].map(continued),
        reference: reference && continued(reference),
      };
    });
    this.reach = [
      FEWEST_PERIODS * Math.min(...this.spectra.map((each) => each.binWidth)),
      Math.max(...this.stretches.map((stretch) => lastOf(stretch) * binWidth(time, stretch))),
    ];
    this.tones = tonesOver(signals, this.stretches, fastest);
  }

  /** Only those that the input excited, and that stand out of the noise. */
  pointsBetween(from: number, to: number, progress: (fraction: number) => void): ResponsePoint[] {
    const points = this.tones?.filter(({ frequency }) => frequency >= from && frequency <= to);
    return (points ?? this.latticeBetween(from, to, progress)).filter((point) => spreadOf(point) < WIDEST_SPREAD);
  }

  private latticeBetween(from: number, to: number, progress: (fraction: number) => void): ResponsePoint[] {
    return latticeOver(from, to).flatMap((frequency, i, { length }) => {
      progress(i / length);
      if (!this.known.has(frequency)) {
        // A stretch of less than a period would only widen the neighbourhood.
        const usable = this.spectra.filter(
          ({ binWidth, response }) => frequency >= binWidth && frequency / binWidth <= response.length / 2,
        );
        const isShown = usable.some((window) => isExcited(window, frequency));
        this.known.set(frequency, isShown ? localResponse(usable, frequency) : null);
      }
      const point = this.known.get(frequency);
      return point ? { ...point, frequency } : [];
    });
  }
}

/**
 * A window's end is this share of its samples, or at least this many. It is at rest if it moves by no more than its
 * noise and this share of the signal's deviation.
 */
const [END_SHARE, FEWEST_AT_END, RESTING_SHARE] = [0.02, 10, 0.003];

function endPartsOf(values: Float64Array): Float64Array[] {
  const count = Math.max(Math.round(END_SHARE * values.length), FEWEST_AT_END);
  return [values.subarray(0, count), values.subarray(-count)];
}

/** The spectrum of a signal that stays at its second trim, and does not jump back to the first. */
function withoutJump(spectrum: Float64Array, values: Float64Array, samples: number): Float64Array {
  const [first, last] = endPartsOf(values).map((part) => sumOf(part) / part.length);
  return spectrum.map((part, at) => (at < 2 ? part : part + (last - first) * jumpAt(at >> 1, samples)[at % 2]));
}

function endsOf(signals: readonly Float64Array[]): Ends {
  const each = signals.map((values): Ends => {
    const parts = endPartsOf(values);
    const both = Float64Array.from([...parts[0], ...parts[1]]);
    const most = Math.hypot(RESTING_SHARE * deviationOf(values), 1.3 * whiteNoiseLevel(both));
    if (deviationOf(both) < most) return 'at rest';
    return parts.every((end) => deviationOf(end) < most) ? 'settled' : 'moving';
  });
  return (['moving', 'settled'] as const).find((ends) => each.includes(ends)) ?? 'at rest';
}

/** The reach of the surroundings with which a bin's power is compared, in bins. */
const SURROUNDINGS = 12;
/**
 * An excited bin has at least these shares of the power of its surroundings, and of its own power before the taper
 * removes leakage.
 */
const [LEAST_SHARE, LEAST_BESIDES_LEAKAGE] = [0.02, 1e-4];

/** Whether the input has power of its own here, and not just its neighbours'. Hann's taper takes out what the ends leak. */
function isExcited({ binWidth, inputs, reference, ends }: WindowSpectra, frequency: number): boolean {
  const spectrum = reference ?? inputs[inputs.length - 1];
  const [place, last] = [frequency / binWidth, spectrum.length / 2 - 1];
  const meanPower = (reach: number, taper: number) => {
    const [from, to] = [Math.max(Math.ceil(place - reach), 1), Math.min(Math.floor(place + reach), last)];
    let sum = 0;
    for (let at = 2 * from; at <= 2 * to + 1; at++)
      sum += (spectrum[at] - taper * (spectrum[at - 2] + (spectrum[at + 2] || 0))) ** 2;
    return sum / (to - from + 1);
  };
  const taper = ends === 'at rest' ? 0 : 0.5;
  const own = meanPower(1, taper);
  return (
    place > FEWEST_PERIODS - 1e-9 &&
    own > LEAST_SHARE * meanPower(SURROUNDINGS, taper) &&
    own > LEAST_BESIDES_LEAKAGE * meanPower(1, 0)
  );
}

/** Tones of different stretches are the same if they are within this share of a bin. */
const SAME_TONE = 0.3;

/** The tones of the stretches that have them, if those are most of the record. One that several share is their weighted mean. */
function tonesOver(
  signals: ResponseSignals,
  stretches: readonly SampleRange[],
  fastest: number,
): ResponsePoint[] | null {
  const found = stretches
    .filter((stretch) => travelOf(partOf(signals.reference ?? signals.input, stretch)) > 0)
    .map((stretch) => ({ stretch, points: responseAtTones(signals, stretch, fastest) }));
  const lead = sumOf(found.map(({ stretch, points }) => (stretch.last - stretch.first) * (points ? 1 : -1)));
  if (lead <= 0) return null;
  const closest = SAME_TONE * Math.min(...stretches.map((stretch) => binWidth(signals.time, stretch)));
  const merged: ResponsePoint[] = [];
  for (const point of found.flatMap(({ points }) => points ?? []).sort((a, b) => a.frequency - b.frequency)) {
    const before = merged.at(-1);
    if (!before || point.frequency - before.frequency > closest) {
      merged.push(point);
      continue;
    }
    const share = before.variance / (before.variance + point.variance) || 0;
    const mean = (a: number, b: number) => a + share * (b - a);
    merged[merged.length - 1] = {
      frequency: mean(before.frequency, point.frequency),
      value: [mean(before.value[0], point.value[0]), mean(before.value[1], point.value[1])],
      variance: share * point.variance,
      coherence: mean(before.coherence, point.coherence),
    };
  }
  return merged;
}
