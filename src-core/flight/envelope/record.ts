/** What a model of the whole airplane needs to know of a record: its unbroken stretches, its sensors, and its air. */
import { indexOfName, keyOf } from '../../base/names.ts';
import { airDensity } from '../../data/mapping/atmosphere.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { columnOf } from '../../estimators/problem/columns.ts';
import { medianOf, partOf, quantile, type SampleRange, splitAt, travelOf } from '../../signal/series.ts';
import type { Status } from '../../status/status.ts';

export const DEGREES = 180 / Math.PI;
const [METRES_IN_FOOT, SLUG_DENSITY] = [0.3048, 515.3788];

/** In slugs a cubic foot, at a height in feet. */
export const standardDensity = (height: number): number => airDensity(height * METRES_IN_FOOT) / SLUG_DENSITY;

/** The inverse of that, up to 65,000 ft. */
export function densityAltitude(density: number): number {
  const [ratio, atTropopause] = [density / standardDensity(0), standardDensity(36089) / standardDensity(0)];
  return ratio > atTropopause ? 145442 * (1 - ratio ** 0.234969) : 36089 - 20806 * Math.log(ratio / atTropopause);
}

/** The density that `qbar` and `v` give, over the standard one at `alt`. It is 1 if one of them is lacking. */
export function densityFactorIn(data: TimeHistory, range: SampleRange): number {
  if (!['qbar', 'v', 'alt'].every((name) => data.signals.has(name))) return 1;
  const [qbar, v, alt] = ['qbar', 'v', 'alt'].map((name) => partOf(columnOf(data, name, false), range));
  return quantile(v.length, (i) => (2 * qbar[i]) / v[i] ** 2 / standardDensity(alt[i])) || 1;
}

/** No day is 70 K off the standard. */
export const isPossibleDay = (factor: number): boolean => factor > 0.75 && factor < 1.33;

export const hasSoundAltitude = (data: TimeHistory, stretches: readonly SampleRange[]): boolean =>
  data.signals.has('alt') && stretches.every((stretch) => isPossibleDay(densityFactorIn(data, stretch)));

/** A parameter's or a constant's value in a maneuver, which counts from 1. Zero if the model has no such name. */
export function valueIn({ parameters, constants, windows }: Status, name: string, maneuver: number): number {
  const constant = constants.find((each) => keyOf(each.name) === keyOf(name));
  if (constant) return (constant.byManeuver.find((own) => own.maneuver === maneuver) ?? constant).value;
  const index = indexOfName(parameters, name);
  if (index < 0) return 0;
  return (parameters[index].each?.[windows.findIndex((window) => window.maneuver === maneuver)] ?? parameters[index])
    .value;
}

/** In samples, on each side of a jump. */
const REACH = 5;
/** A jump is this many times the scatter on its two sides, and this share of the signal's travel. */
const [LEAST_RATIO, LEAST_SHARE] = [4, 0.1];

/** The ranges, cut where a signal that cannot jump does, as where two recordings were put end to end. */
export function cutAtJumps<Range extends SampleRange>(
  data: TimeHistory,
  ranges: readonly Range[],
  names: readonly string[],
): Range[] {
  return ranges.flatMap((range) => {
    const columns = names
      .flatMap((name) => data.signals.get(keyOf(name))?.values ?? [])
      .map((values) => partOf(values, range));
    const travels = columns.map(travelOf);
    const jumpsAt = (values: Float64Array, i: number, travel: number) => {
      const step = Math.abs(values[i] - values[i - 1]);
      if (!(step > LEAST_SHARE * travel) || i < REACH || i + REACH > values.length) return false;
      const [before, after] = [values.subarray(i - REACH, i), values.subarray(i, i + REACH)];
      const least = LEAST_RATIO * (travelOf(before) + travelOf(after));
      return step > least && Math.abs(medianOf(after) - medianOf(before)) > least;
    };
    // One alone may be a sensor that wraps or updates slowly.
    const isJump = (i: number) =>
      columns.reduce((count, values, k) => count + Number(jumpsAt(values, i, travels[k])), 0) > 1;
    return splitAt(range.last - range.first + 1, isJump).map(({ first, last }) => ({
      ...range,
      first: range.first + first,
      last: range.first + last,
    }));
  });
}

/** Parts of nearly equal length, none longer than `most` samples. */
export function evenParts({ first, last }: SampleRange, most: number): SampleRange[] {
  const [length, count] = [last - first + 1, Math.ceil((last - first + 1) / most)];
  const edge = (i: number) => first + Math.round((i * length) / count);
  return Array.from({ length: count }, (_, i) => ({ first: edge(i), last: edge(i + 1) - 1 }));
}
