/** A status file gives windows by the clock; the status has them from their maneuver's start. */
import { clamp } from '../../base/numbers.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import type { Window } from '../status.ts';
import { durationOf, samplesOf } from '../windows.ts';
import type { ClockSpan } from './contents.ts';

export const CLOCK_TOLERANCE = 0.001 + 1e-6;

export function clockSpanOf({ maneuver, start, end }: Window, data: TimeHistory): ClockSpan {
  const origin = data.time[data.maneuvers[maneuver - 1].first];
  return { start: origin + start, end: origin + end };
}

/** The window in the first maneuver that holds these times. */
export function windowAt(
  { start, end }: ClockSpan,
  data: TimeHistory,
  tolerance = CLOCK_TOLERANCE,
): Window | undefined {
  const { time, maneuvers } = data;
  const index = maneuvers.findIndex(
    ({ first, last }) => start >= time[first] - tolerance && end <= time[last] + tolerance,
  );
  if (index < 0) return undefined;
  const within = (clock: number) =>
    clamp(Number((clock - time[maneuvers[index].first]).toFixed(9)), 0, durationOf(data, maneuvers[index]));
  const window = { maneuver: index + 1, start: within(start), end: within(end) };
  return samplesOf(window, data) && window;
}
