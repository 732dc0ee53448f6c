/**
 * The sines of which a signal is made, if it is made of sines. Over N samples, one of v periods and complex amplitude a
 * adds to bin k
 *
 *   a D(v - k) + conj(a) D(-v - k),   D(x) = exp(j pi x (N - 1) / N) sin(pi x) / (N sin(pi x / N))
 *
 * whether or not v is whole. The loudest is taken out first, and each is found again once the others are out.
 */
import { type Complex, ComplexBasis, inner, product, reciprocal, turnedBy } from '../linalg/complex.ts';
import { dot } from '../linalg/vectors.ts';
import { quantile, tabulate } from './series.ts';

export interface Tone {
  /** In the stretch, and so its place among the bins. */
  periods: number;
  amplitude: Complex;
}

/** In bins. Closer tones cannot be told from a continuous spectrum. */
const CLOSEST = 1.5;
const [MOST_TONES, MOST_ROUNDS] = [150, 12];
/** In power: of the loudest tone, of the median bin, and of the whole signal. */
const [FAINTEST, ABOVE_NOISE, MOST_LEFT] = [1e-4, 25, 0.01];

function leakOf(distance: number, count: number): Complex {
  const size =
    Math.abs(distance) < 1e-9 ? 1 : Math.sin(Math.PI * distance) / Math.sin((Math.PI * distance) / count) / count;
  const angle = (Math.PI * distance * (count - 1)) / count;
  return [size * Math.cos(angle), size * Math.sin(angle)];
}

/** Adds a tone to a spectrum, `sign` times. */
function addTone(spectrum: Float64Array, count: number, { periods, amplitude: [re, im] }: Tone, sign: number): void {
  for (let at = 2; at < spectrum.length; at += 2) {
    const own = product([re, im], leakOf(periods - at / 2, count));
    const mirrored = product([re, -im], leakOf(-periods - at / 2, count));
    spectrum[at] += sign * (own[0] + mirrored[0]);
    spectrum[at + 1] += sign * (own[1] + mirrored[1]);
  }
}

/** Moves a tone to where its two loudest bins say it is, and takes the change out of `rest`. */
function refine(rest: Float64Array, count: number, tone: Tone): void {
  const binAt = (bin: number): Complex => {
    const [re, im] = product(tone.amplitude, leakOf(tone.periods - bin, count));
    return [rest[2 * bin] + re, rest[2 * bin + 1] + im];
  };
  const peak = Math.min(Math.max(Math.round(tone.periods), 1), rest.length / 2 - 2);
  const bins = [
    peak,
    peak > 1 && Math.hypot(...binAt(peak - 1)) > Math.hypot(...binAt(peak + 1)) ? peak - 1 : peak + 1,
  ];
  const [a, b] = bins.map(binAt);
  const [c, d] = bins.map((bin) => product(binAt(bin), turnedBy((-2 * Math.PI * bin) / count)));
  const [re, im] = product([a[0] - b[0], a[1] - b[1]], reciprocal([c[0] - d[0], c[1] - d[1]]));
  addTone(rest, count, tone, 1);
  tone.periods = Math.min(Math.max((Math.atan2(im, re) * count) / (2 * Math.PI) || peak, peak - 0.7), peak + 0.7);
  const shape = Float64Array.from(bins.flatMap((bin) => leakOf(tone.periods - bin, count)));
  tone.amplitude = product(inner(shape, Float64Array.of(...a, ...b)), [1 / dot(shape, shape), 0]);
  addTone(rest, count, tone, -1);
}

export const areApart = (places: readonly number[]): boolean =>
  places.toSorted((a, b) => a - b).every((periods, i, all) => periods - (all[i - 1] ?? 0) > CLOSEST);

/** The periods of each, in a spectrum of `count` samples. Null if it is not a sum of separate sines. */
export function tonesOf(spectrum: Float64Array, count: number): number[] | null {
  const [rest, tones] = [spectrum.slice(), [] as Tone[]];
  const powerAt = (bin: number) => rest[2 * bin] ** 2 + rest[2 * bin + 1] ** 2;
  const refineAll = () => tones.forEach((tone) => refine(rest, count, tone));
  for (let rounds = 0, loudest = 0; ;) {
    let peak = 1;
    for (let bin = 2; bin < rest.length / 2; bin++) if (powerAt(bin) > powerAt(peak)) peak = bin;
    loudest ||= powerAt(peak);
    if (powerAt(peak) <= FAINTEST * loudest) break;
    if (tones.length > 0 && powerAt(peak) < ABOVE_NOISE * quantile(rest.length / 2, powerAt)) break;
    if (tones.length === MOST_TONES) return null;
    if (tones.every(({ periods }) => Math.abs(periods - peak) > CLOSEST - 0.5)) {
      tones.push({ periods: peak, amplitude: [0, 0] });
      refine(rest, count, tones[tones.length - 1]);
    } else if (++rounds > MOST_ROUNDS) break;
    else refineAll();
  }
  for (let round = 0; round < 3; round++) refineAll();
  const places = tones.map(({ periods }) => periods);
  return areApart(places) && dot(rest, rest) < MOST_LEFT * dot(spectrum, spectrum) ? places : null;
}

const [SPARE_BINS, TRANSIENT_TERMS, ROUNDS] = [16, 3, 3];

/**
 * The amplitude of each tone in another signal, beside a transient that is a quadratic over the bins nearby. What is left
 * of those bins is noise. The amplitude's variance is `inflation` times that of one bin.
 */
export function amplitudesOf(spectrum: Float64Array, count: number, places: readonly number[]) {
  const rest = spectrum.slice();
  const fits = places.map((periods) => {
    const among = (first: number, last: number) =>
      places.filter((other) => other !== periods && other > first - 1 && other < last + 1);
    let [first, last] = [Math.round(periods), Math.round(periods)];
    const isWhole = () => first === 1 && last === rest.length / 2 - 1;
    while (last - first - among(first, last).length < SPARE_BINS + TRANSIENT_TERMS && !isWhole())
      [first, last] = [Math.max(first - 1, 1), Math.min(last + 1, rest.length / 2 - 1)];
    const column = (valueAt: (bin: number) => Complex) =>
      tabulate(2 * (last - first + 1), (at) => valueAt(first + (at >> 1))[at % 2]);
    const basis = new ComplexBasis([
      ...Array.from({ length: TRANSIENT_TERMS }, (_, power) => column((bin) => [(bin - periods) ** power, 0])),
      ...[...among(first, last), periods].map((place) => column((bin) => leakOf(place - bin, count))),
    ]);
    return { basis, near: rest.subarray(2 * first, 2 * last + 2), periods, amplitude: [0, 0] as Complex };
  });
  for (let round = 0; round < ROUNDS; round++)
    for (const fit of fits) {
      const change = fit.basis.solve(fit.near)[fit.basis.lengths.length - 1];
      addTone(rest, count, { periods: fit.periods, amplitude: change }, -1);
      fit.amplitude = [fit.amplitude[0] + change[0], fit.amplitude[1] + change[1]];
    }
  return fits.map(({ basis, near, amplitude }) => ({
    amplitude,
    left: basis.beyond(near),
    freedom: near.length / 2 - basis.rank,
    inflation: basis.lengths[basis.lengths.length - 1] ** -2,
  }));
}
