import type { TimeHistory } from '../data/time-history.ts';
import type { SampleRange } from '../signal/series.ts';
import type { Window } from './status.ts';

/** Half of the millisecond to which a status file gives times, and a little for rounding. */
const TIME_TOLERANCE = 0.0005 + 1e-6;

export const durationOf = (data: TimeHistory, { first, last }: SampleRange): number =>
  data.time[last] - data.time[first];

export const wholeManeuvers = (data: TimeHistory): Window[] =>
  data.maneuvers.map((maneuver, i) => ({ maneuver: i + 1, start: 0, end: durationOf(data, maneuver) }));

/** A window's samples, both ends included; undefined if it holds none or reaches outside its maneuver. */
export function samplesOf(window: Window, data: TimeHistory): SampleRange | undefined {
  const maneuver = data.maneuvers[window.maneuver - 1];
  if (!maneuver || window.start < -2 * TIME_TOLERANCE || window.end > durationOf(data, maneuver) + 2 * TIME_TOLERANCE) {
    return undefined;
  }
  const timeOf = (sample: number) => data.time[sample] - data.time[maneuver.first];
  const toleranceBefore = (sample: number) =>
    sample > maneuver.first && sample <= maneuver.last
      ? Math.min(TIME_TOLERANCE, (timeOf(sample) - timeOf(sample - 1)) / 2)
      : 2 * TIME_TOLERANCE;
  const first = firstWhere(maneuver, (sample) => timeOf(sample) + toleranceBefore(sample + 1) >= window.start);
  const last = firstWhere(maneuver, (sample) => timeOf(sample) - toleranceBefore(sample) > window.end) - 1;
  return first <= last ? { first, last } : undefined;
}

/** The samples of each window that holds any. */
export const samplesOfEach = (windows: readonly Window[], data: TimeHistory | null): SampleRange[] =>
  windows.flatMap((window) => (data && samplesOf(window, data)) ?? []);

export const countSamples = (ranges: readonly SampleRange[]): number =>
  ranges.reduce((sum, { first, last }) => sum + last - first + 1, 0);

/** Bisection; one past the range if the condition never holds. */
function firstWhere({ first, last }: SampleRange, holds: (sample: number) => boolean): number {
  let [low, high] = [first, last + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A sample's time as a window would give it: the maneuver, from 1, and seconds from its start. */
export function momentOf(data: TimeHistory, sample: number): { maneuver: number; time: number } {
  const index = data.maneuvers.findIndex(({ last }) => sample <= last);
  return { maneuver: index + 1, time: Number((data.time[sample] - data.time[data.maneuvers[index].first]).toFixed(6)) };
}

export function describeMoment(data: TimeHistory, sample: number): string {
  const { maneuver, time } = momentOf(data, sample);
  return `time ${time} s${data.maneuvers.length > 1 ? ` in maneuver ${maneuver}` : ''}`;
}

/** Leaves out what is missing; NaN if all is. */
export function meanOver(values: Float64Array, ranges: readonly SampleRange[]): number {
  let [sum, count] = [0, 0];
  for (const { first, last } of ranges) {
    for (let i = first; i <= last; i++) {
      if (Number.isNaN(values[i])) continue;
      sum += values[i];
      count++;
    }
  }
  return sum / count;
}

/** The window that holds these samples of one maneuver. */
export function windowOf(data: TimeHistory, { first, last }: SampleRange): Window {
  const { maneuver, time } = momentOf(data, first);
  return { maneuver, start: time, end: momentOf(data, last).time };
}

/** The commands that make these the only windows. */
export const windowCommands = (data: TimeHistory, ranges: readonly SampleRange[]): string[] =>
  ranges.map((range, i) => {
    const { maneuver, start, end } = windowOf(data, range);
    return `set window ${i > 0 ? `${i + 1} ` : ''}${data.maneuvers.length > 1 ? `man ${maneuver} ` : ''}time ${start} ${end}`;
  });
