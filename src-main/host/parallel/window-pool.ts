/** Shares a long pass's windows among the cores, a batch for each at a time. */
import { availableParallelism } from 'node:os';
import type { PassFailure } from '../../../src-core/estimators/passes/failures.ts';
import type { Problem, ProblemWindow } from '../../../src-core/estimators/problem/problem.ts';
import {
  addSums,
  type PassRunner,
  type SummingPass,
  sumPass,
  type Sums,
} from '../../../src-core/estimators/passes/sums.ts';
import { isFailure } from '../../../src-core/least-squares/surface.ts';
import { countSamples } from '../../../src-core/status/windows.ts';
import { PassThread } from './pass-thread.ts';

type Batch = readonly ProblemWindow[];

/**
 * A pass is shared from this many samples times columns of sensitivities. A smaller fit is over before another thread
 * has started.
 */
const LEAST_WORK = 2e6;
const BATCH_SAMPLES = 50_000;
const MOST_THREADS = 16;

const threads: PassThread[] = [];

export const sumOnAllCores: PassRunner = (pass) => {
  const { windows, sampleCount, unknowns, setup, tuning } = pass.problem;
  const isWorthSharing = windows.length > 1 && sampleCount * (unknowns.length + 4) >= LEAST_WORK;
  // A mesh counts samples from the start of the data, which another thread does not get.
  if (!isWorthSharing || tuning.steps.meshes || !('equations' in setup.model)) return sumPass(pass);
  const cores = Math.min(availableParallelism(), MOST_THREADS);
  const batches = evenBatches(pass.problem, cores * Math.ceil(sampleCount / cores / BATCH_SAMPLES));
  const roundFrom = (first: number) => {
    const progress = (fraction: number) => pass.progress(Math.min((first + fraction * cores) / batches.length, 1));
    return sumRound({ ...pass, progress }, batches.slice(first, first + cores));
  };
  try {
    let total = roundFrom(0);
    for (let first = cores; first < batches.length && !isFailure(total); first += cores)
      total = added(pass, total, roundFrom(first));
    return total;
  } finally {
    for (const thread of threads) thread.cancel();
  }
};

function sumRound(pass: SummingPass, [own, ...others]: readonly Batch[]): Sums | PassFailure {
  others.forEach((batch, i) => (threads[i] ??= new PassThread()).order(pass, batch));
  const began = performance.now();
  let total = sumPass(pass, own);
  const msPerSample = (performance.now() - began) / countSamples(own);
  for (const [i, batch] of others.entries()) {
    if (isFailure(total)) break;
    // A thread is taken for dead after two seconds to start, and ten times what its batch would have taken here.
    const answer = threads[i].answer(performance.now() + 2000 + 10 * msPerSample * countSamples(batch), () =>
      pass.progress(1),
    );
    if (!answer) {
      threads[i].end();
      threads[i] = new PassThread();
    }
    total = added(pass, total, answer?.sums ?? sumPass(pass, batch));
  }
  return total;
}

const added = ({ form }: SummingPass, total: Sums, more: Sums | PassFailure) =>
  isFailure(more) ? more : addSums(form, total, more);

/** Runs of windows with about as many samples each. They do not depend on timing, so results repeat exactly. */
function evenBatches({ windows, sampleCount }: Problem, most: number): Batch[] {
  const batches: ProblemWindow[][] = Array.from({ length: most }, () => []);
  let before = 0;
  for (const window of windows) {
    const length = countSamples([window]);
    batches[Math.floor(((before + length / 2) / sampleCount) * most)].push(window);
    before += length;
  }
  return batches.filter((batch) => batch.length > 0);
}
