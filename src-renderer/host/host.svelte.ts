import { describeError, NeedsPermission, Stopped } from '../../src-core/base/errors.ts';
import { Client } from '../../src-core/protocol/client.ts';
import type { Api, ConsoleLine, HostEvent } from '../../src-core/protocol/messages.ts';
import type { CaseView } from '../../src-core/protocol/views.ts';
import type { ComputedView, MeasuredView } from '../../src-core/protocol/traces.ts';
import type { ResultViews } from '../../src-core/protocol/results.ts';
import { replaceQuestion } from '../dialogs/question.svelte.ts';
import { Pacer } from './pacer.ts';
import { connect } from './transport.ts';

const MOST_CONSOLE_LINES = 2000;
/** The events that a running command sends in a stream. They are applied in batches, and any other at once. */
const STREAMED: readonly HostEvent['type'][] = ['console', 'computed', 'view', 'progress'];

interface NumberedLine extends ConsoleLine {
  readonly number: number;
}

/** The window's copy of what the host has said, and its one way to speak back. */
class Host {
  connection = $state<'connecting' | 'connected' | 'lost' | 'ended'>('connecting');
  /** Null until the host has said. */
  isCaseOpen = $state<boolean | null>(null);
  view = $state.raw<CaseView | null>(null);
  measured = $state.raw<MeasuredView | null>(null);
  computed = $state.raw<ComputedView | null>(null);
  results = $state.raw<ResultViews>({});
  lines = $state.raw<readonly NumberedLine[]>([]);
  progress = $state.raw<{ label: string; fraction: number } | null>(null);
  isBusy = $state(false);
  /** Busy with more than a field's edit. A click ends an edit, and would be lost if that disabled its button. */
  isOccupied = $state(false);
  /** Rises whenever the history changes. */
  historyVersion = $state(0);
  /** Rises with each Stop, so that what is queued in the page can be dropped too. */
  stopCount = 0;
  /** A failure that has no place in the console. */
  notice = $state<string | null>(null);
  /** A case that was not opened because of a faulty file, which its notice offers to open all the same. */
  refusedCase = $state.raw<{ path: string; notice: string } | null>(null);

  /** Traces wait for their view, so that the charts never mix two statuses. */
  private arriving: { measured: MeasuredView | null; computed: ComputedView | null } = {
    measured: null,
    computed: null,
  };
  private waitingCalls = 0;
  private waitingEdits = 0;
  private lineCount = 0;
  private readonly listeners: ((event: HostEvent) => void)[] = [];
  private readonly events = new Pacer<HostEvent>((event) => {
    this.apply(event);
    for (const listener of this.listeners) listener(event);
  });
  private readonly client: Client = new Client(
    connect((isConnected) => this.noteConnection(isConnected)),
    (event) => {
      this.events.add(event);
      if (!this.isBusy || !STREAMED.includes(event.type)) this.events.flush();
    },
  );

  /** Whatever the host said before its answer has been applied by the time it comes. */
  call<Method extends keyof Api>(method: Method, ...args: Parameters<Api[Method]>): Promise<ReturnType<Api[Method]>> {
    this.waitingCalls++;
    return this.client.call(method, ...args).finally(() => {
      this.events.flush();
      this.waitingCalls--;
      if (!this.isBusy) this.progress = null;
    });
  }

  /** For a request that the user made: a failure is shown, and gives undefined. */
  async attempt<Result>(request: Promise<Result>): Promise<Result | undefined> {
    this.notice = null;
    try {
      return await request;
    } catch (error) {
      if (!(error instanceof Stopped)) this.notice = describeError(error);
      return undefined;
    }
  }

  /** Repeats a request for as long as the user agrees to the replacing of a file. */
  async asking<Result>(request: (permitted: string[]) => Promise<Result>, permitted: string[] = []): Promise<Result> {
    try {
      return await request(permitted);
    } catch (error) {
      if (!(error instanceof NeedsPermission)) throw error;
      if (!(await replaceQuestion.ask(error.message))) throw new Stopped();
      return this.asking(request, [...permitted, error.path]);
    }
  }

  /** Runs a command that the user typed. Gives its error, which the console shows as well, or null. */
  async runTyped(line: string): Promise<string | null> {
    const outcome = await this.attempt(this.call('command', line));
    return outcome ? outcome.error : this.notice;
  }

  /** The same for the command of a click. */
  run(line: string): Promise<string | null> {
    return this.runAll([line]);
  }

  stop(): Promise<void> {
    this.stopCount++;
    return this.attempt(this.call('stop'));
  }

  /** Runs the command of a field's edit. */
  async runEdit(line: string): Promise<string | null> {
    this.waitingEdits++;
    const error = await this.run(line);
    if (--this.waitingEdits === 0) this.isOccupied = this.isBusy;
    return error;
  }

  /** As one step to undo. If one fails, none counts. */
  async runAll(lines: readonly string[]): Promise<string | null> {
    if (lines.length === 0) return null;
    const outcome = await this.attempt(this.asking((permitted) => this.call('gesture', [...lines], permitted)));
    return outcome ? outcome.error : (this.notice ?? 'Cancelled.');
  }

  listen(listener: (event: HostEvent) => void): void {
    this.listeners.push(listener);
  }

  private noteConnection(isConnected: boolean): void {
    if (isConnected) {
      this.connection = 'connected';
      void this.attempt(this.call('attach'));
    } else if (this.connection !== 'ended') {
      this.connection = 'lost';
      this.client.rejectWaiting('The connection to pEst was lost.');
    }
  }

  private apply(event: HostEvent): void {
    switch (event.type) {
      case 'case':
        this.isCaseOpen = event.isOpen;
        this.arriving = { measured: null, computed: null };
        this.view = this.measured = this.computed = null;
        this.results = {};
        if (event.isOpen) this.notice = null;
        this.lines = [];
        break;
      case 'measured':
        this.arriving.measured = event.measured;
        break;
      case 'computed':
        this.arriving.computed = event.computed;
        break;
      case 'view': {
        const glossary = event.glossary ?? this.view;
        // What failed belonged to other data.
        if (this.measured !== this.arriving.measured) this.notice = null;
        this.measured = this.arriving.measured;
        this.computed = this.arriving.computed;
        this.view = glossary && { ...glossary, ...event.view };
        break;
      }
      case 'console': {
        const added = event.lines.map((line) => ({ ...line, number: ++this.lineCount }));
        this.lines = [...this.lines, ...added].slice(-MOST_CONSOLE_LINES);
        break;
      }
      case 'busy':
        this.isBusy = event.isBusy;
        this.isOccupied = event.isBusy && this.waitingEdits === 0;
        this.progress = null;
        break;
      case 'progress':
        // The review that runs between requests is nothing to wait for, and no answer would clear its bar.
        if (this.isBusy || this.waitingCalls > 0) this.progress = event;
        break;
      case 'historyChanged':
        this.historyVersion++;
        break;
      case 'results':
        this.results = event.results;
        break;
      case 'exit':
        this.connection = 'ended';
        break;
    }
  }
}

export const host = new Host();
