/** A trial is a plain request and a plain result, so that any thread can perform it. */
import type { Setup } from '../../estimators/problem/problem.ts';
import type { FitFacts } from '../fitted.ts';

export interface TrialRequest extends Setup {
  readonly mostIterations: number;
  /** In the units of `workOfPass`. */
  readonly mostWork: number;
  /** Whether start values are found by `guess`: first, or only if the fit from the present ones is poor. */
  readonly guesses: 'first' | 'if poor' | 'never';
  /** It is not fitted if its merit at the present values is above this. */
  readonly screenedAbove: number;
  /** A fit whose merit is above this has lost, and needs no bounds. */
  readonly losesAbove: number;
  /** Whether it takes one step of integration to each sample, unless its equations have switches. */
  readonly takesOneStep: boolean;
  /** Whether it is to be judged by its prediction too. */
  readonly needsFreeRun: boolean;
}

export interface TrialResult {
  readonly work: number;
  readonly hasGuessed: boolean;
  /** Or why there is none. */
  readonly fit: FitFacts | 'refused' | 'lost' | 'out of work';
}

/** Gives the results in the order of the requests. `heartbeat` is called often, and throws on Stop. */
export type TrialPerformer = (requests: readonly TrialRequest[], heartbeat: () => void) => Promise<TrialResult[]>;
