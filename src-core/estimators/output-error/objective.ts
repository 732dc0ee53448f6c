/**
 * What a fit minimizes.
 *
 * With fixed weights the *merit* is sum(r' W r) + priors, which is the cost J times 2 nz nt.
 * With automatic weights, each weight is 1 / mean(r^2) at every point, J is always 0.5, and the merit is twice the
 * negative log-likelihood: sum(n log(mean(r^2))) + priors. In both, the merit's gradient is -2 `descent`, and its
 * Gauss-Newton second gradient is 2 `curvature`, so that one set of minimizers serves.
 */
import type { Progress } from '../../base/progress.ts';
import {
  isFailure,
  type Limits,
  type Point,
  stepInBounds,
  type Surface,
  type Trial,
} from '../../least-squares/surface.ts';
import { describeMoment } from '../../status/windows.ts';
import type { PassFailure } from '../pass.ts';
import { limitsOf, type Problem, type Unknown } from '../problem.ts';
import { type PassRunner, type Sums, weighProducts } from '../sums.ts';

export const priorSquares = (unknowns: readonly Unknown[], values: Float64Array): number =>
  unknowns.reduce(
    (sum, { parameter: { prior, predicted } }, i) =>
      sum + (prior === null ? 0 : ((values[i] - predicted) / prior) ** 2),
    0,
  );

/** A residual this small against its signal is rounding error. */
const ROUNDING = 1e-13;
/** In Cramer-Rao bounds. */
const SHORT_STEP = 0.05;
const ZERO_BY_CONSTRUCTION = 1e-11;

export interface ObjectiveSettings {
  readonly sum: PassRunner;
  readonly progress: Progress;
  readonly onEvaluation?: (result: Trial | PassFailure, values: Float64Array) => void;
}

export class Objective implements Surface {
  readonly problem: Problem;
  readonly limits: readonly Limits[];
  private readonly settings: ObjectiveSettings;
  private readonly isAutomatic: boolean;
  /** Which weights are estimated. Settled by the first evaluation. */
  private estimated: readonly boolean[] | undefined;

  constructor(problem: Problem, settings: ObjectiveSettings, isAutomatic = problem.options.weights === 'auto') {
    this.problem = problem;
    this.limits = limitsOf(problem);
    this.settings = settings;
    this.isAutomatic = isAutomatic;
  }

  /** The responses whose weight should be estimated but cannot be, since their residual is zero. */
  get unweighable(): string[] {
    if (!this.isAutomatic) return [];
    return this.problem.responses.filter(({ weight }, i) => weight > 0 && !this.estimated?.[i]).map(({ name }) => name);
  }

  isLastFall(from: Point, fall: number): boolean {
    return 100 * fall < this.problem.options.bound * from.magnitude && stepInBounds(from, fall) < SHORT_STEP;
  }

  trialAt(values: Float64Array): Trial | PassFailure {
    const sums = this.sum(values, false);
    return this.reported(isFailure(sums) ? sums : this.weigh(values, sums), values);
  }

  pointAt(values: Float64Array): Point | PassFailure {
    const sums = this.sum(values, true);
    if (isFailure(sums)) return this.reported(sums, values);
    const trial = this.weigh(values, sums);
    return this.reported(isFailure(trial) ? trial : this.withSlopes(trial, sums), values);
  }

  private sum(values: Float64Array, withSensitivities: boolean): Sums | PassFailure {
    return this.settings.sum({ problem: this.problem, values, withSensitivities, progress: this.settings.progress });
  }

  private reported<Result extends Trial | PassFailure>(result: Result, values: Float64Array): Result {
    this.settings.onEvaluation?.(result, values);
    return result;
  }

  private weigh(values: Float64Array, { squares, counts }: Sums): Trial | PassFailure {
    const { responses, unknowns } = this.problem;
    const isAbove = (i: number, level: number) => squares[i] > counts[i] * (level * responses[i].scale) ** 2;
    const estimated = (this.estimated ??= responses.map(
      ({ weight }, i) => this.isAutomatic && weight > 0 && isAbove(i, ZERO_BY_CONSTRUCTION),
    ));
    const varianceOf = (i: number) => Math.max(squares[i] / counts[i], (ROUNDING * responses[i].scale) ** 2, 1e-200);
    const weights = responses.map(({ weight }, i) => (estimated[i] ? 1 / varianceOf(i) : weight));
    const total = (term: (i: number) => number) => responses.reduce((sum, _, i) => sum + term(i), 0);
    const priors = priorSquares(unknowns, values);
    const weightedSquares = total((i) => weights[i] * squares[i]) + priors;
    const divisor = 2 * total((i) => counts[i]);
    const cost = weightedSquares / divisor;
    if (!Number.isFinite(cost))
      return this.failure('the cost is too large to be a number; check the weights and the data');
    const estimatedCount = total((i) => (estimated[i] ? counts[i] : 0));
    const logarithms = total((i) => (estimated[i] ? counts[i] * Math.log(varianceOf(i)) : 0));
    const merit = logarithms + total((i) => (estimated[i] ? 0 : weights[i] * squares[i])) + priors;
    return {
      ...{ values, merit, cost, weights, weightedSquares, squares, counts },
      magnitude: estimatedCount || merit,
      misfit: estimatedCount > 0 ? Math.exp(logarithms / estimatedCount) : cost,
      resolution:
        ROUNDING *
        (Math.abs(merit) / 100 + total((i) => weights[i] * Math.sqrt(squares[i] * counts[i]) * responses[i].scale)),
      responseCosts: weights.map((weight, i) => (weight * squares[i]) / divisor),
      weightedCount: total((i) => (weights[i] > 0 ? counts[i] : 0)),
    };
  }

  private withSlopes(trial: Trial, sums: Sums): Point | PassFailure {
    const { unknowns } = this.problem;
    const size = unknowns.length;
    const { matrix: curvature, vector: descent } = weighProducts(sums.products, trial.weights, size);
    for (const [i, { name, parameter }] of unknowns.entries()) {
      if (parameter.prior !== null) {
        curvature[i * size + i] += 1 / parameter.prior ** 2;
        descent[i] += (parameter.predicted - trial.values[i]) / parameter.prior ** 2;
      }
      if (!Number.isFinite(curvature[i * size + i] + descent[i]))
        return this.failure(`the sensitivity to ${name} is not a finite number`);
    }
    return { ...trial, curvature, descent };
  }

  private failure(reason: string): PassFailure {
    const { windows, setup } = this.problem;
    const sample = windows[windows.length - 1].last;
    return { sample, state: [], message: `Integration reached ${describeMoment(setup.data, sample)}, but ${reason}.` };
  }
}
