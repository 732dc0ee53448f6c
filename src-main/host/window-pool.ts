/** Shares a long pass's windows among the cores. The fit is synchronous, so the answers are awaited through memory. */
import type { MessagePort, Worker } from 'node:worker_threads';
import type { TimeHistory } from '../../src-core/data/time-history.ts';
import { isFailure } from '../../src-core/minimizers/surface.ts';
import type { Pass, PassFailure } from '../../src-core/estimate/pass.ts';
import type { Problem } from '../../src-core/estimate/problem.ts';
import { addSums, type Summer, sumPass, type Sums } from '../../src-core/estimate/sums.ts';
import { keyOf } from '../../src-core/names.ts';
import type { Status } from '../../src-core/status/status.ts';
import { bundlePath } from './locations.ts';

export interface PassOrder extends Pick<Pass, 'values' | 'withSensitivities'> {
  readonly id: number;
  /** Only when it differs from that of the last order. */
  readonly setup: { modelFile: string; modelText: string; status: Status; data: TimeHistory } | null;
  /** The first window, and the one after the last. */
  readonly share: readonly [number, number];
}

export interface PassAnswer {
  readonly id: number;
  /** Null if the thread could not do it. */
  readonly sums: Sums | PassFailure | null;
}

export interface PassWorkerStart {
  readonly port: MessagePort;
  /** The id of the order that is still wanted, and of the last that was answered. */
  readonly ids: Int32Array;
}

export const [WANTED, ANSWERED] = [0, 1];

/** Samples times columns of sensitivities. A smaller fit is over before another thread has started. */
const LEAST_WORK = 2e6;
const MOST_THREADS = 16;
const POLL_MS = 20;

class Helper {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly ids = new Int32Array(new SharedArrayBuffer(8));
  private problem: WeakRef<Problem> | undefined;
  private lastId = 0;

  constructor() {
    const { MessageChannel, Worker } = process.getBuiltinModule('node:worker_threads');
    const { port1, port2 } = new MessageChannel();
    const workerData: PassWorkerStart = { port: port2, ids: this.ids };
    this.port = port1;
    this.worker = new Worker(bundlePath('pass-worker.cjs'), { workerData, transferList: [port2], execArgv: [] });
    // A thread that dies never answers, and its share is then done here.
    this.worker.on('error', () => undefined).unref();
  }

  order({ problem, values, withSensitivities }: Pass, share: PassOrder['share']): void {
    const { model, status } = problem.setup;
    const setup =
      this.problem?.deref() === problem
        ? null
        : { modelFile: model.file, modelText: model.text, status, data: sharedData(problem) };
    this.problem = new WeakRef(problem);
    Atomics.store(this.ids, WANTED, ++this.lastId);
    this.port.postMessage({ id: this.lastId, setup, values, withSensitivities, share } satisfies PassOrder);
  }

  cancel(): void {
    Atomics.store(this.ids, WANTED, 0);
  }

  answer(deadline: number, whileWaiting: () => void): PassAnswer['sums'] {
    const { receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
    for (;;) {
      const answered = Atomics.load(this.ids, ANSWERED);
      const answer = receiveMessageOnPort(this.port)?.message as PassAnswer | undefined;
      if (answer?.id === this.lastId) return answer.sums;
      if (performance.now() > deadline) return null;
      whileWaiting();
      if (!answer) Atomics.wait(this.ids, ANSWERED, answered, POLL_MS);
    }
  }
}

let helpers: Helper[] = [];

export const sumOnAllCores: Summer = (pass) => {
  const { windows, sampleCount, unknowns, setup } = pass.problem;
  if (windows.length < 2 || sampleCount * (unknowns.length + 4) < LEAST_WORK || !('equations' in setup.model))
    return sumPass(pass);
  const shares = evenShares(
    pass.problem,
    Math.min(process.getBuiltinModule('node:os').availableParallelism(), MOST_THREADS),
  );
  const [own, ...others] = shares;
  helpers = [...helpers, ...others.slice(helpers.length).map(() => new Helper())];
  others.forEach((share, i) => helpers[i].order(pass, share));
  try {
    const began = performance.now();
    let total = sumPass(pass, windows.slice(...own));
    const deadline =
      performance.now() +
      1000 +
      (4 * shares.length * (performance.now() - began) * sampleCount) / samplesIn(pass.problem, own);
    for (const [i, share] of others.entries()) {
      if (isFailure(total)) break;
      const sums = helpers[i].answer(deadline, () => pass.progress(1)) ?? sumPass(pass, windows.slice(...share));
      total = isFailure(sums) ? sums : addSums(total, sums);
    }
    return total;
  } finally {
    for (const helper of helpers) helper.cancel();
  }
};

const samplesIn = ({ windows }: Problem, share: PassOrder['share']): number =>
  windows.slice(...share).reduce((sum, { first, last }) => sum + last - first + 1, 0);

/** Runs of windows with about as many samples each. They depend on nothing but the count, so results repeat exactly. */
function evenShares({ windows, sampleCount }: Problem, most: number): [number, number][] {
  const shares = new Map<number, [number, number]>();
  let before = 0;
  windows.forEach(({ first, last }, i) => {
    const owner = Math.floor(((before + (last - first + 1) / 2) / sampleCount) * most);
    shares.set(owner, [shares.get(owner)?.[0] ?? i, i + 1]);
    before += last - first + 1;
  });
  return [...shares.values()];
}

const sharedCopies = new WeakMap<Float64Array, Float64Array>();

function shared(values: Float64Array): Float64Array {
  if (values.buffer instanceof SharedArrayBuffer) return values;
  let copy = sharedCopies.get(values);
  if (!copy) {
    sharedCopies.set(values, (copy = new Float64Array(new SharedArrayBuffer(values.byteLength))));
    copy.set(values);
  }
  return copy;
}

/** The signals that the equations read, in memory that all the threads see. */
function sharedData({ setup: { data }, kernel }: Problem): TimeHistory {
  const used = [...data.signals].filter(([key]) => kernel.signals.some(({ name }) => keyOf(name) === key));
  return {
    ...data,
    time: shared(data.time),
    signals: new Map(used.map(([key, signal]) => [key, { ...signal, values: shared(signal.values) }])),
  };
}
