/**
 * Shares a batch of trials among the cores. Every thread, this one too, takes the next trial that is left, so one that is
 * still starting holds nothing up. A trial's result does not depend on who performs it.
 */
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { sumOf } from '../../../src-core/linalg/vectors.ts';
import type { Model } from '../../../src-core/model/model.ts';
import { performTrial } from '../../../src-core/review/trials/perform.ts';
import type { TrialPerformer, TrialRequest, TrialResult } from '../../../src-core/review/trials/request.ts';
import { bundlePath } from '../installation/locations.ts';

/** Each thread holds two WebAssembly memories, of which Electron allows a process about 124. */
const MOST_THREADS = 12;
/** Each thread gets a copy of the data, and all the copies together hold at most this many numbers. */
const MOST_COPIED = 20_000_000;
const HEARTBEAT_MS = 20;

/** The places in a batch's `shared` array: the index of the next trial to take, and 1 once the batch is over. */
export const [NEXT, CANCELLED] = [0, 1];

export interface TrialBatch {
  readonly id: number;
  /** A model goes as its text, so that a thread can keep its compiled equations from batch to batch. */
  readonly requests: readonly (Omit<TrialRequest, 'model'> & { readonly model: Pick<Model, 'text' | 'file'> })[];
  readonly shared: Int32Array;
}

export interface TrialAnswer {
  readonly id: number;
  readonly index: number;
  /** Null after an error. The thread that asked then performs the trial itself, and so can report the error. */
  readonly result: TrialResult | null;
}

const workers = new Set<Worker>();
let lastId = 0;

function workersFor(requests: readonly TrialRequest[]): Worker[] {
  // Functions cannot be sent to another thread.
  if (!requests.every(({ model }) => 'equations' in model)) return [];
  const columns = new Set(requests.flatMap(({ data }) => [...data.signals.values()].map(({ values }) => values)));
  const numbers = sumOf([...columns].map(({ length }) => length));
  const wanted = Math.min(
    availableParallelism() - 1,
    MOST_THREADS,
    requests.length - 1,
    Math.floor(MOST_COPIED / numbers),
  );

  while (workers.size < wanted) {
    const worker = new Worker(bundlePath('trial-worker.cjs'));
    worker
      .on('error', () => undefined)
      .on('exit', () => workers.delete(worker))
      .unref();
    workers.add(worker);
  }
  return [...workers].slice(0, Math.max(wanted, 0));
}

export const performOnAllCores: TrialPerformer = async (requests, heartbeat) => {
  const helpers = workersFor(requests);
  const batch: TrialBatch = {
    id: ++lastId,
    requests: requests.map((request) => ({
      ...request,
      model: { text: request.model.text, file: request.model.file },
    })),
    shared: new Int32Array(new SharedArrayBuffer(8)),
  };
  const results = new Map<number, TrialResult | null>();
  let wake = () => {};
  const receive = ({ id, index, result }: TrialAnswer) => id === batch.id && (results.set(index, result), wake());
  for (const worker of helpers) worker.on('message', receive).postMessage(batch);
  try {
    for (let index; (index = Atomics.add(batch.shared, NEXT, 1)) < requests.length;)
      results.set(index, performTrial(requests[index], heartbeat));
    while (results.size < requests.length && helpers.every((worker) => workers.has(worker))) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, HEARTBEAT_MS);
        wake = () => (clearTimeout(timer), resolve());
      });
      heartbeat();
    }
    return requests.map((request, index) => results.get(index) ?? performTrial(request, heartbeat));
  } finally {
    Atomics.store(batch.shared, CANCELLED, 1);
    for (const worker of helpers) worker.off('message', receive).unref();
  }
};
