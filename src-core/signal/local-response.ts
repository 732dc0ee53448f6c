/**
 * A frequency response from local fits (Pintelon and Schoukens, System Identification, 2012, chapter 7; McKelvey and
 * Guerin, 2012). Near each frequency, with d the distance from it,
 *
 *   Y = (sum of N(d) U over the inputs + T(d)) / (1 + c d)
 *
 * where N and each window's transient T are quadratics. The pole is used only where it clearly fits better. The
 * neighbourhood is widened for as long as the estimate agrees with those of all the narrower ones (Lepski's rule).
 */
import { type Complex, ComplexBasis, inner, product, reciprocal, subtractTimes, timesEach } from '../linalg/complex.ts';
import { sumOf } from '../linalg/vectors.ts';

export interface WindowSpectra {
  readonly binWidth: number;
  readonly response: Float64Array;
  /** The one that is asked about comes last. */
  readonly inputs: readonly Float64Array[];
  readonly reference: Float64Array | null;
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
const AGREEMENT = 1.7;
/** The F ratio at which the pole is believed. */
const CLEARLY_BETTER = 10;
const POLE_STEPS = 4;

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
    if (fits.some((narrower) => distance(fit, narrower) > AGREEMENT ** 2 * narrower.variance)) break;
    fits.push(fit);
  }
  // The widest may already be on its way out of agreement.
  return fits.at(-2) ?? fits.at(0) ?? null;
}

const distance = ({ value: a }: LocalResponse, { value: b }: LocalResponse): number =>
  (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;

interface Neighbourhood extends Omit<WindowSpectra, 'binWidth'> {
  /** From -1 to 1, as a complex vector. */
  readonly offsets: Float64Array;
}

function neighbourhoodOf(
  { binWidth, response, inputs, reference }: WindowSpectra,
  frequency: number,
  reach: number,
): Neighbourhood {
  const [count, last] = [Math.round((2 * reach) / binWidth), response.length / 2 - 1];
  const first = Math.max(Math.min(Math.round(frequency / binWidth - (count - 1) / 2), last - count + 1), 1);
  const near = (spectrum: Float64Array) => spectrum.subarray(2 * first, 2 * (first + count));
  return {
    ...{ response: near(response), inputs: inputs.map(near), reference: reference && near(reference) },
    offsets: near(response).map((_, i) => (i % 2 ? 0 : ((first + i / 2) * binWidth - frequency) / reach)),
  };
}

interface LocalFit extends LocalResponse {
  readonly squares: number;
  readonly freedom: number;
  readonly residuals: Float64Array;
  readonly poleStep: Complex;
}

function bestFit(parts: readonly Neighbourhood[]): LocalFit | null {
  const plain = fitWith(parts, [0, 0], null);
  if (!plain || parts[0].reference) return plain;
  // The first step is Levy's, with the measured response in place of the fitted one.
  let [pole, fit]: [Complex, LocalFit | null] = [[0, 0], null];
  for (let step = 0; step < POLE_STEPS; step++) {
    fit = fitWith(parts, pole, fit?.residuals ?? plain.residuals.map(() => 0));
    if (!fit || (step === 1 && fit.squares > 0.7 * plain.squares)) return plain;
    pole = [pole[0] + fit.poleStep[0], pole[1] + fit.poleStep[1]];
  }
  return fit && (plain.squares - fit.squares) * fit.freedom > CLEARLY_BETTER * fit.squares ? fit : plain;
}

/** With `lastResiduals`, it is a Gauss-Newton step of the pole as well. */
function fitWith(parts: readonly Neighbourhood[], pole: Complex, lastResiduals: Float64Array | null): LocalFit | null {
  let [at, freedom] = [0, 0];
  const pieces = parts.map(({ offsets, response, inputs, reference }) => {
    const over = offsets.slice();
    for (let i = 0; i < over.length; i += 2) over.set(reciprocal([1 + pole[0] * offsets[i], pole[1] * offsets[i]]), i);
    const linear = timesEach(over, offsets);
    const powers = [timesEach(linear, offsets), linear, over];
    const terms = (signal: Float64Array) => powers.map((power) => timesEach(power, signal));
    const transient = new ComplexBasis(powers);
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
  const signal = (product(value, [value[0], -value[1]])[0] * inner(own, own)[0]) / (freedom + TERMS);
  return {
    ...{ value, squares, freedom, residuals, poleStep: factors[0] },
    variance: (noise * freedom) / (freedom - 1) / basis.lengths[wanted] ** 2,
    coherence: signal / (signal + noise),
  };
}

function joinedVectors(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(sumOf(parts.map(({ length }) => length)));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
