/** What the engine reports. Plain data, shared by console, window, JSON and report. */

export interface Trace {
  readonly name: string;
  readonly unit: string;
  /** One value for each sample; NaN where there is none. */
  readonly values: Float64Array;
}

export interface ResponseTrace extends Trace {
  /** The measurement as the cost sees it, where a time skew has moved it or it is a rate. */
  readonly shifted: Float64Array | null;
  /** With a filter: the standard deviation of the error of prediction, and the model's response on its own. */
  readonly spread?: Float64Array;
  readonly unfiltered?: Float64Array;
}

export interface StateTrace extends Trace {
  /** With a filter: its correction at each sample, as a rate over the interval before. */
  readonly disturbance?: Float64Array;
}

/** One reason why a fit cannot start, and the field that mends it. */
export interface Blocker {
  readonly message: string;
  readonly table: 'data' | 'parameters' | 'constants' | 'states' | 'responses' | 'model';
  readonly name: string | null;
  /** A command that removes it. */
  readonly cure?: string;
}

export const NO_RESPONSE: Blocker = {
  table: 'responses',
  name: null,
  message: 'No response is active: use response NAME +on weight=VALUE, or a preset.',
};

export interface IntegrationFailure {
  /** Names the state or statement, and the time. */
  readonly message: string;
  /** The first sample that has no computed value. */
  readonly sample: number;
}

export interface ResponseFigures {
  readonly name: string;
  readonly rms: number | null;
  /** Its fraction of the cost. */
  readonly share: number | null;
  readonly rSquared: number | null;
  /** With a filter, the other figures are of its predictions over one step. This is of the model on its own. */
  readonly unfilteredRSquared?: number | null;
  /** Theil's inequality coefficient: 0 is a perfect match, 1 the worst. */
  readonly theil: number | null;
  /** Those that a robust loss leaves out, of the fit and of these figures. */
  readonly wildSamples: readonly number[];
}

export interface FitOutcome {
  readonly converged: boolean;
  /** Why it ended, and the remedy if it did not converge. */
  readonly message: string;
  readonly iterations: number;
  readonly fitMs: number;
  /** At the start and after each iteration. With automatic weights: the residuals' geometric mean variance. With a filter: the merit. */
  readonly costs: readonly number[];
}
