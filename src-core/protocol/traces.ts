/** Time histories as the window gets them. */
import type { Maneuver } from '../data/time-history.ts';
import type { IntegrationFailure, ResponseFigures, ResponseTrace, StateTrace, Trace } from '../estimators/results.ts';

/** What follows a signal's name in the name of a computed trace. */
export const Suffix = {
  state: '-s-hat',
  response: '-hat',
  residual: '-res',
  unfiltered: '-free-hat',
  disturbance: '-dist',
} as const;

/** The measured signals that the model knows. Sent only when they change. */
export interface MeasuredView {
  /** Seconds as recorded. It rises within a maneuver, but may jump or go back between two. */
  readonly time: Float64Array;
  readonly maneuvers: readonly Maneuver[];
  /** In rad/s, if the data are a table of frequency response. `time` then only counts its rows. */
  readonly tableBand?: readonly [lowest: number, highest: number];
  readonly signals: readonly (Trace & {
    readonly kind: 'response' | 'control' | 'extra';
    readonly source: string;
    readonly hasKnownUnit: boolean;
  })[];
}

/** The model's answer at the present values. NaN outside the windows and after a failure. */
export interface ComputedView {
  readonly responses: readonly ResponseTrace[];
  /** Empty unless a chart shows them. */
  readonly states: readonly StateTrace[];
  /** One for each response. */
  readonly figures: readonly ResponseFigures[];
  readonly failure: IntegrationFailure | null;
}
