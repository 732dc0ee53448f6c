/** A fit as the review sees it. */
import { indexOfName, keyOf } from '../base/names.ts';
import { sensorNoiseOf } from '../estimators/problem/columns.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { isMain } from '../estimators/problem/roles.ts';
import { residualOf } from '../estimators/passes/simulate.ts';
import { quantile } from '../signal/series.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { lastEstimationOf } from '../workspace/workspace.ts';

export interface Estimate {
  readonly name: string;
  readonly value: number;
  /** Corrected. NaN where the data do not determine it. */
  readonly bound: number;
  /** The square of corrected over plain bound: how many samples say as much as one independent one. */
  readonly colour: number;
  /** Not an offset, an initial condition or a time skew. */
  readonly isMain: boolean;
}

const POOR_R_SQUARED = 0.5;
/** A residual within this many times its sensor's white noise is just that, however little the response moved. */
export const NEAR_NOISE = 2;

export class Fitted {
  readonly evaluation: Evaluation;
  readonly problem: Problem;
  private knownResiduals: Float64Array[] | undefined;

  constructor(evaluation: Evaluation) {
    this.evaluation = evaluation;
    this.problem = evaluation.problem;
  }

  /** A status that was saved after a fit has been checked to lie at a minimum. */
  get hasConverged(): boolean {
    return lastEstimationOf(this.evaluation.workspace)?.outcome.converged ?? true;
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
      return { name: unknown.name, value: problem.start[i], bound, colour, isMain: isMain(problem, unknown) };
    });
  }

  /** The median over the estimates. */
  get colour(): number {
    const { estimates } = this;
    return quantile(estimates.length, (i) => estimates[i].colour) || 1;
  }

  valueOf(name: string): number {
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
    // A rate that comes of differences may be mostly noise, so one alone does not count.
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
