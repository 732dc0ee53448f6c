/**
 * The covariance of the estimates when the residuals are coloured: C = D M D, where D = inverse(H) and M is the
 * covariance of sum(S' W r). Each response's noise is taken as autoregressive, from sources that responses may share.
 *
 * The residuals understate the noise, since the fit absorbs the part that looks like a change of parameters, and
 * that is the very part that matters. On average it is S C S', so it is added back to the residuals'
 * autocovariance, and the noise models and C are found again.
 *
 * A slow noise is itself poorly known from one record, so C is uncertain. Each bound is widened for that, as Student's
 * t widens an interval.
 */
import type { Progress } from '../base/progress.ts';
import { Scratch } from '../dynamics/compile/scratch.ts';
import { type Assessment, withExactGradient } from '../estimators/fit.ts';
import type { Problem } from '../estimators/problem.ts';
import { dot } from '../linalg/factorization.ts';
import { inWholeTiles } from '../linalg/outer-products.ts';
import { bestNoiseModel, mixingOf, type NoiseModel, noiseModels, oneErrorFaster } from '../signal/autoregression.ts';
import { determinedPart } from '../uncertainty/bounds.ts';
import { absorbedProducts, gradientCovariance, innovationProducts, residualProducts } from './noise-passes.ts';

const REFINEMENTS = 2;
/** Where the fit has absorbed less of the noise than this, a plain factor makes up for it. */
const NEGLIGIBLE_SHARE = 1e-3;
/** A 95% point of Student's t exceeds the normal one by this times the bound's relative variance: (1.96^2 + 1) / 2. */
const STUDENT_WIDENING = 2.42;

export function correctedCovariance(
  problem: Problem,
  { point, uncertainty }: Assessment,
  progress: Progress,
): Float64Array {
  const { unknowns, sampleCount, windows } = problem;
  const { inverse, varianceFactor } = uncertainty;
  const size = unknowns.length;
  if (size === 0 || !(varianceFactor > 0)) return inverse.map(() => NaN);
  const pass = { problem: withExactGradient(problem), values: point.values, progress };

  function covarianceUnder(models: readonly NoiseModel[]): Float64Array {
    const middle = gradientCovariance(pass, models, point.weights, mixing);
    unknowns.forEach(
      ({ parameter: { prior } }, i) => (middle[i * size + i] += prior === null ? 0 : varianceFactor / prior ** 2),
    );
    return sandwich(inverse, middle, size);
  }

  const mostOrder = Math.floor(Math.min(sampleCount / windows.length / 10, 10 * Math.log10(sampleCount)));
  const perSample = (sums: Float64Array, response: number) => sums.map((sum) => sum / point.counts[response]);
  const observed = residualProducts(pass, mostOrder).map(perSample);
  let models = observed.map((autocovariance, i) =>
    bestNoiseModel(autocovariance.subarray(0, point.weights[i] > 0 ? undefined : 1), point.counts[i]),
  );
  const orders = models.map(({ coefficients }) => coefficients.length);
  const mixing = mixingOf(models.length > 1 ? innovationProducts(pass, models) : [[1]], sampleCount);
  let covariance = covarianceUnder(models);
  const absorbedShare = dot(covariance, point.curvature) / point.weightedSquares;
  if (absorbedShare < NEGLIGIBLE_SHARE || orders.every((order) => order === 0)) {
    covariance = covariance.map((entry) => (entry * point.weightedCount) / (point.weightedCount - size));
  } else {
    for (let i = 0; i < REFINEMENTS; i++) {
      const restored = absorbedProducts(pass, covariance, orders)
        .map(perSample)
        .map((absorbed, k) => absorbed.map((part, lag) => part + observed[k][lag]));
      models = restored.map((autocovariance) => noiseModels(autocovariance).reduce((_, highest) => highest));
      covariance = covarianceUnder(models);
    }
    const shifted = covarianceUnder(models.map((model, i) => oneErrorFaster(model, observed[i][0], point.counts[i])));
    const widening = unknowns.map(
      (_, i) => 1 + STUDENT_WIDENING * (Math.log(shifted[i * (size + 1)] / covariance[i * (size + 1)]) / 2 || 0) ** 2,
    );
    covariance = covariance.map((entry, k) => entry * widening[Math.floor(k / size)] * widening[k % size]);
  }
  return determinedPart(covariance, uncertainty);
}

/** D M D, for square matrices. */
function sandwich(outer: Float64Array, middle: Float64Array, size: number): Float64Array {
  const width = inWholeTiles(size);
  const length = size * width;
  const scratch = new Scratch({ outer: length, middle: length, half: length, whole: length });
  const { cells, at } = scratch;
  const multiply = (to: number, factors: number, from: number) =>
    scratch.add({
      to,
      rows: size,
      width,
      terms: size,
      factors,
      factorShift: width,
      from,
      fromShift: 0,
      fromStep: width,
    });
  for (let i = 0; i < size; i++) {
    cells.set(outer.subarray(i * size, (i + 1) * size), at.outer + i * width);
    cells.set(middle.subarray(i * size, (i + 1) * size), at.middle + i * width);
  }
  multiply(at.half, at.outer, at.middle);
  multiply(at.whole, at.half, at.outer);
  return outer.map((_, k) => cells[at.whole + Math.floor(k / size) * width + (k % size)]);
}
