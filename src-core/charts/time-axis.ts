/**
 * Maneuvers may be hours apart, or go back in time. Charts lay them side by side on one ascending axis, whose unit
 * is the second; a place on it is a "position". Ticks count from each maneuver's start, as windows do.
 */
import { nameOf } from '../base/file-names.ts';
import type { SampleRange } from '../signal/series.ts';
import { type Interval, multiplesIn, roundStep } from './scale.ts';

/** A maneuver, or a part of one that begins `origin` seconds after its start. */
export interface Stretch extends SampleRange {
  readonly origin?: number;
  readonly name?: string;
  readonly file?: string;
}

/** As its file names it, or else by its file where there are several. Empty if it has only its number. */
export function maneuverName(maneuvers: readonly Stretch[], index: number): string {
  const { name, file = '' } = maneuvers.at(index) ?? {};
  return name ?? (maneuvers[0]?.file === maneuvers.at(-1)?.file ? '' : nameOf(file));
}

/** Such as "2", or "2: el_3". */
export const maneuverLabel = (maneuvers: readonly Stretch[], index: number): string =>
  [index + 1, maneuverName(maneuvers, index)].filter(Boolean).join(': ');

/** With the positions of its two ends. */
interface Span extends SampleRange, Interval {
  readonly origin: number;
  readonly name: string;
}

export interface TimeAxis extends Interval {
  /** One for each sample. */
  readonly positions: Float64Array;
  readonly spans: readonly Span[];
}

const GAP_SHARE = 0.02;
const ALL_GAPS_SHARE = 0.2;

export function layOutTime(time: Float64Array, maneuvers: readonly Stretch[]): TimeAxis {
  const duration = maneuvers.reduce((sum, { first, last }) => sum + time[last] - time[first], 0) || 1;
  const gap = duration * Math.min(GAP_SHARE, ALL_GAPS_SHARE / maneuvers.length);
  const positions = new Float64Array(time.length);
  let start = 0;
  const spans = maneuvers.map(({ first, last, origin = 0 }, index) => {
    for (let sample = first; sample <= last; sample++) positions[sample] = start + (time[sample] - time[first]);
    start = positions[last] + gap;
    return { first, last, origin, name: maneuverName(maneuvers, index), min: positions[first], max: positions[last] };
  });
  return { positions, spans, min: 0, max: spans.at(-1)?.max || 1 };
}

/** The first sample at or after a position; the number of samples if there is none. */
export function sampleFrom({ positions }: TimeAxis, position: number): number {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (positions[middle] < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function nearestSample(axis: TimeAxis, position: number): number {
  const after = Math.min(sampleFrom(axis, position), axis.positions.length - 1);
  const isBeforeNearer = after > 0 && position - axis.positions[after - 1] < axis.positions[after] - position;
  return isBeforeNearer ? after - 1 : after;
}

/** The index of the maneuver that holds a sample. */
export const spanOf = (axis: TimeAxis, sample: number): number => axis.spans.findIndex(({ last }) => sample <= last);

/**
 * At most about `most` ticks in the visible range, labelled in seconds from their maneuver's start. Where the
 * maneuvers are so narrow that every label would be 0, they give the maneuver's number instead.
 */
export function timeTicks(axis: TimeAxis, visible: Interval, most: number): { position: number; label: string }[] {
  const step = roundStep((visible.max - visible.min) / Math.max(most, 1));
  const ticks: { position: number; label: string }[] = [];
  for (const span of axis.spans) {
    if (span.max < visible.min || span.min > visible.max) continue;
    const zero = span.min - span.origin;
    const range = { min: Math.max(visible.min, span.min) - zero, max: Math.min(visible.max, span.max) - zero };
    for (const seconds of multiplesIn(range, step)) {
      const position = zero + seconds;
      const isCrowded = position - (ticks.at(-1)?.position ?? -Infinity) < step / 2;
      // A maneuver's zero tells more than the last tick of the maneuver before it.
      if (isCrowded && ticks.at(-1)?.label !== '0') ticks.pop();
      else if (isCrowded) continue;
      ticks.push({ position, label: String(seconds) });
    }
  }
  if (ticks.length < 2 || ticks.some(({ label }) => label !== '0')) return ticks;
  return ticks.map(({ position }) => ({ position, label: `#${spanOf(axis, sampleFrom(axis, position)) + 1}` }));
}

/** From its maneuver's start. */
export function secondsAt(axis: TimeAxis, sample: number): number {
  const { min, origin } = axis.spans[spanOf(axis, sample)];
  return axis.positions[sample] - min + origin;
}

export const intervalOf = ({ positions }: TimeAxis, { first, last }: SampleRange): Interval => ({
  min: positions[first],
  max: positions[last],
});

/** The parts of the axis that no window covers, which charts shade. */
export function outsideWindows(axis: TimeAxis, windows: readonly SampleRange[]): Interval[] {
  const parts: Interval[] = [];
  let reached = axis.min;
  for (const { first, last } of windows.toSorted((a, b) => a.first - b.first)) {
    if (axis.positions[first] > reached) parts.push({ min: reached, max: axis.positions[first] });
    reached = Math.max(reached, axis.positions[last]);
  }
  return reached < axis.max ? [...parts, { min: reached, max: axis.max }] : parts;
}
