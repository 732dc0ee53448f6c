/** What a method of estimation must give: a merit, its rows, and traces. All else is the same for every one. */
import type { Progress } from '../base/progress.ts';
import type { Point, Surface, Trial } from '../least-squares/surface.ts';
import type { Options } from '../status/options.ts';
import type { Status } from '../status/status.ts';
import type { Scatter, Uncertainty } from '../uncertainty/bounds.ts';
import type { Rows } from '../uncertainty/rows.ts';
import type { PassFailure } from './passes/failures.ts';
import type { Problem, Setup } from './problem/problem.ts';
import type { Blocker } from './results.ts';
import type { Simulation, WantedTraces } from './passes/simulate.ts';
import type { PassRunner } from './passes/sums.ts';
import type { Traits } from './traits.ts';

/** What is known at a point besides its merit. */
export interface Costs extends Scatter {
  /** J, as the manual defines it. */
  readonly cost: number;
  /** For a log: what `misfit` is, where it is not the cost. */
  readonly misfitName?: string;
  /** One for each response: its part of the cost, its weight, and its number of samples. */
  readonly responseCosts: readonly number[];
  readonly weights: readonly number[];
  readonly counts: readonly number[];
}

export interface ObjectiveSettings {
  readonly sum: PassRunner;
  readonly progress: Progress;
  /** In place of the option of that name. */
  readonly weights?: Options['weights'];
  readonly onEvaluation?: (result: Trial<Costs> | PassFailure, values: Float64Array) => void;
}

export const estimatesWeights = ({ options }: Problem, { weights }: Pick<ObjectiveSettings, 'weights'>): boolean =>
  (weights ?? options.weights) === 'auto';

export interface Objective extends Surface<Costs> {
  trialAt(values: Float64Array): Trial<Costs> | PassFailure;
  pointAt(values: Float64Array): Point<Costs> | PassFailure;
  /** About the points evaluated so far. */
  warnings(): string[];
}

/** For the corrected bounds, it gives its rows in order of time, or else the covariance itself. */
export type Estimator = Method &
  (
    | { rows(problem: Problem, point: Point<Costs>, progress: Progress): Rows }
    | { covariance(problem: Problem, point: Point<Costs>, uncertainty: Uncertainty, progress: Progress): Float64Array }
  );

interface Method {
  readonly traits: Traits;
  /** Whether it can fit a model that is given as functions. */
  readonly takesFunctions?: boolean;
  /** What stands in its way, before any equations are compiled. */
  blockers?(setup: Setup): Blocker[];
  pose(setup: Setup): Problem;
  /** The problem again at its present values, if what `pose` assumed no longer holds there. */
  poseAgain?(problem: Problem): Problem | null;
  /** The problem, with better start values for its noises and skews. */
  warmUp?(problem: Problem, settings: ObjectiveSettings): Problem;
  /** The status with what was estimated besides the parameters. */
  store(status: Status, problem: Problem, point: Point<Costs>, uncertainty?: Uncertainty): Status;
  objective(problem: Problem, settings: ObjectiveSettings): Objective;
  /** How well the model matches at the problem's values, and the time histories that are wanted, from one pass. */
  simulate(problem: Problem, wanted: WantedTraces, progress: Progress): Simulation;
}
