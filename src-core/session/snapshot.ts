/** A session's work as plain data, which outlives the thread that held it. */
import type { Reporter } from '../base/progress.ts';
import type { SessionState } from '../commands/command.ts';
import { functionModel } from '../model/function-model.ts';
import type { Status } from '../status/status.ts';
import type { CaseFiles } from '../workspace/case-files.ts';
import type { HistoryPosition } from '../workspace/case-history.ts';
import type { KeptResults } from '../workspace/kept-results.ts';
import { isModule, withModel } from '../workspace/models.ts';
import { workspaceOf } from '../workspace/revert.ts';
import { type Asked, askedOf, type Workspace } from '../workspace/workspace.ts';

export interface Snapshot {
  readonly status: Status;
  readonly modelText: string;
  readonly kept: KeptResults;
  readonly asked: Asked | undefined;
  readonly savedStatus: Status;
  readonly savedResults: KeptResults;
  readonly savedAsked: Asked | undefined;
  readonly sessionState: Omit<SessionState, 'saved'>;
  readonly position: Omit<HistoryPosition, 'recorded'>;
}

export function takeSnapshot(
  workspace: Workspace,
  { saved, ...sessionState }: SessionState,
  { head, commands }: HistoryPosition,
): Snapshot {
  const { status, model, kept } = workspace;
  return {
    status,
    modelText: model.text,
    kept,
    asked: askedOf(workspace),
    savedStatus: saved.status,
    savedResults: saved.kept,
    savedAsked: askedOf(saved),
    sessionState,
    position: { head, commands },
  };
}

export async function workspaceFrom(
  { status, modelText, kept }: Snapshot,
  opened: Workspace,
  files: CaseFiles,
  report: Reporter,
): Promise<Workspace> {
  const file = status.modelFile;
  // Running the module again is allowed, since the user's own `model` command ran it in the session that died.
  const present =
    file !== null && isModule(file)
      ? withModel(opened, functionModel(await files.loadModule(file), file, modelText), file)
      : opened;
  const { workspace } = await workspaceOf(
    { title: 'the last status', status, modelText, dataHash: null, kept },
    present,
    {
      files,
      report,
      withOldModel: true,
    },
  );
  return workspace;
}
