import { describe, expect, it } from 'vitest';
import { layOutTime } from '../../../src-core/charts/time-axis.ts';
import { valueRange } from '../../../src-core/charts/value-range.ts';
import { confined, panned, zoomed } from '../../../src-core/charts/zoom.ts';

describe('zoom and pan', () => {
  const axis = layOutTime(
    Float64Array.from({ length: 101 }, (_, sample) => sample),
    [{ first: 0, last: 100 }],
  );

  it('keeps the point under the pointer in place', () => {
    expect(zoomed({ min: 0, max: 100 }, 0.5, 20)).toEqual({ min: 10, max: 60 });
  });

  it('stops at the end of the record without changing the width', () => {
    expect(confined(axis, panned({ min: 70, max: 90 }, 2))).toEqual({ min: 80, max: 100 });
  });

  it('shows no more than everything, and no less than two samples', () => {
    expect(confined(axis, { min: -50, max: 60 })).toBeNull();
    const { min, max } = confined(axis, { min: 50, max: 50 });
    expect(max - min).toBeCloseTo(2, 1);
  });
});

it('lets a diverging trace run off the chart, rather than flatten the measurement', () => {
  const points = [Float64Array.of(0, 1, 0), Float64Array.of(0, 50, 1e30)];
  const series = ['measured', 'computed'].map((role, index) => ({ label: role, role, values: points[index] }));
  expect(valueRange(series, points).max).toBeCloseTo(3.24);
});
