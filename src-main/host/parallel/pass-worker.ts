/** The other end of a PassThread. */
import { workerData } from 'node:worker_threads';
import { Stopped } from '../../../src-core/base/errors.ts';
import type { TimeHistory } from '../../../src-core/data/time-history.ts';
import { kernelFor } from '../../../src-core/dynamics/kernel-cache.ts';
import type { Problem } from '../../../src-core/estimators/problem/problem.ts';
import { sumPass } from '../../../src-core/estimators/passes/sums.ts';
import { isFailure } from '../../../src-core/least-squares/surface.ts';
import type { Model } from '../../../src-core/model/model.ts';
import { parseModel } from '../../../src-core/model/parse.ts';
import { ANSWERED, type PassAnswer, type PassOrder, type PassWorkerStart, WANTED } from './pass-thread.ts';

/** Each order brings its own samples and windows. */
const NO_DATA: TimeHistory = { time: new Float64Array(), maneuvers: [], signals: new Map(), warnings: [] };

const { port, ids } = workerData as PassWorkerStart;
let model: Model | undefined;
let problem: Problem | undefined;

function sum({ id, setup, values, withSensitivities, form, kernelData, windows }: PassOrder): PassAnswer['sums'] {
  if (setup) {
    problem = undefined;
    if (model?.text !== setup.modelText) model = parseModel(setup.modelText, setup.modelFile);
    problem = {
      ...setup.problem,
      kernelData,
      windows,
      setup: { model, status: setup.status, data: NO_DATA },
      kernel: kernelFor(model, setup.problem.configuration),
    };
  }
  const progress = (): void => {
    if (Atomics.load(ids, WANTED) !== id) throw new Stopped();
  };
  const sums =
    problem && sumPass({ problem: { ...problem, kernelData, windows }, values, withSensitivities, form, progress });
  return !sums || isFailure(sums) ? null : sums;
}

port.on('message', (order: PassOrder) => {
  let sums: PassAnswer['sums'] = null;
  try {
    sums = sum(order);
  } catch {
    // The thread that asked then does the batch itself, and reports the error.
  }
  port.postMessage({ id: order.id, sums } satisfies PassAnswer);
  Atomics.store(ids, ANSWERED, order.id);
  Atomics.notify(ids, ANSWERED);
});
