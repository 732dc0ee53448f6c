/** The gaps in the signals that a fit reads: which of them stop it, and the windows that avoid them. */
import { keyOf } from '../../base/names.ts';
import { counted, listed } from '../../base/wording.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { runsOf, type SampleRange } from '../../signal/series.ts';
import { countSamples, describeMoment } from '../../status/windows.ts';
import { bridged } from '../problem/columns.ts';
import type { Problem } from '../problem/problem.ts';
import type { Blocker } from '../results.ts';

const CUT = 'set window +cut';
const MOST_LISTED = 8;
/** A shorter piece between two gaps is not worth a window, whose start has to be estimated too. */
const FEWEST_SAMPLES = 10;

function inputsOf({ kernel, setup: { data } }: Problem) {
  return kernel.signals.flatMap(({ name, role, atStartOnly }) => {
    const signal = data.signals.get(keyOf(name));
    return signal && role === 'input' ? { name, atStartOnly, ...bridged(data, signal) } : [];
  });
}

export function checkGaps(problem: Problem): { blockers: Blocker[]; warnings: string[] } {
  const { windows, setup } = problem;
  const warnings: string[] = [];
  /** A logger's dropout takes many signals at once, so they are named together. */
  const namesByPlaces = new Map<string, Set<string>>();
  for (const { name, atStartOnly, gaps: all } of inputsOf(problem)) {
    const gaps = all.filter((gap) =>
      windows.some(({ first, last }) => gap.last >= first && gap.first <= (atStartOnly ? first : last)),
    );
    const long = gaps.filter(({ isShort }) => !isShort);
    if (long.length > 0) {
      const places = describeGaps(setup.data, long);
      namesByPlaces.set(places, (namesByPlaces.get(places) ?? new Set<string>()).add(name));
    } else if (gaps.length > 0) {
      warnings.push(
        `${name} has ${counted(gaps.length, 'short gap')}, bridged linearly; the first is at ${describeMoment(setup.data, gaps[0].first)}.`,
      );
    }
  }
  if (namesByPlaces.size === 0) return { blockers: [], warnings };

  const faults = [...namesByPlaces].map(
    ([places, names]) => `${listed([...names])} ${names.size > 1 ? 'are' : 'is'} missing ${places}`,
  );
  const [[name]] = namesByPlaces.values();
  const pieces = unbrokenParts(problem);
  const share = Math.round((100 * countSamples(pieces)) / countSamples(windows));
  const remedy =
    pieces.length > 0
      ? `${CUT} leaves ${counted(pieces.length, 'window')} with ${share}% of the samples`
      : 'no part of the windows has all the signals, so map other columns or use set window';
  const message = `${faults.join('; ')}. That is too long to bridge: ${remedy}.`;
  return { blockers: [{ table: 'data', name, message, ...(pieces.length > 0 && { cure: CUT }) }], warnings };
}

function describeGaps(data: TimeHistory, gaps: readonly SampleRange[]): string {
  const places = gaps
    .slice(0, MOST_LISTED)
    .map(({ first, last }) => `from ${describeMoment(data, first)} to ${describeMoment(data, last)}`);
  return listed(gaps.length > MOST_LISTED ? [...places, counted(gaps.length - MOST_LISTED, 'more time')] : places);
}

/** The parts of the windows that have every input and some response, each from where its initial state is known. */
export function unbrokenParts(problem: Problem): (SampleRange & { readonly window: number })[] {
  const { data } = problem.setup;
  const inputs = inputsOf(problem);
  const responses = problem.responses.flatMap(({ name }) => {
    const signal = data.signals.get(keyOf(name));
    return signal ? bridged(data, signal) : [];
  });
  const isIn = (sample: number) => (signal: { values: Float64Array }) => !Number.isNaN(signal.values[sample]);
  const throughout = inputs.filter(({ atStartOnly }) => !atStartOnly);
  const isUsable = (sample: number) =>
    throughout.every(isIn(sample)) && (responses.length === 0 || responses.some(isIn(sample)));
  return problem.windows.flatMap((range, window) =>
    runsOf(range, isUsable).flatMap(({ first, last }) => {
      while (first <= last && !inputs.every(isIn(first))) first++;
      const isWhole = first === range.first && last === range.last;
      return isWhole || last - first + 1 >= FEWEST_SAMPLES ? { first, last, window } : [];
    }),
  );
}
