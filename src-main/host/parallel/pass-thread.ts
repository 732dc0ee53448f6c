/** A thread that sums a batch of windows. A fit is synchronous, so its answer is awaited through shared memory. */
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { KernelData } from '../../../src-core/dynamics/kernel.ts';
import type { Problem, ProblemWindow } from '../../../src-core/estimators/problem/problem.ts';
import type { SummingPass, Sums } from '../../../src-core/estimators/passes/sums.ts';
import type { SampleRange } from '../../../src-core/signal/series.ts';
import type { Status } from '../../../src-core/status/status.ts';
import { bundlePath } from '../installation/locations.ts';

export interface PassOrder extends Pick<SummingPass, 'values' | 'withSensitivities' | 'form'> {
  readonly id: number;
  /** Only when it differs from that of the last order. */
  readonly setup: {
    modelFile: string;
    modelText: string;
    status: Status;
    problem: PlainPart;
  } | null;
  /** The batch's own samples, from which its windows count. */
  readonly kernelData: KernelData;
  readonly windows: readonly ProblemWindow[];
}

export interface PassAnswer {
  readonly id: number;
  /** Null after any failure. The thread that asked then does the batch itself, and can say what went wrong. */
  readonly sums: Sums | null;
}

export interface PassWorkerStart {
  readonly port: MessagePort;
  /** The id of the order that is still wanted, and of the last that was answered. */
  readonly ids: Int32Array;
}

export const [WANTED, ANSWERED] = [0, 1];

const POLL_MS = 20;

const UNSENT = ['setup', 'kernel', 'kernelData', 'windows'] as const;

/** What can be sent to another thread, and is the same for every batch. */
type PlainPart = Omit<Problem, (typeof UNSENT)[number]>;

const plainPartOf = (problem: Problem) =>
  Object.fromEntries(Object.entries(problem).filter(([key]) => !UNSENT.some((name) => name === key))) as PlainPart;

export class PassThread {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly ids = new Int32Array(new SharedArrayBuffer(8));
  private problem: WeakRef<Problem> | undefined;
  private lastId = 0;
  /** Used again for every batch, so that sharing takes no memory in proportion to the data. */
  private buffer = new SharedArrayBuffer(0);
  private copied: SampleRange | undefined;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    const workerData: PassWorkerStart = { port: port2, ids: this.ids };
    this.port = port1;
    this.worker = new Worker(bundlePath('pass-worker.cjs'), { workerData, transferList: [port2], execArgv: [] });
    // A thread that dies never answers, which the deadline covers.
    this.worker.on('error', () => undefined).unref();
  }

  order({ problem, values, withSensitivities, form }: SummingPass, batch: readonly ProblemWindow[]): void {
    const { model, status } = problem.setup;
    const setup =
      this.problem?.deref() === problem
        ? null
        : { modelFile: model.file, modelText: model.text, status, problem: plainPartOf(problem) };
    if (setup) [this.problem, this.copied] = [new WeakRef(problem), undefined];
    const ranges = batch.map((window) => (problem.kernel.readsOutsideWindows ? window.maneuver : window));
    const span = ranges.reduce((a, b) => ({ first: Math.min(a.first, b.first), last: Math.max(a.last, b.last) }));
    const moved = ({ first, last }: SampleRange) => ({ first: first - span.first, last: last - span.first });
    const windows = batch.map((window, i) => ({ ...window, ...moved(window), maneuver: moved(ranges[i]) }));
    const kernelData = this.share(problem.kernelData, span);
    Atomics.store(this.ids, WANTED, ++this.lastId);
    this.port.postMessage({
      id: this.lastId,
      setup,
      values,
      withSensitivities,
      form,
      kernelData,
      windows,
    } satisfies PassOrder);
  }

  end(): void {
    void this.worker.terminate();
  }

  cancel(): void {
    Atomics.store(this.ids, WANTED, 0);
  }

  /** Undefined if there is none by the deadline. */
  answer(deadline: number, whileWaiting: () => void): PassAnswer | undefined {
    for (;;) {
      const answered = Atomics.load(this.ids, ANSWERED);
      const answer = receiveMessageOnPort(this.port)?.message as PassAnswer | undefined;
      if (answer?.id === this.lastId) return answer;
      if (performance.now() > deadline) return undefined;
      whileWaiting();
      if (!answer) Atomics.wait(this.ids, ANSWERED, answered, POLL_MS);
    }
  }

  private share({ time, columns, limits }: KernelData, { first, last }: SampleRange): KernelData {
    const length = last - first + 1;
    const bytes = length * Float64Array.BYTES_PER_ELEMENT;
    const isCopied = this.copied?.first === first && this.copied.last === last;
    if (this.buffer.byteLength < bytes * (columns.length + 1))
      this.buffer = new SharedArrayBuffer(bytes * (columns.length + 1));
    const [sharedTime, ...sharedColumns] = [time, ...columns].map((values, i) => {
      const copy = new Float64Array(this.buffer, i * bytes, length);
      if (!isCopied) copy.set(values.subarray(first, last + 1));
      return copy;
    });
    this.copied = { first, last };
    return { time: sharedTime, columns: sharedColumns, limits };
  }
}
