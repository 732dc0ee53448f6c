import type { Reporter } from '../base/progress.ts';
import type { PassRunner } from '../estimators/passes/sums.ts';
import type { CommandWords } from '../protocol/completion.ts';
import type { ConsoleLine, HostEvent } from '../protocol/messages.ts';
import type { PlannedInput } from '../protocol/plan.ts';
import type { PlotSettings } from '../protocol/views.ts';
import type { TrialPerformer } from '../review/trials/request.ts';
import type { CaseFiles, Content } from '../workspace/case-files.ts';
import type { CaseHistory } from '../workspace/case-history.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import type { StartupFaults } from '../workspace/startup.ts';
import type { KnownStatus } from '../workspace/status-name.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Permitted, Writing } from '../workspace/write-gate.ts';

/** `script` is `pest run`, a batch or the library: nobody is watching, and no file changes unless a command asks. */
export type Usage = 'window' | 'terminal' | 'script';

/** What a session remembers besides its workspace. `undo` leaves these alone. */
export interface SessionState {
  defaultDataFile: string;
  statusFile: string;
  /** By path. */
  readonly knownStatuses: Map<string, KnownStatus>;
  computedFile: string;
  /** Whether `statusFile` holds a status that was never read. */
  isStatusUnread: boolean;
  /** The work as it was last saved or restored. */
  saved: Workspace;
  isNew: boolean;
  startupFaults: StartupFaults;
  plot: PlotSettings;
  liveFit: boolean;
  /** Every data file that was ever read here. None is overwritten: one that is not in use is still someone's flight. */
  readonly dataFilesRead: Set<string>;
  /** The last design, which `simulate` flies. */
  plannedInput?: PlannedInput;
}

export interface SystemOutcome {
  /** Null if a signal ended the command. */
  readonly status: number | null;
  readonly output: string;
}

export interface Context {
  readonly usage: Usage;
  readonly workspace: Workspace;
  readonly files: CaseFiles;
  readonly history: CaseHistory;
  readonly sessionState: SessionState;
  readonly commands: readonly Command[];
  readonly passRunner: PassRunner;
  readonly performTrials: TrialPerformer;
  /** Nothing that it prints is seen, so it need make no tables. */
  readonly isSilent?: boolean;
  readonly report: Reporter;
  readonly evaluation: (workspace?: Workspace) => Evaluation;
  readonly print: (lines: string | readonly string[], kind?: ConsoleLine['kind']) => void;
  /** Prints a warning, and keeps it for the JSON result. */
  readonly warn: (message: string) => void;
  readonly throwIfStopped: () => void;
  /** For what must be done even after Stop, such as keeping the work so far. */
  readonly unstoppably: <Result>(work: () => Result) => Result;
  readonly emit: (event: HostEvent) => void;
  /** Shows work that is still going on, and protects it from a crash. */
  readonly showInProgress: (workspace: () => Workspace) => void;
  /** For a command's results. It refuses measured data, models and statuses, and goes through the gate. */
  readonly write: (file: string, content: string | Content) => void;
  /** Refuses or asks as `write` would. A command with several files calls it for each before it writes any. */
  readonly checkWritable: (file: string) => void;
  /** The gate itself, for a status or a model. It says if an old file was kept. */
  readonly replace: (writing: Writing, content: Content) => void;
  readonly permitted: Permitted;
  /** Throws unless this session may run the user's programs. */
  readonly requireSystemAccess: (what: string) => void;
  readonly runSystem: (command: string) => Promise<SystemOutcome>;
  /** Runs the lines of a command file as though they were typed. */
  readonly runLines: (file: string, lines: readonly string[]) => Promise<void>;
  /** Returns the command that was undone or redone, and the work as it now is. */
  readonly step: (direction: 'undo' | 'redo') => { command: string; workspace: Workspace };
  readonly exit: () => void;
}

export interface Command extends CommandWords {
  /** A live fit follows it. */
  readonly isEdit?: boolean;
  /** In a script, it may run although the case could not be opened whole. */
  readonly canMendStartup?: boolean;
  /** `text` is the rest of the line. Returns the new workspace, if it makes one. */
  run(text: string, context: Context): Workspace | undefined | Promise<Workspace | undefined>;
}
