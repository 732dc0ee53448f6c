import { Worker } from 'node:worker_threads';
import { Stopped, UserError } from '../../../src-core/base/errors.ts';
import { errorOfReply } from '../../../src-core/protocol/client.ts';
import type { CaseApi, HostEvent, HostMessage } from '../../../src-core/protocol/messages.ts';
import type { Session } from '../../../src-core/session/session.ts';
import type { Snapshot } from '../../../src-core/session/snapshot.ts';
import { bundlePath } from '../installation/locations.ts';

interface CaseSettings {
  readonly path: string;
  readonly usage: 'window' | 'terminal';
  readonly allowSystem: boolean;
  /** Whether each fit is reviewed, in the time between requests. */
  readonly reviewsWhenIdle?: boolean;
}

export interface WorkerStart extends CaseSettings {
  /** Shared memory, because a thread that is busy with a fit reads no messages. */
  readonly stopFlag: Int32Array;
  /** Set while a request is on its way. */
  readonly requestFlag: Int32Array;
  readonly resume: Snapshot | undefined;
  readonly ownerId: string;
}

/** The first reply says whether the case opened. */
export type WorkerMessage = HostMessage | { readonly snapshot: Snapshot };

export type ThreadApi = CaseApi & Pick<Session, 'complete' | 'close'>;

/** How long a thread may ignore Stop before a second Stop, or closing, ends it by force. */
const STOP_PATIENCE_MS = 2000;

/** An open case in a thread of its own. Requests wait their turn. A thread that dies is replaced, with its status. */
export class CaseThread {
  private readonly settings: CaseSettings;
  private readonly emit: (event: HostEvent) => void;
  private readonly stopFlag = new Int32Array(new SharedArrayBuffer(4));
  private readonly requestFlag = new Int32Array(new SharedArrayBuffer(4));
  /** Shared by the threads, so that each takes over the draft of the last. */
  private readonly ownerId = crypto.randomUUID();
  private worker: Worker | null = null;
  private snapshot: Snapshot | undefined;
  private isClosing = false;
  /** Settles when every request so far has been answered. */
  private queue: Promise<unknown> = Promise.resolve();
  private awaited: { resolve(result: unknown): void; reject(error: Error): void } | null = null;
  /** Oldest first: Stop is meant for the first of them, even if it still waits behind a quick request. The others are dropped. */
  private readonly unfinishedCommands: { stoppedAt: number | null; isDropped: boolean }[] = [];
  private runningCommand: object | null = null;

  constructor(settings: CaseSettings, emit: (event: HostEvent) => void) {
    this.settings = settings;
    this.emit = emit;
  }

  /** Gives the fault in a file that the case reads as it opens, if there was one. */
  open(): Promise<string | null> {
    return this.enqueue(() => this.startWorker());
  }

  call<Method extends keyof ThreadApi>(
    method: Method,
    ...args: Parameters<ThreadApi[Method]>
  ): Promise<ReturnType<ThreadApi[Method]>> {
    const command = method === 'command' || method === 'gesture' ? { stoppedAt: null, isDropped: false } : null;
    if (command) this.unfinishedCommands.push(command);
    return this.enqueue(async () => {
      try {
        if (this.isClosing && method !== 'close') throw new UserError('The case has been closed.');
        if (command?.isDropped) throw this.dropped([args[0] as string | string[]].flat());
        if (!this.worker) await this.startWorker();
        this.runningCommand = command;
        Atomics.store(this.stopFlag, 0, command?.stoppedAt ? 1 : 0);
        Atomics.store(this.requestFlag, 0, 1);
        this.worker?.postMessage({ id: 0, method, args });
        return await this.nextReply<ReturnType<ThreadApi[Method]>>();
      } finally {
        this.runningCommand = null;
        if (command) this.unfinishedCommands.shift();
      }
    });
  }

  stop(): void {
    Atomics.store(this.stopFlag, 0, 1);
    for (const waiting of this.unfinishedCommands.slice(1)) waiting.isDropped = true;
    const command = this.unfinishedCommands.at(0);
    if (!command) return;
    command.stoppedAt ??= Date.now();
    if (command === this.runningCommand && Date.now() - command.stoppedAt > STOP_PATIENCE_MS) {
      this.replaceWorker('it did not answer Stop');
    }
  }

  /** Stops what is running, lets the session put its work away, and ends the thread. It never rejects. */
  async close(): Promise<void> {
    this.isClosing = true;
    Atomics.store(this.stopFlag, 0, 1);
    const impatience = setTimeout(() => this.endWorker('The case has been closed.'), STOP_PATIENCE_MS);
    await this.queue;
    clearTimeout(impatience);
    if (this.worker) await this.call('close').catch(() => {});
    this.endWorker('The case has been closed.');
  }

  private dropped(lines: readonly string[]): Stopped {
    this.emit({ type: 'console', lines: [{ kind: 'warning', text: `Not run, because of Stop: ${lines.join('; ')}` }] });
    return new Stopped();
  }

  private enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private nextReply<Result>(): Promise<Result> {
    return new Promise((resolve, reject) => (this.awaited = { resolve, reject }));
  }

  private async startWorker(): Promise<string | null> {
    Atomics.store(this.stopFlag, 0, 0);
    const { settings, stopFlag, requestFlag, ownerId, snapshot: resume } = this;
    const workerData: WorkerStart = { ...settings, stopFlag, requestFlag, ownerId, resume };
    const worker = new Worker(bundlePath('case-worker.cjs'), { workerData });
    this.worker = worker;
    let isOpen = false;
    const onDeath = (cause: string) => {
      if (worker !== this.worker) return;
      // A thread that dies while opening the case is not replaced, since the next would die the same way.
      if (isOpen) this.replaceWorker(cause);
      else this.endWorker(`The estimator ended while opening ${this.settings.path} (${cause}).`);
    };
    worker.on('message', (message: WorkerMessage) => worker === this.worker && this.receive(message));
    worker.on('error', (error: unknown) => onDeath(error instanceof Error ? error.message : String(error)));
    worker.on('exit', (status) => onDeath(`exit status ${status}`));
    try {
      const startupError = await this.nextReply<string | null>();
      isOpen = true;
      return startupError;
    } finally {
      if (!isOpen) this.endWorker('The case did not open.');
    }
  }

  private receive(message: WorkerMessage): void {
    if ('event' in message) return this.emit(message.event);
    if ('snapshot' in message) return void (this.snapshot = message.snapshot);
    if ('error' in message.reply) this.awaited?.reject(errorOfReply(message.reply));
    else this.awaited?.resolve(message.reply.result);
  }

  private endWorker(reason: string): void {
    void this.worker?.terminate();
    this.worker = null;
    this.awaited?.reject(new UserError(reason));
  }

  private replaceWorker(cause: string): void {
    const message = `The estimator ended (${cause}). It restarts with the status as it last stood.`;
    this.endWorker(message);
    if (this.isClosing) return;
    const report = (text: string) => this.emit({ type: 'console', lines: [{ kind: 'error', text }] });
    report(message);
    // If this fails, the snapshot is still here and the next request tries again.
    this.enqueue(async () => (this.worker || this.isClosing ? null : this.startWorker())).catch((error: Error) =>
      report(error.message),
    );
  }
}
