/** Signals that repeat their last value: for a while, or all along because they are updated more slowly than they are recorded. */
import { formatNumber } from '../../base/numbers.ts';
import { counted } from '../../base/wording.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import { clippedSamples, repeatedSamples, staleSamples, updateInterval } from '../../signal/faults.ts';
import { medianOf, partOf, usualStep } from '../../signal/series.ts';
import {
  type Check,
  findInWindows,
  firstMoment,
  placeOf,
  remapped,
  type Suggestion,
  type UsedSignal,
  usedSignals,
} from '../check.ts';

const FEWEST_STALE = 8;
/** The share of a response's repeats that must be stale. The others may come by chance, from a coarse recorder. */
const LEAST_STALE_SHARE = 0.5;

export const checkStaleness: Check = ({ problem }) =>
  usedSignals(problem).flatMap((signal) => (signal.isResponse ? staleResponse : slowInput)(problem, signal) ?? []);

function staleResponse(problem: Problem, signal: UsedSignal): Suggestion | undefined {
  const { name, values } = signal;
  const samples = findInWindows(problem, values, staleSamples);
  const countOf = (find: typeof staleSamples) => findInWindows(problem, values, find).length;
  if (samples.length < Math.max(FEWEST_STALE, LEAST_STALE_SHARE * countOf(repeatedSamples))) return undefined;
  // A clipped signal repeats too, and has its own check.
  if (2 * countOf(clippedSamples) > samples.length) return undefined;
  return {
    kind: 'stale',
    about: name,
    standing: 'seen',
    place: placeOf(name, samples),
    message: `${name} is stale: ${counted(samples.length, 'sample')} only repeat the one before, from ${firstMoment(problem, samples)}.`,
    commands: [remapped(signal, 'fresh')],
  };
}

/** An input that moves in stairs may truly do so, so this must win its trial. */
export function slowInput(problem: Problem, signal: UsedSignal): (Suggestion & { commands: string[] }) | undefined {
  const { name, values } = signal;
  const interval = medianOf(problem.windows.map((window) => updateInterval(partOf(values, window))));
  if (!(interval > 1)) return undefined;
  const hertz = formatNumber(1 / (interval * usualStep(problem.setup.data.time)), 3);
  return {
    kind: 'stale',
    about: name,
    place: placeOf(name, findInWindows(problem, values, repeatedSamples)),
    message: `${name} is stale: it is updated only ${hertz} times a second, and repeats its last value in between.`,
    commands: [remapped(signal, 'fresh', hertz)],
  };
}
