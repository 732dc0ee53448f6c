import type { Status } from './status.ts';

export const HISTORY_FILE = 'pest-history.sqlite';

export interface HistoryRecord {
  readonly parent: number | null;
  /** What made the entry. `kept` is unsaved work that a command was about to discard. */
  readonly kind: 'opened' | 'save' | 'checkpoint' | 'iterate' | 'kept';
  /** The checkpoint's name or the saved file's; otherwise the command. */
  readonly label: string;
  /** The commands since the parent. */
  readonly commands: readonly string[];
  /** ISO 8601, in UTC. */
  readonly time: string;
  readonly cost: number | null;
  /** Null also in entries of history version 1. */
  readonly merit: number | null;
  readonly estimator: Status['options']['estimator'];
  readonly status: Status;
  readonly modelText: string;
  readonly dataHash: string | null;
  /** The case's kept results, as JSON. */
  readonly results: string | null;
}

export interface HistoryEntry extends HistoryRecord {
  /** Counts from 1. */
  readonly id: number;
}

export type HistorySummary = Omit<HistoryEntry, 'status' | 'modelText' | 'dataHash' | 'results'> & {
  /** The first of its data files, which tells the flights of one folder apart. */
  readonly dataFile: string | null;
};

export const holdsSeveralFlights = (entries: readonly HistorySummary[]): boolean =>
  new Set(entries.flatMap(({ dataFile }) => dataFile ?? [])).size > 1;

/**
 * A case's history. Entries are never deleted, and only their results change. Every failure is a UserError that names its cause.
 * Reading creates no file, so that a look at a case leaves its folder as it was.
 */
export interface HistoryStore {
  /** Returns the new entry's id once it is safely on disk. */
  add(record: HistoryRecord): number;
  /** For what is found out about an entry's fit after it was made, such as its review. */
  amend(id: number, results: string | null): void;
  /** Oldest first. */
  list(): HistorySummary[];
  get(id: number): HistoryEntry | undefined;
  /** Replaces this program's work in progress; null once there is none. It outlives a crash, and `close`. */
  keepDraft(record: HistoryRecord | null): void;
  /** Turns the drafts of programs that are no longer running into `kept` entries, and returns their ids. */
  adoptAbandonedDrafts(): number[];
  /** Marks the case as open here until `close`. Returns a warning if another running program has it open. */
  announce(): string | undefined;
  close(): void;
}
