/** What a model of the whole airplane needs to know of a record: its unbroken stretches, and the values that hold in each maneuver. */
import { indexOfName, keyOf } from '../../base/names.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { medianOf, partOf, type SampleRange, splitAt, travelOf } from '../../signal/series.ts';
import type { Status } from '../../status/status.ts';

/** In one radian. */
export const DEGREES = 180 / Math.PI;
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

/** Cuts the ranges where the named signals jump, which in flight they cannot: two recordings were put end to end there. */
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
    // Two signals must jump together, since one alone may be a sensor that wraps or updates slowly.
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
