/**
 * A frequency response from local fits (Pintelon and Schoukens, System Identification, 2012, chapter 7; McKelvey and
 * Guerin, 2012). Near each frequency, with d the distance from it,
 *
 *   Y = (sum of N(d) U over the inputs + T(d)) / (1 + c d)
 *
 * where N and each window's transient T are quadratics. T and the pole are used only where they clearly fit better. The
 * neighbourhood is widened for as long as the estimate agrees with those of the narrower ones (Lepski's rule).
 */
import { type Complex, ComplexBasis, inner, reciprocal, subtractTimes, timesEach } from '../linalg/complex.ts';
import { sumOf } from '../linalg/vectors.ts';

export interface WindowSpectra {
  readonly binWidth: number;
  readonly response: Float64Array;
  /** The one that is asked about comes last. */
  readonly inputs: readonly Float64Array[];
  readonly reference: Float64Array | null;
  /** It begins and ends at one trim, and so has no transient to speak of. */
  readonly isAtRest: boolean;
}

export interface LocalResponse {
  readonly value: Complex;
  /** Of the complex value. */
  readonly variance: number;
  readonly coherence: number;
}

const TERMS = 3;
const FEWEST_SPARE_BINS = 6;
const [WIDENING, MOST_BINS, WIDEST_SHARE] = [1.5, 1500, 0.8];
/** In standard deviations. */
const AGREEMENT = 2.5;
/** The F ratio at which the transients, or the pole, are believed. */
const CLEARLY_BETTER = 5;
const POLE_STEPS = 4;
const [NEAR, MOST_CONFUSION] = [3, 9];

/** Null where the input says nothing. */
export function localResponse(windows: readonly WindowSpectra[], frequency: number): LocalResponse | null {
  const density = sumOf(windows.map(({ binWidth }) => 1 / binWidth));
  const fewestBins = TERMS * (windows[0].inputs.length + windows.length) + FEWEST_SPARE_BINS;
  const fits: LocalFit[] = [];
  for (let bins = fewestBins; fits.length === 0 ? bins < 8 * fewestBins : bins < MOST_BINS; bins *= WIDENING) {
    const reach = bins / density / 2;
    if (fits.length > 0 && reach > WIDEST_SHARE * frequency) break;
    const fit = bestFit(windows.map((window) => neighbourhoodOf(window, frequency, reach)));
    if (!fit) continue;
    const against = fits.filter(
      (narrower) =>
        distance(fit, narrower) > AGREEMENT ** 2 * (1 + FEWEST_SPARE_BINS / narrower.freedom) * narrower.variance,
    );
    // One narrower fit may disagree by chance. If two do, the last accepted fit goes as well, since it may already be biased.
    if (against.length > 1) return lastOf(fits.slice(0, -1));
    fits.push(fit);
  }
  return lastOf(fits);
}

/** What the last widening changed may be bias, and so counts in the variance. */
function lastOf(fits: readonly LocalResponse[]): LocalResponse | null {
  const [last, before] = [fits.at(-1), fits.at(-2)];
  return last
    ? { value: last.value, coherence: last.coherence, variance: last.variance + (before ? distance(last, before) : 0) }
    : null;
}

