/** Every fit of a case, ready to be reported or exported. */
import type { Reporter } from '../base/progress.ts';
import { quoted } from '../base/wording.ts';
import type { CaseFiles } from './case-files.ts';
import type { Evaluation } from './evaluation.ts';
import { presentFitsOf } from './present-fit.ts';
import { workspaceOfFit } from './revert.ts';
import { shownLike, type Workspace } from './workspace.ts';

export interface NamedFit {
  /** Null for present values that are no kept fit. */
  readonly name: string | null;
  readonly evaluation: Evaluation;
}

/**
 * In the order in which they were made, after the present values if those are something else. A fit that cannot be
 * rebuilt, because its data have changed or gone, is left out with a warning.
 */
export async function allFitsOf(
  present: Evaluation,
  environment: {
    files: CaseFiles;
    report: Reporter;
    warn: (message: string) => void;
    evaluation: (workspace: Workspace) => Evaluation;
  },
): Promise<NamedFit[]> {
  const { workspace } = present;
  const own = presentFitsOf(workspace);
  const found: NamedFit[] = own.length > 0 ? [] : [{ name: null, evaluation: present }];
  for (const fit of workspace.kept.fits) {
    if (own.includes(fit)) {
      found.push({ name: fit.name, evaluation: present });
      continue;
    }
    const rebuilt = await workspaceOfFit(fit, workspace, environment.files, environment.report);
    if (rebuilt.workspace.lastFit)
      found.push({ name: fit.name, evaluation: environment.evaluation(shownLike(rebuilt.workspace, workspace)) });
    else environment.warn([`The fit ${quoted(fit.name)} is left out.`, ...rebuilt.warnings].join(' '));
  }
  return found;
}
