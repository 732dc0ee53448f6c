/**
 * Reduces a signal to its lowest and highest value in each column of pixels, so that drawing costs the same for any
 * number of samples and a one-sample spike is never lost.
 */
import type { SampleRange } from '../signal/series.ts';
import { type Interval, joined } from './scale.ts';
import { sampleFrom, type TimeAxis } from './time-axis.ts';

/** Which samples make up each point. One plan serves every signal on an axis. */
export interface DrawingPlan {
  /** Ascending. A bucket of one sample has one point, a larger one two, and the break between maneuvers one. */
  readonly positions: Float64Array;
  /** Null is the break between two maneuvers. */
  readonly buckets: readonly (SampleRange | null)[];
}

export function planDrawing(axis: TimeAxis, visible: Interval, columns: number): DrawingPlan {
  // One more sample on each side carries the line to the edge.
  const from = sampleFrom(axis, visible.min) - 1;
  const to = sampleFrom(axis, visible.max);
  const columnWidth = (visible.max - visible.min) / Math.max(columns, 1);
  const positions: number[] = [];
  const buckets: (SampleRange | null)[] = [];
  // A break too narrow to see is left out, so that thousands of maneuvers cost no more than one.
  for (const run of joined(axis.spans, columnWidth / 2)) {
    const end = Math.min(sampleFrom(axis, run.max), to);
    const start = Math.max(sampleFrom(axis, run.min), from);
    if (start <= end && buckets.length > 0) {
      buckets.push(null);
      positions.push((axis.positions[start - 1] + axis.positions[start]) / 2);
    }
    for (let first = start; first <= end;) {
      const position = axis.positions[first];
      const last = Math.max(first, Math.min(end, sampleFrom(axis, position + columnWidth) - 1));
      buckets.push({ first, last });
      positions.push(position);
      if (last > first) positions.push(axis.positions[last]);
      first = last + 1;
    }
  }
  return { positions: Float64Array.from(positions), buckets };
}

/** One value for each of the plan's positions; NaN where there is nothing to draw. */
export function decimate(values: Float64Array, plan: DrawingPlan): Float64Array {
  const points = new Float64Array(plan.positions.length).fill(NaN);
  let point = 0;
  for (const bucket of plan.buckets) {
    if (bucket === null || bucket.first === bucket.last) {
      if (bucket && Number.isFinite(values[bucket.first])) points[point] = values[bucket.first];
      point += 1;
      continue;
    }
    const { min, max } = extremes(values, bucket);
    if (min <= max) {
      // A bucket is drawn from low to high unless it falls from end to end. The line back down then fills its column,
      // and leaves no false pattern.
      const isFalling = values[bucket.first] === max && values[bucket.last] === min;
      points[point] = isFalling ? max : min;
      points[point + 1] = isFalling ? min : max;
    }
    point += 2;
  }
  return points;
}

const BLOCK = 64;

/** The extremes of each block of a signal, as pairs. With them a redraw reads a small part of a long signal. */
const summaries = new WeakMap<Float64Array, Float64Array>();

function summaryOf(values: Float64Array): Float64Array {
  let summary = summaries.get(values);
  if (!summary) {
    summary = new Float64Array(2 * Math.floor(values.length / BLOCK));
    for (let block = 0; 2 * block < summary.length; block++) {
      const { min, max } = widen(NOTHING, values, block * BLOCK, (block + 1) * BLOCK);
      summary[2 * block] = min;
      summary[2 * block + 1] = max;
    }
    summaries.set(values, summary);
  }
  return summary;
}

const NOTHING: Interval = { min: Infinity, max: -Infinity };

/** `min` exceeds `max` if there is no finite value. */
export function extremes(values: Float64Array, { first, last }: SampleRange): Interval {
  const firstBlock = Math.ceil(first / BLOCK);
  const endBlock = Math.floor((last + 1) / BLOCK);
  if (endBlock <= firstBlock) return widen(NOTHING, values, first, last + 1);
  const head = widen(NOTHING, values, first, firstBlock * BLOCK);
  const body = widen(head, summaryOf(values), 2 * firstBlock, 2 * endBlock);
  return widen(body, values, endBlock * BLOCK, last + 1);
}

function widen({ min, max }: Interval, values: Float64Array, start: number, end: number): Interval {
  for (let index = start; index < end; index++) {
    const value = values[index];
    if (value < min && value !== -Infinity) min = value;
    if (value > max && value !== Infinity) max = value;
  }
  return { min, max };
}
