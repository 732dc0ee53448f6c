import { nearestSample, spanOf, type TimeAxis } from '../../src-core/charts/time-axis.ts';
import type { SampleRange } from '../../src-core/signal/series.ts';

/** The samples between two positions, kept inside the maneuver where the drag began. Null if they are too few. */
export function samplesBetween(axis: TimeAxis, anchor: number, reach: number): SampleRange | null {
  const start = nearestSample(axis, anchor);
  const { first, last } = axis.spans[spanOf(axis, start)];
  const end = Math.min(Math.max(nearestSample(axis, reach), first), last);
  return start === end ? null : { first: Math.min(start, end), last: Math.max(start, end) };
}

/** The command that makes these samples the window with this index. */
export function windowCommand(axis: TimeAxis, index: number, { first, last }: SampleRange): string {
  const maneuver = spanOf(axis, first);
  const seconds = (sample: number) => Number((axis.positions[sample] - axis.spans[maneuver].min).toFixed(6));
  return `set window ${index + 1} man ${maneuver + 1} time ${seconds(first)} ${seconds(last)}`;
}

/** A newly drawn window replaces those it overlaps, and is added if there are none. */
export function drawnWindowCommands(axis: TimeAxis, windows: readonly SampleRange[], drawn: SampleRange): string[] {
  const overlaps = ({ first, last }: SampleRange) => first <= drawn.last && last >= drawn.first;
  const [replaced = windows.length, ...removed] = [...windows.keys()].filter((index) => overlaps(windows[index]));
  return [...removed.reverse().map((index) => `set window ${index + 1} +delete`), windowCommand(axis, replaced, drawn)];
}

/** The window with one edge moved toward a position, stopping short of its other edge and of its neighbours. */
export function withEdgeAt(
  axis: TimeAxis,
  windows: readonly SampleRange[],
  index: number,
  edge: keyof SampleRange,
  position: number,
): SampleRange {
  const { first, last } = windows[index];
  const span = axis.spans[spanOf(axis, first)];
  const lowest = Math.max(span.first, ...windows.map((other) => (other.last < first ? other.last + 1 : 0)));
  const highest = Math.min(span.last, ...windows.map((other) => (other.first > last ? other.first - 1 : Infinity)));
  const sample = nearestSample(axis, position);
  return edge === 'first'
    ? { first: Math.max(Math.min(sample, last - 1), lowest), last }
    : { first, last: Math.min(Math.max(sample, first + 1), highest) };
}
