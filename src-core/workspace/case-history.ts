/** Where the present work stands in a case's tree of statuses. */
import { describeError, UserError } from '../base/errors.ts';
import { keyOf, unknownName } from '../base/names.ts';
import { isSameValue } from '../base/same-value.ts';
import { quoted } from '../base/wording.ts';
import { describeChanges } from '../status/changes.ts';
import type { HistoryEntry, HistoryRecord, HistoryStore, HistorySummary } from '../status/history-store.ts';
import { haveSameFits } from './kept-results.ts';
import { encodeResults, hasResults } from './stored-results.ts';
import { askedOf, dataHashOf, hasSameStatus, isSameWork, type Workspace } from './workspace.ts';

export interface HistoryEnvironment {
  readonly store: HistoryStore;
  /** Only interactive use makes entries of its own accord. */
  readonly isInteractive: boolean;
  figuresOf(workspace: Workspace): Pick<HistoryRecord, 'cost' | 'merit'>;
  warn(message: string): void;
  onChange(): void;
}

export interface HistoryPosition {
  readonly head: number | null;
  readonly commands: readonly string[];
  /** The work as of `head`. */
  readonly recorded: Workspace;
}

/** How many recent entries are compared with the status that the case opened with. */
const RECENT_CANDIDATES = 3;
/** An entry lists at most this many of the latest commands. Its status is whole in any case. */
const MOST_COMMANDS = 2000;

const MOST_CHANGES = 4;

export class CaseHistory {
  /** The entry that the present work descends from. */
  head: number | null = null;
  /** The commands since then. */
  private commands: readonly string[] = [];
  /** The command that is running, until an entry or `finishCommand` takes it. */
  private running: string | null = null;
  private readonly environment: HistoryEnvironment;
  /** The work as of `head`. */
  private recorded: Workspace;
  private lastFault = '';
  private lastNotice: string | undefined;

  constructor(environment: HistoryEnvironment, opened: Workspace) {
    this.environment = environment;
    this.recorded = opened;
  }

  get position(): HistoryPosition {
    return { head: this.head, commands: this.commands, recorded: this.recorded };
  }

  /** A history for commands that are only being tried, and so leave no entries. */
  get muted(): CaseHistory {
    return new CaseHistory({ ...this.environment, isInteractive: false }, this.recorded);
  }

  beginCommand(line: string): void {
    this.running = line;
  }

  /** For a command that changed the work. */
  finishCommand(): void {
    if (this.running !== null) this.commands = [...this.commands.slice(1 - MOST_COMMANDS), this.running];
    this.running = null;
  }

  /** Also brings in the work that a crashed program left. */
  list(): HistorySummary[] {
    this.environment.store.adoptAbandonedDrafts();
    return this.environment.store.list();
  }

  /** Looks for the entry that the case opened from. It changes nothing on disk. */
  findHead(): void {
    if (this.head !== null) return;
    const { store } = this.environment;
    const candidates = store.list().filter(({ kind }) => kind === 'save' || kind === 'opened');
    const isOpened = ({ id }: HistorySummary) =>
      isSameValue(fingerprint(store.get(id)?.status), fingerprint(this.recorded.status));
    this.head = candidates.slice(-RECENT_CANDIDATES).findLast(isOpened)?.id ?? null;
  }

  /** By number, or the latest of that name. */
  find(reference: string): HistoryEntry {
    const entries = this.list();
    if (entries.length === 0) throw new UserError('The history is empty; save and checkpoint NAME add to it.');
    const named = entries.filter(({ kind }) => kind === 'checkpoint' || kind === 'save');
    const isNumber = /^\d+$/.test(reference);
    const id = isNumber ? Number(reference) : named.findLast(({ label }) => keyOf(label) === keyOf(reference))?.id;
    const entry = id === undefined ? undefined : this.environment.store.get(id);
    if (entry) return entry;
    if (isNumber)
      throw new UserError(`The history has no entry ${quoted(reference)}; its last is ${entries.at(-1)?.id}.`);
    throw new UserError(
      unknownName(
        'history entry',
        reference,
        named.map(({ label }) => label),
      ),
    );
  }

  add(workspace: Workspace, kind: HistoryRecord['kind'], label: string, modelText = workspace.model.text): number {
    this.ensureHead();
    if (kind === 'iterate') this.finishCommand();
    const changes =
      label.startsWith('iterate ') && kind === 'iterate' ? describeChanges(this.recorded.status, workspace.status) : [];
    const id = this.environment.store.add({
      ...this.recordOf(
        workspace,
        kind,
        changes.length > 0 ? `${label}: ${changes.slice(0, MOST_CHANGES).join('; ')}` : label,
      ),
      modelText,
      ...this.environment.figuresOf(workspace),
    });
    this.lastFault = '';
    this.moveTo({ head: id, commands: [], recorded: workspace });
    return id;
  }

