/** What would let a fit converge to a wrong answer without a word. None of these stops it. */
import { indexOfName, keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { counted, listed } from '../../base/wording.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { usualStep } from '../../signal/series.ts';
import { strayHeldInputs } from '../../status/hold.ts';
import { describeMoment } from '../../status/windows.ts';
import type { Problem } from '../problem/problem.ts';
import { skewedBy } from '../problem/roles.ts';

/** A step this many times the usual one (the upper quartile) is a hole, and not uneven sampling. */
const HOLE = 4;

export const cautionsFor = (problem: Problem): string[] => [
  ...warnOfOverlap(problem),
  ...warnOfHoles(problem),
  ...warnOfFloatingClock(problem),
  ...warnOfStrayHolds(problem),
];

function warnOfOverlap({ windows }: Problem): string[] {
  const inOrder = windows.toSorted((a, b) => a.first - b.first);
  // Windows that only touch share one sample, which does no harm.
  const overlap = inOrder.some(({ first }, i) => i > 0 && first < inOrder[i - 1].last);
  return overlap ? ['Windows overlap: their common samples count twice, so the bounds are too small.'] : [];
}

const knownHoles = new WeakMap<TimeHistory, { usual: number; starts: number[] }>();

function holesIn(data: TimeHistory): { usual: number; starts: number[] } {
  const known = knownHoles.get(data);
  if (known) return known;
  const holes = { usual: usualStep(data.time, 0.75), starts: [] as number[] };
  for (const { first, last } of data.maneuvers) {
    for (let i = first; i < last; i++) if (data.time[i + 1] - data.time[i] > HOLE * holes.usual) holes.starts.push(i);
  }
  knownHoles.set(data, holes);
  return holes;
}

function warnOfHoles({ states, windows, kernel, setup: { data } }: Problem): string[] {
  const hasInputs = kernel.signals.some(({ role, atStartOnly }) => role === 'input' && !atStartOnly);
  if (states.length === 0 || !hasInputs) return [];
  const { usual, starts } = holesIn(data);
  const inside = starts.filter((start) => windows.some(({ first, last }) => start >= first && start < last));
  if (inside.length === 0) return [];
  const lengthOf = (start: number) => data.time[start + 1] - data.time[start];
  const longest = inside.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  return [
    `The samples in the windows have ${counted(inside.length, 'hole')}, up to ${formatNumber(lengthOf(longest), 3)} s long at ${describeMoment(data, longest)}. ` +
      `Nothing is known of the inputs in a hole, which can spoil the estimates: set gap ${formatNumber(HOLE * usual, 2)} starts afresh after each.`,
  ];
}

function warnOfFloatingClock({ responses, unknowns, freeSkews, kernel, setup }: Problem): string[] {
  if (responses.length === 0 || freeSkews.length < responses.length) return [];
  const controls = setup.model.outline.controls.filter(({ name }) => indexOfName(kernel.signals, name) >= 0);
  const isSkewed = ({ name }: { name: string }) =>
    unknowns.some(({ parameter }) => keyOf(skewedBy(setup, parameter.name) ?? '') === keyOf(name));
  if (controls.length === 0 || !controls.every(isSkewed)) return [];
  return [
    'Every control and response has a free time skew, and only their differences are determined, whatever the bounds say: fix one of them.',
  ];
}

function warnOfStrayHolds({ options, setup }: Problem): string[] {
  const strays = strayHeldInputs(options.hold, setup.model.outline);
  return strays.length > 0
    ? [`hold names ${listed(strays)}, which this model does not have as an input: use set hold NAMES, all or none.`]
    : [];
}
