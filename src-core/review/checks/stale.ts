import { counted } from '../../base/wording.ts';
import { clippedSamples, repeatedSamples, staleSamples } from '../../signal/faults.ts';
import { type Check, findInWindows, firstMoment, placeOf, remapped, usedSignals } from '../check.ts';

const FEWEST_STALE = 8;
/** Of all repeats. The rest may come by chance, of a coarse recorder. */
const LEAST_STALE_SHARE = 0.5;

export const checkStaleness: Check = ({ problem }) =>
  usedSignals(problem).flatMap((signal) => {
    const { name, values, isResponse } = signal;
    const samples = findInWindows(problem, values, staleSamples);
    if (
      samples.length < FEWEST_STALE ||
      samples.length < LEAST_STALE_SHARE * findInWindows(problem, values, repeatedSamples).length
    )
      return [];
    const isClipped = 2 * findInWindows(problem, values, clippedSamples).length > samples.length;
    const wouldBridge = samples.filter((sample) => values[sample] !== values[sample + 1]).length > samples.length / 10;
    if (isResponse ? isClipped : !wouldBridge) return [];
    return {
      // An input that moves in stairs may truly do so.
      kind: 'stale',
      about: name,
      standing: isResponse ? 'seen' : undefined,
      place: placeOf(name, samples),
      message: `${name} is stale: ${counted(samples.length, 'sample')} only repeat the one before, from ${firstMoment(problem, samples)}.`,
      commands: [remapped(signal, 'fresh')],
    };
  });