  /** Gives an entry the results that were found after it was made. */
  amend(id: number, workspace: Workspace): void {
    this.tolerating(() => this.environment.store.amend(id, encodeResults(workspace)));
    if (id === this.head) this.recorded = workspace;
  }

  /** A review, a sensor check, a trim or a match belongs to the entry whose work it examined. */
  noteResults(workspace: Workspace): void {
    const { head, recorded } = this;
    const isOfHead = hasSameStatus(workspace, recorded) && haveSameFits(workspace.kept, recorded.kept);
    const asked = askedOf(workspace);
    const isNews = !isSameValue(workspace.kept, recorded.kept) || (asked && !isSameValue(asked, askedOf(recorded)));
    if (this.environment.isInteractive && head !== null && isOfHead && isNews) this.amend(head, workspace);
  }

  /** Later work branches from this entry. */
  branchFrom(id: number, workspace: Workspace): void {
    this.running = null;
    this.moveTo({ head: id, commands: [], recorded: workspace });
  }

  /** Whether the history lacks this work. */
  lacks(workspace: Workspace): boolean {
    return !isSameWork(workspace, this.recorded);
  }

  /**
   * Adds an entry as part of other work, such as a save. A fault in the history is only a warning, so that the work
   * still stands.
   */
  addIfPossible(workspace: Workspace, kind: HistoryRecord['kind'], label: string): number | undefined {
    // The user counts on a save's entry, so its loss is told every time.
    if (kind === 'save') this.lastFault = '';
    return this.tolerating(() => this.add(workspace, kind, label));
  }

  addInInteractiveUse(workspace: Workspace, kind: HistoryRecord['kind'], label: string): void {
    if (this.environment.isInteractive) this.addIfPossible(workspace, kind, label);
  }

  /** To be called just before a command discards the present work. */
  keep(workspace: Workspace, reason: string): void {
    if (this.lacks(workspace)) this.addInInteractiveUse(workspace, 'kept', `before ${reason}`);
  }

  /** What is offered after a crash. Null when everything is saved. */
  keepDraft(workspace: Workspace | null): void {
    if (!this.environment.isInteractive) return;
    this.tolerating(() => {
      if (workspace) this.ensureHead();
      this.environment.store.keepDraft(workspace && this.recordOf(workspace, 'kept', 'work in progress'));
    });
  }

  /** Warns once of another program that has the case open. In interactive use, the others learn of this one. */
  announce(): void {
    const notice = this.tolerating(() => this.environment.store.announce());
    if (!this.environment.isInteractive) this.environment.store.close();
    if (notice && notice !== this.lastNotice) this.environment.warn(notice);
    this.lastNotice = notice;
  }

  moveTo({ head, commands, recorded }: HistoryPosition): void {
    this.head = head;
    this.commands = commands;
    this.recorded = recorded;
    this.environment.onChange();
  }

  /** A fault is told once until an entry has been made, so that a damaged database does not bury the console. */
  tolerating<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (error.message !== this.lastFault) this.environment.warn(describeError(error));
      this.lastFault = error.message;
      return undefined;
    }
  }

  /** In interactive use the status that the case opened with gets an entry, so that the user can go back to it. */
  private ensureHead(): void {
    this.findHead();
    if (this.head !== null || !this.environment.isInteractive) return;
    const record = this.recordOf(this.recorded, 'opened', 'as opened');
    this.head = this.environment.store.add({ ...record, commands: [], ...this.environment.figuresOf(this.recorded) });
    this.environment.onChange();
  }

  private recordOf(workspace: Workspace, kind: HistoryRecord['kind'], label: string): HistoryRecord {
    return {
      kind,
      label,
      parent: this.head,
      commands: this.commands,
      cost: null,
      merit: null,
      estimator: workspace.status.options.estimator,
      time: new Date().toISOString(),
      status: workspace.status,
      modelText: workspace.model.text,
      dataHash: dataHashOf(workspace),
      results: hasResults(workspace) ? encodeResults(workspace) : null,
    };
  }
}

/** Equal for a status and what a status file gives back of it. */
function fingerprint(status: Workspace['status'] | undefined): unknown {
  const rounded = (key: string, value: unknown) => {
    if (typeof value !== 'number') return value;
    return key === 'change' ? 0 : key === 'start' || key === 'end' ? value.toFixed(3) : value.toPrecision(10);
  };
  return JSON.parse(JSON.stringify(status ?? null, rounded));
}
