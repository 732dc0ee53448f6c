/**
 * The covariance when the noise differs from bin to bin: D M D, where M is that of sum(S' r). Each bin's noise is taken
 * from the residuals of its neighbours, made larger by what the fit has absorbed of them.
 */
import type { Progress } from '../../base/progress.ts';
import { addScaled, dot, multiply, sumOf } from '../../linalg/vectors.ts';
import { determinedPart, type Uncertainty } from '../../uncertainty/bounds.ts';
import type { Problem } from '../problem/problem.ts';
import { transientCountOf } from './bins.ts';
import type { Residuals } from './residuals.ts';

/** On each side of a bin. */
const NEIGHBOURS = 4;
/**
 * A cap on the share of a bin's noise that the fit is taken to have absorbed, since the correction divides by what is
 * left.
 */
const MOST_ABSORBED = 0.8;

export function covarianceOverBins(
  { unknowns, setup }: Problem,
  windows: Iterable<Residuals>,
  weights: readonly number[],
  uncertainty: Uncertainty,
  progress: Progress,
): Float64Array {
  const size = unknowns.length;
  const covariance = new Float64Array(size * size);
  const addOuter = (shift: Float64Array, factor: number) =>
    shift.forEach((part, i) => addScaled(covariance.subarray(i * size, (i + 1) * size), factor * part, shift));
  for (const { lines, residual, slopes } of windows) {
    const { window, stretch, counts } = lines;
    const ofTransients = stretch ? transientCountOf(setup) / (2 * sumOf(counts)) : 0;
    const count = residual[0].length / 2;
    /** For one part of one bin: how far a unit residual moves the estimates, and the share of it that they absorb. */
    const pullOf = (response: number, at: number) => {
      const row = new Float64Array(size);
      window.unknowns.forEach((unknown, k) => (row[unknown] = slopes[k][response][at]));
      const shift = multiply(uncertainty.inverse, row).map((part) => weights[response] * part);
      return { shift, share: dot(row, shift) };
    };
    const noises = residual.map((own, r) => {
      const shares = own.map((_, at) => pullOf(r, at).share + ofTransients);
      return own.map((part, at) => part / Math.sqrt(1 - Math.min((shares[at] + shares[at ^ 1]) / 2, MOST_ABSORBED)));
    });
    for (let bin = 0; bin < count; bin++) {
      if (bin % 256 === 0) progress(bin / count);
      const pulls = residual.map((_, r) => [0, 1].map((part) => pullOf(r, 2 * bin + part).shift));
      const [from, to] = [Math.max(bin - NEIGHBOURS, 0), Math.min(bin + NEIGHBOURS, count - 1)];
      // Each neighbour's residual is used twice, as it is and turned by 90 degrees, since the phase of noise is
      // arbitrary.
      for (let at = 2 * from; at <= 2 * to + 1; at++) {
        const shift = new Float64Array(size);
        pulls.forEach(([ofReal, ofImaginary], r) => {
          addScaled(shift, noises[r][at], ofReal);
          addScaled(shift, (at % 2 ? -1 : 1) * noises[r][at ^ 1], ofImaginary);
        });
        addOuter(shift, 1 / (2 * (to - from + 1)));
      }
    }
  }
  unknowns.forEach(({ parameter: { prior } }, i) => {
    if (prior !== null)
      addOuter(uncertainty.inverse.subarray(i * size, (i + 1) * size), uncertainty.varianceFactor / prior ** 2);
  });
  return determinedPart(covariance, uncertainty);
}
