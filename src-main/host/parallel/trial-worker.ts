/** A thread of the pool of trials. */
import { parentPort } from 'node:worker_threads';
import { Stopped } from '../../../src-core/base/errors.ts';
import type { Model } from '../../../src-core/model/model.ts';
import { parseModel } from '../../../src-core/model/parse.ts';
import { performTrial } from '../../../src-core/review/trials/perform.ts';
import { CANCELLED, NEXT, type TrialAnswer, type TrialBatch } from './trial-pool.ts';

const MOST_MODELS = 4;
let models: Model[] = [];

function modelOf({ text, file }: Pick<Model, 'text' | 'file'>): Model {
  const model = models.find((each) => each.text === text && each.file === file) ?? parseModel(text, file);
  models = [model, ...models.filter((each) => each !== model)].slice(0, MOST_MODELS);
  return model;
}

parentPort?.on('message', ({ id, requests, shared }: TrialBatch) => {
  const isCancelled = () => Atomics.load(shared, CANCELLED) === 1;
  const heartbeat = () => {
    if (isCancelled()) throw new Stopped();
  };
  for (let index; !isCancelled() && (index = Atomics.add(shared, NEXT, 1)) < requests.length;) {
    let result: TrialAnswer['result'] = null;
    try {
      result = performTrial({ ...requests[index], model: modelOf(requests[index].model) }, heartbeat);
    } catch {
      // The thread that asked then performs the trial itself, and reports the error.
    }
    parentPort?.postMessage({ id, index, result } satisfies TrialAnswer);
  }
});
