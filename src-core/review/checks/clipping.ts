import { counted, listed } from '../../base/wording.ts';
import { clippedSamples, repeatedSamples } from '../../signal/faults.ts';
import { quantityOf } from '../../status/quantities.ts';
import { type Check, findInWindows, firstMoment, placeOf, remapped, usedSignals } from '../check.ts';

/**
 * Finds responses that stay on their highest or lowest value. Inputs are skipped, since a control may rest on its stop.
 * So is a response that repeats mostly at other values, as a simulation with no noise does.
 */
export const checkClipping: Check = ({ problem }) =>
  usedSignals(problem).flatMap((signal) => {
    const { name, values, isResponse } = signal;
    const samples = isResponse ? findInWindows(problem, values, clippedSamples) : [];
    if (samples.length === 0 || 2 * samples.length < findInWindows(problem, values, repeatedSamples).length) return [];
    const { responses } = problem;
    const limits = [...new Set(samples.map((sample) => quantityOf(responses, name, values[sample], 4)))];
    return {
      kind: 'clipping',
      about: name,
      standing: 'seen',
      place: placeOf(name, samples),
      message: `${name} is clipped: it stays at ${listed(limits, 'or', 4)} for ${counted(samples.length, 'sample')}, from ${firstMoment(problem, samples)}.`,
      commands: [remapped(signal, 'unclipped')],
    };
  });
