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
import { quantile } from './series.ts';

interface Tone {
  /** The number of its periods in the stretch, which is also its place among the bins. */
  periods: number;
  amplitude: Complex;
}

/** The least distance between tones, in bins. Closer ones cannot be told from a continuous spectrum. */
const CLOSEST = 1.5;
const [MOST_TONES, MOST_ROUNDS] = [150, 12];
/**
 * Ratios of power. A tone must exceed FAINTEST times the loudest and ABOVE_NOISE times the median bin, and the tones
 * may leave MOST_LEFT of the whole signal unexplained.
 */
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
 * The start of the tones may set modes ringing. These are the rates of decay that are tried (in bins), the most modes
 * that are fitted, and the F ratio that each must reach.
 */
const [DECAYS, MOST_MODES, CLEARLY_BETTER] = [[0.3, 0.8, 2, 4], 3, 10];

/** The bins about a tone, with enough to spare beside the tones among them. */
function surroundingsOf(periods: number, places: readonly number[], lastBin: number, count: number) {
  let [first, last] = [Math.round(periods), Math.round(periods)];
  const others = () => places.filter((other) => other !== periods && other > first - 1 && other < last + 1);
  while (last - first - others().length < SPARE_BINS + TRANSIENT_TERMS && (first > 1 || last < lastBin))
    [first, last] = [Math.max(first - 1, 1), Math.min(last + 1, lastBin)];
  const column = (valueAt: (bin: number) => Complex): Float64Array =>
    Float64Array.from(Array.from({ length: last - first + 1 }, (_, i) => valueAt(first + i)).flat());
  return {
    first,
    last,
    column,
    columns: [
      ...Array.from({ length: TRANSIENT_TERMS }, (_, power) => column((bin) => [(bin - periods) ** power, 0])),
      ...[...others(), periods].map((place) => column((bin) => leakOf(place - bin, count))),
    ],
  };
}

/** Adds to the columns each decaying mode that clearly explains more of `near`. */
function addModes({ first, last, column, columns }: ReturnType<typeof surroundingsOf>, near: Float64Array): void {
  for (let added = 0; added < MOST_MODES; added++) {
    const basis = new ComplexBasis(columns);
    const [left, freedom] = [basis.beyond(near), near.length / 2 - basis.rank - 1];
    let best = { explained: 0, mode: left };
    for (let place = first - 1; place <= last; place += 0.5)
      for (const decay of DECAYS) {
        const mode = column((bin) => reciprocal([decay, bin - place]));
        const own = basis.beyond(mode);
        const explained = Math.hypot(...inner(own, left)) ** 2 / dot(own, own);
        if (explained > best.explained) best = { explained, mode };
      }
    if (freedom < SPARE_BINS / 2 || best.explained * freedom <= CLEARLY_BETTER * (dot(left, left) - best.explained))
      return;
    columns.unshift(best.mode);
  }
}

/**
 * The amplitudes of each tone in an input and a response, beside a transient that is fitted to the bins nearby. What is
 * left of those bins is noise. An amplitude's variance is `inflation` times that of one bin.
 */
export function amplitudesOf(input: Float64Array, response: Float64Array, count: number, places: readonly number[]) {
  const rests = [input.slice(), response.slice()];
  const fits = places.map((periods) => {
    const around = surroundingsOf(periods, places, input.length / 2 - 1, count);
    const nears = rests.map((rest) => rest.subarray(2 * around.first, 2 * around.last + 2));
    return {
      around,
      nears,
      periods,
      basis: new ComplexBasis(around.columns),
      amplitudes: rests.map((): Complex => [0, 0]),
    };
  });
  for (let round = 0; round < ROUNDS; round++)
    for (const fit of fits) {
      const { around, nears, periods, amplitudes } = fit;
      if (round === 1) {
        addModes(around, nears[1]);
        fit.basis = new ComplexBasis(around.columns);
      }
      rests.forEach((rest, k) => {
        const change = fit.basis.solve(nears[k])[around.columns.length - 1];
        addTone(rest, count, { periods, amplitude: change }, -1);
        amplitudes[k] = [amplitudes[k][0] + change[0], amplitudes[k][1] + change[1]];
      });
    }
  return fits.map(({ basis, nears, amplitudes }) => ({
    amplitudes,
    lefts: nears.map((near) => basis.beyond(near)),
    freedom: nears[0].length / 2 - basis.rank,
    inflation: basis.lengths[basis.lengths.length - 1] ** -2,
  }));
}
