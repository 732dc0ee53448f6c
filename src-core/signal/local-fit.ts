/**
 * One least-squares fit to the bins near a frequency. With d the distance from it, from -1 to 1,
 *
 *   Y = (sum of N(d) U over the inputs + T(d)) / (1 + c d)
 *
 * where each N is a polynomial, and each window's transient T is one of a degree more, over the frequency. With a
 * reference R, the instruments are R times powers of d, over the same denominator.
 */
import { ComplexGram } from '../linalg/complex-gram.ts';
import type { Complex } from '../linalg/complex.ts';
import { dot, sumOf } from '../linalg/vectors.ts';
import { jumpAt } from './fourier.ts';

/**
 * How a window begins and ends. `at rest` is at one trim, and has no transient. `settled` is at two different trims,
 * and its transient is only the error in their difference.
 */
export type Ends = 'at rest' | 'settled' | 'moving';

export interface WindowSpectra {
  readonly binWidth: number;
  readonly samples: number;
  readonly response: Float64Array;
  /** The one that is asked about comes last. */
  readonly inputs: readonly Float64Array[];
  readonly reference: Float64Array | null;
  readonly ends: Ends;
}

/** Some bins of one window, and the d of each. */
export interface Neighbourhood {
  readonly window: WindowSpectra;
  readonly first: number;
  readonly offsets: Float64Array;
}

export interface LocalFit {
  readonly form: Form;
  readonly value: Complex;
  /** The variance of the complex value. */
  readonly variance: number;
  readonly squares: number;
  readonly freedom: number;
  /** For each window. */
  readonly residuals: readonly Float64Array[];
  readonly poleStep: Complex;
  readonly coherence: () => number;
}

interface Form {
  /** Whether every window has its whole transient, whatever its ends look like. */
  readonly isMoving: boolean;
  /** Of each N. */
  readonly terms: number;
  readonly pole: Complex;
  /** How many terms of the denominator, c d and then one in d^2, take a Gauss-Newton step from `lastResiduals`. */
  readonly poleTerms: number;
  /** Without these residuals the step is Levy's, which uses the measured response in place of the fitted one. */
  readonly lastResiduals?: readonly Float64Array[];
}

const FEWEST_FREEDOM = 3;
/** In `powerAtCentre`, a bin's weight is exp(-(NEAR d)^2). */
const NEAR = 3;

/** The columns are the transient's, the other inputs', the reference's, the pole's, the input's, and last the response. */
function rowsOf({ window, first, offsets }: Neighbourhood, form: Form, last?: Float64Array) {
  const { isMoving, terms, pole, poleTerms } = form;
  const ends = isMoving ? 'moving' : window.ends;
  const { response, inputs, reference } = window;
  const transientTerms = { 'at rest': 0, settled: 1, moving: terms + 1 }[ends];
  const size = transientTerms + terms * inputs.length + (reference ? terms + poleTerms : 0) + poleTerms + 1;
  const rows = new Float64Array(2 * size * offsets.length);
  const now = { at: 0, offset: 0, re: 0, im: 0 };
  /** Over the denominator, times each power of d from `highest` down to `lowest`. */
  function put(re: number, im: number, highest: number, lowest: number): void {
    const at = now.at;
    let factor = lowest === 0 ? 1 : now.offset;
    for (let k = 2 * (highest - lowest); k >= 0; k -= 2, factor *= now.offset) {
      rows[at + k] = factor * (re * now.re - im * now.im);
      rows[at + k + 1] = factor * (re * now.im + im * now.re);
    }
    now.at += 2 * (highest - lowest + 1);
  }
  for (let i = 0, bin = 2 * first; i < offsets.length; i++, bin += 2) {
    const re = 1 + pole[0] * offsets[i];
    const im = pole[1] * offsets[i];
    now.offset = offsets[i];
    now.re = re / (re * re + im * im);
    now.im = -im / (re * re + im * im);
    if (ends === 'moving') put(1 / bin, 0, terms, 0);
    if (ends === 'settled') rows.set(jumpAt(bin / 2, window.samples), (now.at += 2) - 2);
    for (let k = 0; k < inputs.length - 1; k++) put(inputs[k][bin], inputs[k][bin + 1], terms - 1, 0);
    if (reference) put(reference[bin], reference[bin + 1], terms + poleTerms - 1, 0);
    put((last?.[2 * i] ?? 0) - response[bin], (last?.[2 * i + 1] ?? 0) - response[bin + 1], poleTerms, 1);
    put(inputs[inputs.length - 1][bin], inputs[inputs.length - 1][bin + 1], terms - 1, 0);
    rows[now.at++] = response[bin];
    rows[now.at++] = response[bin + 1];
  }
  return { rows, gram: new ComplexGram(size, rows) };
}

