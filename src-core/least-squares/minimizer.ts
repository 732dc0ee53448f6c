import type { Surface, Point } from './surface.ts';

export interface Step<Detail = unknown> {
  readonly point: Point<Detail>;
  /** How the step was found, for the log. */
  readonly summary: string;
  /** Davidon-Fletcher-Powell's approximate inverse second gradient. */
  readonly inverse?: Float64Array;
}

export interface SearchTrial {
  readonly stage: 'first' | 'shorter' | 'longer' | 'refined';
  readonly length: number;
  /** Null where the integration failed. */
  readonly misfit: number | null;
}

/** One iteration: a better point, or null if there is none to be found. It may remember earlier iterations. */
type Iteration<Detail> = (current: Point<Detail>) => Step<Detail> | null;

export type Minimizer = <Detail>(surface: Surface<Detail>, onTrial: (trial: SearchTrial) => void) => Iteration<Detail>;
