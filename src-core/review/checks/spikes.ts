import { counted } from '../../base/wording.ts';
import { MOST_WILD_SHARE } from '../../estimators/outcome.ts';
import { type Problem } from '../../estimators/problem/problem.ts';
import { findSpikes, localSize, trimmedRms } from '../../signal/robust.ts';
import { type Check, findInWindows, firstMoment, placeOf, remapped, type Suggestion, usedSignals } from '../check.ts';

/** A residual is a spike beyond this many standard deviations, both of the whole record and of its neighbours. */
const SPIKE_SIZE = 6;

export const checkSpikes: Check = ({ problem }) =>
  usedSignals(problem).flatMap((signal): Suggestion | [] => {
    const { name, values, isResponse } = signal;
    const samples = isResponse && problem.options.loss === 'robust' ? [] : findInWindows(problem, values, findSpikes);
    if (samples.length === 0) return [];
    const seen = { kind: 'spikes', message: describe(problem, name, samples), place: placeOf(name, samples) };
    // A sharp pulse of an input may be real, so removing it must win a trial.
    return isResponse
      ? { ...seen, standing: 'seen', commands: ['set loss robust'] }
      : { ...seen, about: name, commands: [remapped(signal, 'despike')], isScreened: true };
  });

/** A burst of wild samples shows only against the model. */
export const checkWildResiduals: Check = ({ problem, fitted }) =>
  (problem.options.loss === 'robust' ? [] : (fitted?.residuals ?? []))
    .flatMap((residuals, i) => {
      const limit = SPIKE_SIZE * trimmedRms(residuals);
      const samples = [...residuals.keys()].filter(
        (sample) =>
          Math.abs(residuals[sample]) > limit &&
          Math.abs(residuals[sample]) > SPIKE_SIZE * localSize(residuals, sample),
      );
      // So many are the model's fault, and not the sensor's.
      if (samples.length === 0 || samples.length > MOST_WILD_SHARE * problem.sampleCount) return [];
      const { name } = problem.responses[i];
      return {
        kind: 'spikes',
        message: describe(problem, name, samples),
        place: placeOf(name, samples),
        commands: ['set loss robust'],
      };
    })
    .slice(0, 1);

const describe = (problem: Problem, name: string, samples: readonly number[]): string =>
  `${name} has ${counted(samples.length, 'spike')}, the first at ${firstMoment(problem, samples)}.`;
