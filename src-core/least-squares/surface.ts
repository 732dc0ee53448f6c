/** All that a minimizer knows of a fit: the merit at a point, its slopes, and the limits of the unknowns. */

export interface Trial {
  readonly values: Float64Array;
  readonly merit: number;
  /** A change of merit over this is the relative change of cost. */
  readonly magnitude: number;
  /** A change of merit below this is lost in rounding. */
  readonly resolution: number;
  readonly cost: number;
  /** Each response's part of the cost. */
  readonly responseCosts: readonly number[];
  /** What falls as the fit improves: the cost, or with automatic weights the geometric mean of mean(r^2). */
  readonly misfit: number;
  readonly weights: readonly number[];
  /** sum(r' W r) with the priors, and the number of its samples that have weight. */
  readonly weightedSquares: number;
  readonly weightedCount: number;
  readonly squares: Float64Array;
  readonly counts: Float64Array;
}

export interface Point extends Trial {
  /** sum(S' W r) and H = sum(S' W S), with the priors. */
  readonly descent: Float64Array;
  readonly curvature: Float64Array;
}

export interface Limits {
  readonly min: number | null;
  readonly max: number | null;
}

/** Why there is no merit at a point. */
export interface Failure {
  readonly message: string;
}

export interface Surface {
  /** One for each unknown. */
  readonly limits: readonly Limits[];
  /** Whether so small a fall ends the fit, and comes of a step so short that the curvature still holds after it. */
  isLastFall(from: Point, fall: number): boolean;
  trialAt(values: Float64Array): Trial | Failure;
  pointAt(values: Float64Array): Point | Failure;
}

export const isFailure = <Result extends object>(result: Result): result is Extract<Result, Failure> =>
  'message' in result;

export const withinLimits = ({ min, max }: Limits, value: number): number =>
  Math.min(Math.max(value, min ?? -Infinity), max ?? Infinity);

/** The length, in Cramer-Rao bounds, of the Gauss-Newton step that lowers the merit by `fall`. */
export const stepInBounds = ({ weightedCount, weightedSquares }: Trial, fall: number): number =>
  Math.sqrt((fall * weightedCount) / weightedSquares);
