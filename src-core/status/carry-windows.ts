/** Takes a status's windows along when the same flight is read in another way. */
import { clamp } from '../base/numbers.ts';
import { isSameValue } from '../base/same-value.ts';
import type { Maneuver, TimeHistory } from '../data/time-history.ts';
import type { SampleRange } from '../signal/series.ts';
import { withWindows } from './edit.ts';
import type { Status, Window } from './status.ts';
import { durationOf, samplesOf, wholeManeuvers, windowOf } from './windows.ts';

/** More whole maneuvers than this are not carried over: the work grows with their square, and nobody chose them by hand. */
const MOST_MANEUVERS = 500;

interface Flight {
  readonly status: Status;
  readonly data: TimeHistory;
}

/** Gives the part of a stretch of the old data that lies in one maneuver of the new. */
type Placing = (samples: SampleRange) => Window | undefined;

/**
 * The new maneuvers with the same file and name as an old one. Joined files are matched by position, because they take
 * the name of their fastest part, which may have changed.
 */
function maneuversLike(from: Maneuver, old: TimeHistory, data: TimeHistory): Maneuver[] {
  const filesOf = ({ maneuvers }: TimeHistory) => [...new Set(maneuvers.map(({ file }) => file))];
  const files = filesOf(data);
  const file = files.includes(from.file) ? from.file : files[filesOf(old).indexOf(from.file)];
  return data.maneuvers.filter((each) => each.file === file && each.name === from.name);
}

/** A maneuver with as many samples as before is matched sample by sample, since its clock may be what has changed. Others by the clock. */
function placings(old: TimeHistory, from: Maneuver, data: TimeHistory): Placing[] {
  const [siblings, candidates] = [old, data].map((each) => maneuversLike(from, old, each));
  const twin = siblings.length === candidates.length ? candidates[siblings.indexOf(from)] : undefined;
  if (twin && twin.last - twin.first === from.last - from.first) {
    const shift = twin.first - from.first;
    return [({ first, last }) => windowOf(data, { first: first + shift, last: last + shift })];
  }
  return candidates.map((to) => ({ first, last }) => {
    const [origin, duration] = [data.time[to.first], durationOf(data, to)];
    const within = (sample: number) => clamp(Number((old.time[sample] - origin).toFixed(6)), 0, duration);
    // A whole maneuver stays whole, however it has grown.
    const isWhole = first === from.first && last === from.last && within(first) < within(last);
    const window = {
      maneuver: data.maneuvers.indexOf(to) + 1,
      start: isWhole ? 0 : within(first),
      end: isWhole ? duration : within(last),
    };
    return window.start < window.end && samplesOf(window, data) ? window : undefined;
  });
}

/** `next` is as a plain read leaves it. A maneuver that is new keeps its whole window, and one that is gone takes its windows along. */
export function carriedOver(before: Flight, next: Flight): { status: Status; lost: number } {
  const { status, data } = next;
  if (before.status.windows.length > MOST_MANEUVERS && isSameValue(before.status.windows, wholeManeuvers(before.data)))
    return { status, lost: 0 };
  const ways = before.data.maneuvers.map((maneuver) => placings(before.data, maneuver, data));
  const placed = (maneuver: number, samples: SampleRange | undefined) =>
    samples ? ways[maneuver - 1].flatMap((place) => place(samples) ?? []) : [];
  const heirs = before.data.maneuvers.map((each, i) => placed(i + 1, each).map(({ maneuver }) => maneuver));
  const moved = before.status.windows.map((window) => placed(window.maneuver, samplesOf(window, before.data)));
  const found = [
    ...moved.flatMap((windows, old) => windows.map((window) => ({ window, old }))),
    ...status.windows.filter(({ maneuver }) => !heirs.flat().includes(maneuver)).map((window) => ({ window, old: -1 })),
  ].filter(({ window }, i, all) => all.findIndex((other) => isSameValue(other.window, window)) === i);
  const lost = moved.filter(
    (windows, i) => windows.length === 0 && ways[before.status.windows[i].maneuver - 1].length > 0,
  ).length;
  if (found.length === 0) return { status, lost };
  found.sort((a, b) => a.window.maneuver - b.window.maneuver);
  const constants = status.constants.map((constant, i) => ({
    ...constant,
    byManeuver: before.status.constants[i].byManeuver.flatMap(({ maneuver, value }) =>
      heirs[maneuver - 1].map((heir) => ({ maneuver: heir, value })),
    ),
  }));
  const own = { ...status, constants, parameters: before.status.parameters };
  return {
    status: withWindows(
      own,
      found.map(({ window }) => window),
      (index) => found[index].old,
    ),
    lost,
  };
}
