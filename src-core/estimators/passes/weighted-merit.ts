/**
 * What output error minimizes.
 *
 * With fixed weights the merit is sum(r' W r) + priors, which is the cost J times 2 nz nt. With automatic weights, each
 * weight is 1 / mean(r^2) at every point, J is always 0.5, and the merit is twice the negative log-likelihood:
 * sum(n log(mean(r^2))) + priors. A robust loss takes the place of r^2, and brings its own measure of the noise.
 */
import { formatNumber } from '../../base/numbers.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Merit } from './pass-objective.ts';
import type { Problem } from '../problem/problem.ts';
import type { ResponseSums, Sums } from './sums.ts';

/** A residual this small against its signal is rounding error. */
export const ROUNDING = 1e-13;
/** A response whose residual starts this small against its signal only echoes its measurement, and keeps its weight. */
const ZERO_BY_CONSTRUCTION = 1e-11;

export class WeightedMerit implements Merit {
  private readonly problem: Problem;
  private readonly isAutomatic: boolean;
  /** Which weights are estimated. Settled by the first evaluation. */
  private estimated: readonly boolean[] | undefined;

  constructor(problem: Problem, isAutomatic: boolean) {
    this.problem = problem;
    this.isAutomatic = isAutomatic;
  }

  warnings(): string[] {
    return this.problem.responses
      .filter(({ weight }, i) => this.isAutomatic && weight > 0 && !this.estimated?.[i])
      .map(
        ({ name, weight }) =>
          `The residual of ${name} is zero by construction, so its weight stays at ${formatNumber(weight)}. Is its state inactive?`,
      );
  }

  weigh(values: Float64Array, sums: Sums, priors: number): ReturnType<Merit['weigh']> {
    const { responses, tuning } = this.problem;
    const total = (term: (own: ResponseSums, i: number) => number) => sumOf(sums.map(term));
    const estimated = (this.estimated ??= responses.map(
      ({ weight, scale }, i) =>
        this.isAutomatic && weight > 0 && sums[i].squares > sums[i].count * (ZERO_BY_CONSTRUCTION * scale) ** 2,
    ));
    const variances = sums.map(({ squares, count }, i) =>
      Math.max(squares / count, (ROUNDING * responses[i].scale) ** 2, 1e-200),
    );
    const weights = responses.map(({ weight }, i) =>
      estimated[i] ? 1 / (tuning.loss ? tuning.loss.noise[i] ** 2 : variances[i]) : weight,
    );
    const weightedSquares = total(({ squares }, i) => weights[i] * squares) + priors;
    const weightedCount = total(({ count }, i) => (weights[i] > 0 ? count : 0));
    const divisor = 2 * total(({ count }) => count);
    const cost = weightedSquares / divisor;
    const estimatedCount = total(({ count }, i) => (estimated[i] ? count : 0));
    const logarithms = total(({ count }, i) => (estimated[i] ? count * Math.log(variances[i]) : 0));
    const isLikelihood = estimatedCount > 0 && !tuning.loss;
    const merit =
      (isLikelihood ? logarithms : 0) +
      total(({ loss }, i) => (isLikelihood && estimated[i] ? 0 : weights[i] * loss)) +
      priors;
    const rounding = total(({ squares, count }, i) => weights[i] * Math.sqrt(squares * count) * responses[i].scale);
    const trial = {
      values,
      merit,
      magnitude: estimatedCount || merit,
      misfit: estimatedCount > 0 ? Math.exp(logarithms / estimatedCount) : cost,
      resolution: ROUNDING * (Math.abs(merit) / 100 + rounding),
      unitRise: weightedSquares / weightedCount,
      detail: {
        cost,
        weights,
        weightedSquares,
        weightedCount,
        misfitName: estimatedCount > 0 ? 'mean residual variance' : undefined,
        counts: sums.map(({ count }) => count),
        responseCosts: sums.map(({ squares }, i) => (weights[i] * squares) / divisor),
      },
    };
    return { trial, rowWeights: weights };
  }
}