const distance = ({ value: a }: LocalResponse, { value: b }: LocalResponse): number =>
  (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;

interface Neighbourhood extends Omit<WindowSpectra, 'binWidth'> {
  /** From -1 to 1, as a complex vector. */
  readonly offsets: Float64Array;
}

function neighbourhoodOf(
  { binWidth, response, inputs, reference, isAtRest }: WindowSpectra,
  frequency: number,
  reach: number,
): Neighbourhood {
  const [count, last] = [Math.round((2 * reach) / binWidth), response.length / 2 - 1];
  const first = Math.max(Math.min(Math.round(frequency / binWidth - (count - 1) / 2), last - count + 1), 1);
  const near = (spectrum: Float64Array) => spectrum.subarray(2 * first, 2 * (first + count));
  return {
    isAtRest,
    response: near(response),
    inputs: inputs.map(near),
    reference: reference && near(reference),
    offsets: near(response).map((_, i) => (i % 2 ? 0 : ((first + i / 2) * binWidth - frequency) / reach)),
  };
}

interface LocalFit extends LocalResponse {
  readonly squares: number;
  readonly freedom: number;
  readonly residuals: Float64Array;
  readonly poleStep: Complex;
}

const isBetter = (richer: LocalFit, simpler: LocalFit): boolean =>
  (simpler.squares - richer.squares) * richer.freedom >
  CLEARLY_BETTER * (simpler.freedom - richer.freedom) * richer.squares;

function bestFit(parts: readonly Neighbourhood[]): LocalFit | null {
  const [steady, transient] = [false, true].map((hasEnds) => fitWithPole(parts, hasEnds));
  if (!steady || (transient && isBetter(transient, steady))) return transient;
  // Where the input is only the leakage of its own ends, it can pass for the transient, and the test above is blind.
  const isBlind = !transient || transient.variance > MOST_CONFUSION * steady.variance;
  return isBlind && !parts.every(({ isAtRest }) => isAtRest) ? transient : steady;
}

function fitWithPole(parts: readonly Neighbourhood[], hasEnds: boolean): LocalFit | null {
  const plain = fitWith(parts, hasEnds, [0, 0], null);
  if (!plain || parts[0].reference) return plain;
  // The first step is Levy's, with the measured response in place of the fitted one.
  let [pole, fit]: [Complex, LocalFit | null] = [[0, 0], null];
  for (let step = 0; step < POLE_STEPS; step++) {
    fit = fitWith(parts, hasEnds, pole, fit?.residuals ?? plain.residuals.map(() => 0));
    if (!fit || (step === 1 && !isBetter(fit, plain))) return plain;
    pole = [pole[0] + fit.poleStep[0], pole[1] + fit.poleStep[1]];
  }
  return fit && isBetter(fit, plain) ? fit : plain;
}

/** With `lastResiduals`, it is a Gauss-Newton step of the pole as well. */
function fitWith(
  parts: readonly Neighbourhood[],
  hasEnds: boolean,
  pole: Complex,
  lastResiduals: Float64Array | null,
): LocalFit | null {
  let [at, freedom] = [0, 0];
  const pieces = parts.map(({ offsets, response, inputs, reference }) => {
    const over = offsets.slice();
    for (let i = 0; i < over.length; i += 2) over.set(reciprocal([1 + pole[0] * offsets[i], pole[1] * offsets[i]]), i);
    const linear = timesEach(over, offsets);
    const powers = [timesEach(linear, offsets), linear, over];
    const terms = (signal: Float64Array) => powers.map((power) => timesEach(power, signal));
    const transient = new ComplexBasis(hasEnds ? powers : []);
    const ofPole = lastResiduals
      ? [
          timesEach(
            linear,
            response.map((part, i) => lastResiduals[at + i] - part),
          ),
        ]
      : [];
    at += response.length;
    freedom += response.length / 2 - transient.rank;
    return [response, ...ofPole, ...inputs.flatMap(terms), ...(reference ? terms(reference) : [])].map((column) =>
      transient.beyond(column),
    );
  });
  const [target, ...columns] = pieces[0].map((_, j) => joinedVectors(pieces.map((own) => own[j])));
  const references = parts[0].reference ? columns.splice(-TERMS) : [];
  const others = columns.slice(lastResiduals ? 1 : 0, -TERMS);
  const instruments = references.length > 0 ? new ComplexBasis([...others, ...references]) : null;
  const basis = new ComplexBasis(instruments ? columns.map((column) => instruments.within(column)) : columns);
  const [factors, residuals, wanted] = [basis.solve(target), target.slice(), columns.length - 1];
  columns.forEach((column, j) => subtractTimes(residuals, factors[j], column));
  freedom -= basis.rank;
  if (freedom < FEWEST_SPARE_BINS / 2 || basis.lengths[wanted] === 0) return null;
  const squares = inner(residuals, residuals)[0];
  const [value, noise] = [factors[wanted], squares / freedom];
  const own = new ComplexBasis(others).beyond(columns[wanted]);
  // The input's power at this frequency, and not that of louder neighbours.
  const nearness = joinedVectors(
    parts.map(({ offsets }) => offsets.map((offset, i) => (i % 2 ? 0 : Math.exp(-((NEAR * offset) ** 2))))),
  );
  const power = inner(own, timesEach(own, nearness))[0] / sumOf(nearness);
  const injected = instruments?.within(own) ?? own;
  const injectedShare = inner(injected, injected)[0] / inner(own, own)[0];
  const signal = (value[0] ** 2 + value[1] ** 2) * power;
  return {
    value,
    squares,
    freedom,
    residuals,
    poleStep: factors[0],
    variance: (noise * freedom) / (freedom - 1) / basis.lengths[wanted] ** 2,
    // In a closed loop the response explains the input perfectly, even where the reference explains neither.
    coherence: (injectedShare * signal) / (signal + noise),
  };
}

function joinedVectors(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(sumOf(parts.map(({ length }) => length)));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
