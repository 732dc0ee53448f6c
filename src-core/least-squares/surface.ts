/** All that a minimizer knows of a fit: the merit at a point, its slopes, and the limits of the unknowns. */
import type { LinearSystem } from './linear-system.ts';

/** `Detail` is whatever else the estimator wants to know of the point later. */
export interface Trial<Detail = unknown> {
  readonly values: Float64Array;
  /** A sum of squares, or twice a negative log-likelihood. */
  readonly merit: number;
  /** A change of merit over this is the relative change of cost. */
  readonly magnitude: number;
  /** A change of merit below this is lost in rounding. */
  readonly resolution: number;
  /** The rise of the merit at one standard deviation from its minimum. */
  readonly unitRise: number;
  /** The figure that logs show. It falls with the merit. */
  readonly misfit: number;
  readonly detail: Detail;
}

export interface Point<Detail = unknown> extends Trial<Detail> {
  readonly system: LinearSystem;
}

export interface Limits {
  readonly min: number | null;
  readonly max: number | null;
  /** For a positive value: the least share of it that one Gauss-Newton step may leave. */
  readonly leastShare?: number;
}

/** Why there is no merit at a point. */
export interface Failure {
  readonly message: string;
}

export interface Surface<Detail = unknown> {
  /** One for each unknown. */
  readonly limits: readonly Limits[];
  /** The change of cost, in percent, below which a fit has settled. */
  readonly threshold: number;
  trialAt(values: Float64Array): Trial<Detail> | Failure;
  pointAt(values: Float64Array): Point<Detail> | Failure;
  /**
   * Between iterations, and only then, a surface may change: finer steps of integration, say. It returns the same
   * point on the new surface, or null if nothing has changed. `isLast` is true where the fit would otherwise end.
   */
  revise?(point: Point<Detail>, isLast: boolean): Point<Detail> | null;
}

export const isFailure = <Result extends object>(result: Result): result is Extract<Result, Failure> =>
  'message' in result;

export const withinLimits = ({ min, max }: Limits, value: number): number =>
  Math.min(Math.max(value, min ?? -Infinity), max ?? Infinity);

/** The length, in standard deviations, of the Gauss-Newton step that lowers the merit by `fall`. */
export const stepInDeviations = ({ unitRise }: Trial, fall: number): number => Math.sqrt(fall / unitRise);

/** Whether so small a fall counts as no change. */
export const isSettling = ({ threshold }: Surface, from: Trial, fall: number): boolean =>
  100 * fall < threshold * from.magnitude;
