/** A thread that sums its share of the windows in each pass of a long fit. */
import { workerData } from 'node:worker_threads';
import { Stopped } from '../../src-core/errors.ts';
import { buildProblem, type Problem } from '../../src-core/estimate/problem.ts';
import { sumPass } from '../../src-core/estimate/sums.ts';
import type { Model } from '../../src-core/model/model.ts';
import { parseModel } from '../../src-core/model/parse.ts';
import { ANSWERED, type PassAnswer, type PassOrder, type PassWorkerStart, WANTED } from './window-pool.ts';

const { port, ids } = workerData as PassWorkerStart;
let model: Model | undefined;
let problem: Problem | undefined;

function sum({ id, setup, values, withSensitivities, share }: PassOrder): PassAnswer['sums'] {
  if (setup) {
    problem = undefined;
    if (model?.text !== setup.modelText) model = parseModel(setup.modelText, setup.modelFile);
    problem = buildProblem({ model, status: setup.status, data: setup.data });
  }
  const progress = (): void => {
    if (Atomics.load(ids, WANTED) !== id) throw new Stopped();
  };
  return problem ? sumPass({ problem, values, withSensitivities, progress }, problem.windows.slice(...share)) : null;
}

port.on('message', (order: PassOrder) => {
  let sums: PassAnswer['sums'] = null;
  try {
    sums = sum(order);
  } catch {
    // The thread that asked does the share itself, and so meets the same fault where it can be reported.
  }
  port.postMessage({ id: order.id, sums } satisfies PassAnswer);
  Atomics.store(ids, ANSWERED, order.id);
  Atomics.notify(ids, ANSWERED);
});
