import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { bundlePath } from '../installation/locations.ts';
import type { FinishedCase } from './journal.ts';
import { failedRow } from './row.ts';

export interface CampaignWork {
  readonly commandFile: string;
  readonly allowSystem: boolean;
}

/** One thread, which runs a case at a time. If it dies, that case fails and the next gets a new thread. */
class Lane {
  private readonly work: CampaignWork;
  private worker: Worker | null = null;

  constructor(work: CampaignWork) {
    this.work = work;
  }

  async run(path: string, signal: AbortSignal): Promise<FinishedCase> {
    const worker = (this.worker ??= new Worker(bundlePath('campaign-worker.cjs'), { workerData: this.work }));
    const onExit = (status: number) => worker.emit('error', new Error(`exit status ${status}`));
    worker.once('exit', onExit).postMessage(path);
    try {
      const [finished] = (await once(worker, 'message', { signal })) as [FinishedCase];
      return finished;
    } catch (error) {
      this.end();
      return { row: failedRow(path, `The estimator ended (${(error as Error).message}).`), filesRead: [] };
    } finally {
      worker.off('exit', onExit);
    }
  }

  end(): void {
    void this.worker?.terminate();
    this.worker = null;
  }
}

/** Runs the cases, `jobs` at a time. Once `signal` aborts, those under way are dropped. */
export async function runCases(
  paths: readonly string[],
  { jobs, signal, ...work }: CampaignWork & { readonly jobs: number; readonly signal: AbortSignal },
  onFinished: (finished: FinishedCase) => void,
): Promise<void> {
  const waiting = paths.values();
  const failure = new AbortController();

  async function drive(lane: Lane): Promise<void> {
    const ended = AbortSignal.any([signal, failure.signal]);
    try {
      for (const path of waiting) {
        const finished = await lane.run(path, ended);
        if (ended.aborted) return;
        onFinished(finished);
      }
    } catch (error) {
      failure.abort();
      throw error;
    } finally {
      lane.end();
    }
  }

  await Promise.all(Array.from({ length: Math.min(jobs, paths.length) }, () => drive(new Lane(work))));
}
