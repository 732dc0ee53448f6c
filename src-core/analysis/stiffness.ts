/** Recognises equations that are too fast for one step of integration to each sample. */
import { formatNumber } from '../base/numbers.ts';
import { variablesAt } from '../estimators/pass.ts';
import type { Problem } from '../estimators/problem.ts';
import { dot } from '../linalg/factorization.ts';
import { usualStep } from '../signal/series.ts';

/** At this product of rate and step, Runge-Kutta is 2% wrong in each step, and beyond it soon far more. */
const MOST_RATE_TIMES_STEP = 1;
const SQUARINGS = 8;

export function warnOfStiffness(problem: Problem): string[] {
  const step = usualStep(problem.kernelData.time);
  const rate = spectralRadius(slopesAtStart(problem), MOST_RATE_TIMES_STEP / step);
  if (!(rate * step > MOST_RATE_TIMES_STEP)) return [];
  return [
    `The model has a mode of ${formatNumber(rate, 2)} rad/s, too fast to integrate in steps of ${formatNumber(step, 3)} s, so its estimates ` +
      'may be wrong by more than their bounds. Sample faster, or make that state algebraic.',
  ];
}

/** For each state, the derivatives of all the rates by it, at the first window's first sample. */
function slopesAtStart({ kernel, kernelData, windows: [window], start }: Problem): number[][] {
  kernel.setVariables(variablesAt(window, start));
  kernel.begin(kernelData, window);
  const state = [...kernel.state];
  kernel.end();
  const signals = kernelData.columns.map((column) => column[window.first]);
  const { rates } = kernel.probe(state, signals, 0);
  return state.map((value, i) => {
    // A coarse step, so that a square root at zero does not pass for a fast mode.
    const shift = 0.01 * Math.max(Math.abs(value), 1);
    return kernel.probe(state.with(i, value + shift), signals, 0).rates.map((rate, row) => (rate - rates[row]) / shift);
  });
}

/**
 * The limit of |A^k|^(1/k), which is approached from above, or the first value below `harmless`. Every fit needs it,
 * and a short run should not have to load an eigenvalue solver.
 */
function spectralRadius(matrix: number[][], harmless: number): number {
  let logarithm = 0;
  for (let k = 0; k <= SQUARINGS; k++) {
    const size = Math.sqrt(matrix.reduce((sum, row) => sum + dot(row, row), 0));
    if (size === 0) return 0;
    logarithm += Math.log(size) / 2 ** k;
    if (Math.exp(logarithm) < harmless) break;
    const scaled = matrix.map((row) => row.map((entry) => entry / size));
    const columns = scaled.map((_, j) => scaled.map((row) => row[j]));
    matrix = scaled.map((row) => columns.map((column) => dot(row, column)));
  }
  return Math.exp(logarithm);
}
