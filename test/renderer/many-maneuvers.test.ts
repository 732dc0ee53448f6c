import { expect, it } from 'vitest';
import { decimate, planDrawing } from '../../src-core/charts/decimate.ts';
import { joined } from '../../src-core/charts/scale.ts';
import { layOutTime, timeTicks } from '../../src-core/charts/time-axis.ts';

const maneuvers = Array.from({ length: 2000 }, (_, index) => ({ first: 10 * index, last: 10 * index + 9 }));
const time = Float64Array.from({ length: 20_000 }, (_, sample) => sample % 10);
const axis = layOutTime(time, maneuvers);

it('draws thousands of maneuvers with two points for each column, and keeps a spike in the last sample', () => {
  const points = decimate(time.with(-1, 99), planDrawing(axis, axis, 500));
  expect(points.length).toBeLessThanOrEqual(1002);
  expect(points).toContain(99);
});

it('crosses a column downwards only where the signal falls from its top to its bottom', () => {
  const short = layOutTime(time.subarray(0, 4), [{ first: 0, last: 3 }]);
  const pointsOf = (...values) => [...decimate(Float64Array.from(values), planDrawing(short, { min: 0, max: 4 }, 1))];
  expect(pointsOf(3, 2, 1, 0)).toEqual([3, 0]);
  expect(pointsOf(2, 3, 0, 1)).toEqual([0, 3]);
});

it('breaks the line again once the gaps can be seen', () => {
  const visible = { min: axis.spans[7].min + 1, max: axis.spans[9].max - 1 };
  expect(decimate(time, planDrawing(axis, visible, 500)).filter(Number.isNaN)).toHaveLength(2);
});

it('numbers the maneuvers where they are too narrow for seconds', () => {
  const labels = timeTicks(axis, axis, 10).map(({ label }) => label);
  expect(labels[0]).toBe('#1');
  expect(new Set(labels).size).toBe(labels.length);
});

it('joins intervals that overlap or nearly touch, in any order', () => {
  const intervals = (...pairs) => pairs.map(([min, max]) => ({ min, max }));
  expect(joined(intervals([8, 9], [0, 4], [1, 2], [4.5, 6]), 1)).toEqual(intervals([0, 6], [8, 9]));
});
