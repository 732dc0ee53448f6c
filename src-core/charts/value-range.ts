import { clamp } from '../base/numbers.ts';
import { extremes } from './decimate.ts';
import type { Series } from './figure.ts';
import { paddedRange, type Interval } from './scale.ts';

/** How far past the measured signal's range, in multiples of it, a computed one may stretch the scale. */
const REACH = 2;

/**
 * The vertical scale of a strip, given each series' visible points. A computed trace that diverges runs off the
 * chart, where it would otherwise flatten the measurement to a line.
 */
export function valueRange(series: readonly Series[], points: readonly Float64Array[]): Interval {
  const measured = series.find(({ role }) => role === 'measured')?.values;
  const { min, max } = measured ? extremes(measured, { first: 0, last: measured.length - 1 }) : { min: 0, max: 0 };
  const [low, high] = [min - REACH * (max - min), max + REACH * (max - min)];
  return paddedRange(
    points.map((values, index) => {
      if (series[index].role === 'wild') return [];
      const isHeld =
        ['computed', 'band'].includes(series[index].role) && values.some((value) => value > low && value < high);
      return isHeld ? values.map((value) => clamp(value, low, high)) : values;
    }),
  );
}

/** Of the scale's height. */
const MARK_INSET = 0.04;

/** The points to draw: marks that lie beyond the scale are brought just inside it. */
export function withMarksInside(
  series: readonly Pick<Series, 'role'>[],
  points: readonly Float64Array[],
  { min, max }: Interval,
): Float64Array[] {
  const inset = MARK_INSET * (max - min);
  return points.map((values, index) =>
    series[index].role === 'wild' ? values.map((value) => clamp(value, min + inset, max - inset)) : values,
  );
}