/** The sum of a window's columns times these factors of the last ones, less the transient that comes nearest. */
function combined({ rows, gram }: ReturnType<typeof rowsOf>, shared: Float64Array): Float64Array {
  const factors = new Float64Array(2 * gram.size);
  factors.set(shared, factors.length - shared.length);
  gram.complete(factors, gram.size - shared.length / 2);
  const sum = new Float64Array(rows.length / gram.size);
  for (let i = 0, at = 0; i < sum.length; i += 2)
    for (let j = 0; j < factors.length; j += 2, at += 2) {
      sum[i] += rows[at] * factors[j] - rows[at + 1] * factors[j + 1];
      sum[i + 1] += rows[at] * factors[j + 1] + rows[at + 1] * factors[j];
    }
  return sum;
}

/** Null if the bins are too few, or the input cannot be told from the rest. */
export function localFit(parts: readonly Neighbourhood[], form: Form): LocalFit | null {
  const { terms, poleTerms, lastResiduals } = form;
  const { inputs, reference } = parts[0].window;
  const others = terms * (inputs.length - 1);
  const firstOwn = others + (reference ? terms + poleTerms : 0);
  const whole = new ComplexGram(firstOwn + poleTerms + terms + 1);
  const wanted = whole.size - 2;
  let freedom = 0;
  const pieces = parts.map((part, w) => {
    const piece = rowsOf(part, form, lastResiduals?.[w]);
    freedom += part.offsets.length - piece.gram.eliminate(0, piece.gram.size - whole.size);
    whole.addEndOf(piece.gram);
    return piece;
  });
  freedom -= whole.eliminate(0, others);
  const ownSquare = whole.squareOf(wanted);
  if (reference) whole.projectOn(others, firstOwn);
  // In a closed loop the response explains the input perfectly, even where the reference explains neither.
  const injectedShare = whole.squareOf(wanted) / ownSquare;
  freedom -= whole.eliminate(firstOwn, wanted + 1);
  if (freedom < FEWEST_FREEDOM || whole.squareOf(wanted) === 0) return null;

  /** What is left of one column by the first `count`. */
  function leftOf(column: number, count: number) {
    const factors = new Float64Array(2 * whole.size);
    factors[2 * column] = 1;
    whole.complete(factors, count);
    return { factors, left: pieces.map((piece) => combined(piece, factors)) };
  }
  const { factors, left: residuals } = leftOf(wanted + 1, wanted + 1);
  const squares = sumOf(residuals.map((own) => dot(own, own)));
  const value: Complex = [-factors[2 * wanted], -factors[2 * wanted + 1]];
  return {
    form,
    value,
    squares,
    freedom,
    residuals,
    poleStep: [-factors[2 * firstOwn], -factors[2 * firstOwn + 1]],
    variance: squares / (freedom - 1) / whole.squareOf(wanted),
    coherence() {
      const signal = Math.hypot(...value) ** 2 * powerAtCentre(parts, leftOf(wanted, others).left);
      return (injectedShare * signal) / (signal + squares / freedom);
    },
  };
}

/** The power at the centre frequency. Near bins weigh most, so that louder ones further off do not count. */
function powerAtCentre(parts: readonly Neighbourhood[], spectra: readonly Float64Array[]): number {
  let [power, weights] = [0, 0];
  parts.forEach(({ offsets }, w) =>
    offsets.forEach((offset, i) => {
      const nearness = Math.exp(-((NEAR * offset) ** 2));
      power += nearness * (spectra[w][2 * i] ** 2 + spectra[w][2 * i + 1] ** 2);
      weights += nearness;
    }),
  );
  return power / weights;
}
