/** Everything that window and host say to each other. Paths are absolute, in the host's own form. */
import type { Trace } from '../estimators/results.ts';
import type { HistoryEntry, HistorySummary } from '../status/history-store.ts';
import type { CoefficientsView } from './airplane.ts';
import type { Campaign } from './campaign.ts';
import type { FrequencyResponse, SuggestedPair } from './frequency.ts';
import type { Panel } from './panels.ts';
import type { Combination } from './read-commands.ts';
import type { IdentifyNeeds, ResidualAnalysis, ResultViews } from './results.ts';
import type { Survey } from './survey.ts';
import type { ComputedView, MeasuredView } from './traces.ts';
import type { CaseState, EquationsView, Glossary, ImportView, ModesView } from './views.ts';

/** What a view asks about the present fit. `workspace/analyses.ts` has a line for each. */
export interface AnalysisApi {
  residuals(): ResidualAnalysis[];
  /** Null unless the model is one of the whole airplane. */
  coefficients(variable: string): CoefficientsView | null;
  /** Windows count from 1, and 0 is the trim. */
  modes(window: number): ModesView;
  equations(): EquationsView;
  identifyNeeds(): IdentifyNeeds;
  survey(): Survey;
  suggestedPair(): SuggestedPair | null;
  /** Over all frequencies, and not the band alone. */
  frequencyResponse(response: string, input: string): FrequencyResponse;
}

export interface CommandOutcome {
  readonly ok: boolean;
  readonly error: string | null;
}

/** Ends the refusal of an `open` that `openAsItIs` would accept. */
export const CASE_STAYS = 'The open case stays as it was.';

/** Answered by the open case, one at a time, in the estimator's thread. */
export interface CaseApi extends AnalysisApi {
  /**
   * Runs a command, echoing it. `ok` is false if it failed; the reason has gone to the console as well.
   * It never rejects for a fault in the command.
   */
  command(line: string): CommandOutcome;
  /**
   * The commands of one click, as one step to undo. Like every request that takes `permitted`, it rejects with
   * NeedsPermission rather than replace a file that the user may want, unless its path is among those.
   */
  gesture(lines: string[], permitted?: string[]): CommandOutcome;
  /**
   * Shows what a `param`, `const`, `response` or `set window` command would do, with no echo and no change: for
   * dragging. The view and computed events come before the answer. Null goes back to the real status.
   */
  preview(line: string | null): void;
  /** A model signal, a computed one (`q-hat`, `q-res`, `q-s-hat`) or a column of the data file. */
  signal(name: string): Trace;
  /** A column of the data file as it is, even where a model's signal has its name. */
  column(name: string): Trace;
  /** Every name that `signal` takes. */
  signalNames(): string[];
  importView(): ImportView;
  /** The page that `report` would write. */
  report(): string;
  history(): HistorySummary[];
  /** An entry and its fit to the present data, for comparison. `computed` is null where it cannot be had. */
  historyEntry(id: number): { entry: HistoryEntry; computed: ComputedView | null };
  /**
   * Checks the text, writes it to the model's file, or to a new one if there is none, and runs `model FILE`.
   * A faulty text is not written. `base` is the text from which the edit began.
   */
  saveModel(text: string, base?: string | null, permitted?: string[]): void;
  /** A chart that the window has drawn. */
  saveFile(file: string, bytes: Uint8Array, permitted?: string[]): void;
}

export interface FolderListing {
  readonly path: string;
  /** Null at the top. */
  readonly parent: string | null;
  /** What stands between a folder and a name in this host's paths. */
  readonly separator: string;
  readonly entries: readonly { name: string; path: string; kind: 'folder' | 'case' | 'file'; size: number }[];
}

export interface StartScreen {
  readonly version: string;
  readonly recent: readonly { name: string; path: string }[];
  readonly examples: readonly { name: string; title: string; description: string }[];
}

/** Answered by the host at once, even during a fit. */
interface HostApi {
  /** Sends again the events that bring a new or reloaded window up to date. */
  attach(): void;
  stop(): void;
  startScreen(): StartScreen;
  /** A case folder, a data file, or a model file's folder. If it fails, or has a file that cannot be read, the present case stays open. */
  open(path: string): void;
  /** Even with a file that cannot be read, so that the user can say how to read it. */
  openAsItIs(path: string): void;
  /** Data files of one case. If one of them cannot be read, the present case stays open. */
  openFiles(paths: string[], how: Combination): void;
  /** Opens a copy in the user's data folder, so that it can be saved. */
  openExample(name: string): void;
  closeCase(): void;
  /** Null lists the open case's folder, or else the one where the program started. */
  listFolder(path: string | null): FolderListing;
  /**
   * A browser gives a dropped file's bytes but not its path. This adds a piece to a copy in the user's data
   * folder, and returns the copy's path. Files with the same `drop` go into one folder.
   */
  upload(drop: string, name: string, offset: number, bytes: Uint8Array): string;
  /** The window's own settings, such as theme and pane sizes, as JSON values. */
  preferences(): Record<string, unknown>;
  setPreference(key: string, value: unknown): void;
  /** Runs a command file over cases (or over those inside a folder), with `progress` events; `stop` interrupts it. */
  runCampaign(cases: string[], commandFile: string, table: string, permitted?: string[]): Campaign;
  openCampaign(table: string): Campaign;
}

export type Api = CaseApi & HostApi;

export interface ConsoleLine {
  /** In a `help` line, a word in backquotes names another help topic. */
  readonly kind: 'command' | 'output' | 'help' | 'warning' | 'error';
  readonly text: string;
}

export type HostEvent =
  /** A case was opened, or closed. Everything from before, the console included, belongs to another case. */
  | { readonly type: 'case'; readonly isOpen: boolean }
  /** `measured` and `computed` come, when they have changed, before the `view` that they belong to. */
  | { readonly type: 'measured'; readonly measured: MeasuredView | null }
  | { readonly type: 'computed'; readonly computed: ComputedView | null }
  /** After each command, and during a fit after each iteration (less often where they come too fast to see). */
  | { readonly type: 'view'; readonly view: CaseState; readonly glossary?: Glossary }
  | { readonly type: 'console'; readonly lines: readonly ConsoleLine[] }
  /** Whether a command is running. */
  | { readonly type: 'busy'; readonly isBusy: boolean }
  /** Long work: reading a file, a pass over much data, a campaign. It ends with the command or request. */
  | { readonly type: 'progress'; readonly label: string; readonly fraction: number }
  | { readonly type: 'historyChanged' }
  /** A command asks for a part of the window to come to the front. */
  | { readonly type: 'reveal'; readonly panel: Panel; readonly window?: number }
  /** Sent only when one of them has come or gone. */
  | { readonly type: 'results'; readonly results: ResultViews }
  /** `quit` or `abort`. */
  | { readonly type: 'exit' };

export interface Request {
  readonly id: number;
  readonly method: keyof Api;
  readonly args: readonly unknown[];
}

/** Errors travel as data. `path` is that of a NeedsPermission. */
export type Reply = { readonly id: number } & (
  { readonly result: unknown } | { readonly error: string; readonly path?: string }
);

export type HostMessage = { readonly reply: Reply } | { readonly event: HostEvent };

/** Only sends and receives. It carries typed arrays and NaN intact. */
export interface Transport<Sent, Received> {
  send(message: Sent): void;
  /** Returns the function that stops listening. */
  listen(receive: (message: Received) => void): () => void;
}
