/** A fit as the review sees it. */
import type { SignalStretch } from '../base/finding.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import { sensorNoiseOf } from '../estimators/problem/columns.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { isMain } from '../estimators/problem/roles.ts';
import { residualOf } from '../estimators/passes/simulate.ts';
import type { ResponseFigures } from '../estimators/results.ts';
import { quantile } from '../signal/series.ts';
import type { Status } from '../status/status.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { lastEstimationOf } from '../workspace/workspace.ts';
import type { Foretold } from './innovations.ts';

/** A model does not follow a response if it explains less than this share of its variance. */
export const POOR_R_SQUARED = 0.5;
/** A residual under this many times its sensor's white noise counts as noise, however little the response moved. */
export const NEAR_NOISE = 2;

export interface Estimate {
  /** Of an unknown, such as `cm0[2]`. */
  readonly name: string;
  readonly parameter: string;
  readonly value: number;
  /** The corrected bound. NaN where the data do not determine the estimate. */
  readonly bound: number;
  /** The square of corrected over plain bound: how many samples say as much as one independent one. */
  readonly colour: number;
  /** Not an offset, an initial condition or a time skew. */
  readonly isMain: boolean;
}

/** How a response does in the model's own run. */
export interface FreeRun {
  readonly name: string;
  readonly rSquared: number;
  /** The mean square of its error, over what the sensor's noise and the estimated disturbance account for. */
  readonly excess: number;
  /** Whether the response moves by more than its sensor's noise. */
  readonly isMoving: boolean;
  /** Whether the model is unstable, and so got its states back at intervals. */
  readonly isRestarted?: boolean;
  /** The stretch in which the run is furthest from the measurement. */
  readonly place: SignalStretch;
}

/** What the merits of two fits are compared by. */
export interface Likelihood {
  readonly merit: number;
  readonly figures: readonly ResponseFigures[];
  /** These have one for each of the figures. */
  readonly weights: readonly number[];
  readonly residuals: readonly Float64Array[];
}

/** All that the review needs of a fit, as plain data. */
export interface FitFacts extends Likelihood {
  readonly status: Status;
  readonly hasConverged: boolean;
  readonly isPoor: boolean;
  readonly estimates: readonly Estimate[];
  readonly colour: number;
  /** One for each weighted response. Empty where no free run was asked for, or none is possible. */
  readonly freeRun: readonly FreeRun[];
  /** For a filter whose free run was asked for: an input that predicts too much of the innovations, if there is one. */
  readonly foretold: Foretold | undefined;
}

export const valueIn = ({ estimates }: Pick<FitFacts, 'estimates'>, name: string): number =>
  estimates[indexOfName(estimates, name)]?.value ?? NaN;

/**
 * A factor on the corrected bounds. A residual that is not white is an error of the model or a slow disturbance, and the fit
 * has absorbed more of it than it has left. The power is set so that output error's intervals hold the truth in gusts.
 */
export const allowanceForMisfit = ({ colour }: Pick<FitFacts, 'colour'>): number => colour ** 0.25;

export class Fitted implements Likelihood {
  readonly evaluation: Evaluation;
  readonly problem: Problem;
  /** True too for a status restored from a file, since `assess` has checked that it lies at a minimum. */
  readonly hasConverged: boolean;
  private knownResiduals: Float64Array[] | undefined;

  constructor(
    evaluation: Evaluation,
    hasConverged = lastEstimationOf(evaluation.workspace)?.outcome.converged ?? true,
  ) {
    this.hasConverged = hasConverged;
    this.evaluation = evaluation;
    this.problem = evaluation.problem;
  }

  get merit(): number {
    return this.evaluation.match.merit ?? Infinity;
  }

  get figures(): readonly ResponseFigures[] {
    return this.evaluation.match.figures;
  }

  get weights(): number[] {
    return this.problem.responses.map(({ weight }) => weight);
  }

  /** One for each response. */
  get residuals(): Float64Array[] {
    return (this.knownResiduals ??= this.evaluation
      .simulate('responses')
      .responses.map((each) => residualOf(this.problem, each)));
  }

  get estimates(): Estimate[] {
    const { problem, evaluation } = this;
    const { correctedBounds } = evaluation;
    return problem.unknowns.map((unknown, i) => {
      const bound = correctedBounds?.[i] ?? NaN;
      const colour = Math.max((bound / (evaluation.assessment?.uncertainty.bounds[i] ?? NaN)) ** 2 || 1, 1);
      return {
        name: unknown.name,
        parameter: unknown.parameter.name,
        value: problem.start[i],
        bound,
        colour,
        isMain: isMain(problem, unknown),
      };
    });
  }

  /** The median over the estimates. */
  get colour(): number {
    const { estimates } = this;
    return quantile(estimates.length, (i) => estimates[i].colour) || 1;
  }

  parameterValue(name: string): number {
    return this.problem.start[indexOfName(this.problem.unknowns, name)];
  }

  /** A response's residual rms against its sensor's white noise. */
  excessOf(response: number): number {
    const { problem, evaluation } = this;
    const { name } = problem.responses[response];
    const noise = problem.setup.data.signals.has(keyOf(name)) ? sensorNoiseOf(problem, name) : NaN;
    return (evaluation.match.figures[response].rms ?? Infinity) / noise;
  }

  /** The responses that the model does not follow. */
  get poorResponses(): string[] {
    const { responses } = this.problem;
    const { figures } = this.evaluation.match;
    const isLow = (i: number) => !((figures[i].rSquared ?? (figures[i].rms === null ? 0 : 1)) >= POOR_R_SQUARED);
    // A rate that was found by differencing may be mostly noise, so rates count only if all of them are matched badly.
    const areRatesLow = responses.every(({ isRate }, i) => !isRate || isLow(i));
    return responses
      .filter(
        ({ weight, isRate }, i) => weight > 0 && isLow(i) && (isRate ? areRatesLow : !(this.excessOf(i) < NEAR_NOISE)),
      )
      .map(({ name }) => name);
  }

  get isPoor(): boolean {
    return !this.hasConverged || this.poorResponses.length > 0;
  }
}
