import type { Context, Usage } from '../commands/command.ts';
import type { PassRunner } from '../estimators/passes/sums.ts';
import type { HostEvent } from '../protocol/messages.ts';
import type { TrialPerformer } from '../review/trials/request.ts';
import type { HistoryStore } from '../status/history-store.ts';
import type { CaseFiles } from '../workspace/case-files.ts';
import type { Snapshot } from './snapshot.ts';

/** All that a session needs of the machine. */
export interface Environment {
  readonly usage: Usage;
  readonly files: CaseFiles;
  readonly store: HistoryStore;
  readonly passRunner: PassRunner;
  readonly performTrials: TrialPerformer;
  /** Null where the user's programs may not be run. */
  readonly runSystem: Context['runSystem'] | null;
  readonly emit: (event: HostEvent) => void;
  readonly shouldStop: () => boolean;
  /** Given after each change, so that another session can go on where this one dies. */
  readonly onSnapshot?: (snapshot: Snapshot) => void;
}
