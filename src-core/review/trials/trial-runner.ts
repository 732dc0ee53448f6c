import type { Progress } from '../../base/progress.ts';
import { traitsOf } from '../../estimators/table.ts';
import { runsFree } from '../../estimators/traits.ts';
import { Evaluation } from '../../workspace/evaluation.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { Fitted } from '../fitted.ts';
import type { TrialRequest, TrialResult } from './request.ts';

export interface TrialRunner {
  /** Runs commands on a copy of the work. Nothing is printed, written or kept. */
  readonly run: (workspace: Workspace, commands: readonly string[]) => Promise<Workspace>;
  readonly perform: (requests: readonly TrialRequest[]) => Promise<TrialResult[]>;
  readonly progress: Progress;
  /** Says what is being tried. */
  readonly announce: (what: string) => void;
}

export const FIT = 'iterate 100';

export const evaluationOf = (workspace: Workspace, { progress }: Pick<TrialRunner, 'progress'>): Evaluation =>
  new Evaluation(workspace, progress, () => 'none', []);

export const fittedOf = (workspace: Workspace, trials: Pick<TrialRunner, 'progress'>): Fitted =>
  new Fitted(evaluationOf(workspace, trials));

/** Merits can be compared only between fits that found their own weights. Empty where the weights make no difference. */
export function toAutomaticWeights({ status: { options, responses, parameters } }: Workspace): string[] {
  const hasBalance =
    responses.filter(({ active, weight }) => active && weight > 0).length > 1 ||
    parameters.some(({ active, prior }) => active && prior !== null);
  return runsFree(traitsOf({ options })) && options.weights === 'fixed' && hasBalance ? ['set weights auto'] : [];
}
