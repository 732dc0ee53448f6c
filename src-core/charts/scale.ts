export interface Interval {
  readonly min: number;
  readonly max: number;
}

/** The union of some intervals, ascending, with the gaps up to `widestGap` closed. */
export function joined(intervals: readonly Interval[], widestGap: number): Interval[] {
  const runs: { min: number; max: number }[] = [];
  for (const { min, max } of intervals.toSorted((a, b) => a.min - b.min)) {
    const run = runs.at(-1);
    if (run && min - run.max <= widestGap) run.max = Math.max(run.max, max);
    else runs.push({ min, max });
  }
  return runs;
}

/** The range of the finite values, with a margin. It always has a width, so that a constant signal can be drawn. */
export function paddedRange(lists: Iterable<Iterable<number | null>>, margin = 0.08): Interval {
  let [min, max] = [Infinity, -Infinity];
  for (const values of lists) {
    for (const value of values) {
      if (value === null || !Number.isFinite(value)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  if (min > max) return { min: -1, max: 1 };
  const size = Math.max(Math.abs(min), Math.abs(max));
  const padding = max - min > 1e-12 * size ? margin * (max - min) : 0.1 * size || 1;
  return { min: min - padding, max: max + padding };
}

/** The smallest of 1, 2, 5, 10, 20... times a power of ten that is no less than `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** The multiples of `step` in a range, free of the noise of binary fractions. */
export function multiplesIn({ min, max }: Interval, step: number): number[] {
  const first = Math.ceil(min / step - 1e-9);
  const count = Math.floor(max / step + 1e-9) - first + 1;
  if (!Number.isFinite(count)) return [];
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(14)));
}

/** Round values for an axis: about `most` of them or fewer, but at least two, so that the scale can be read. */
export function roundTicks(range: Interval, most: number): number[] {
  const within = (count: number) => multiplesIn(range, roundStep((range.max - range.min) / count));
  const ticks = within(Math.max(most, 2));
  if (ticks.length > 1) return ticks;
  const finer = within(5);
  return finer.length <= Math.max(2, 1.7 * most) ? finer : [finer[0], finer[finer.length - 1]];
}

/** 1, 2, 5, 10, 20 and so on, between two positive values. */
export function logTicks(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  return Array.from({ length: Math.log10(high) - first + 1 }, (_, i) =>
    [1, 2, 5].map((step) => Number(`${step}e${first + i}`)),
  )
    .flat()
    .filter((tick) => tick >= low && tick <= high);
}

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Math.max(0, (digits.split('.').at(1)?.length ?? 0) - Number(exponent));
}

/** Labels for round ticks, all with the same number of decimals. */
export function tickLabels(ticks: readonly number[]): string[] {
  const largest = Math.max(...ticks.map(Math.abs));
  if (largest >= 1e7 || largest < 1e-4) return ticks.map((tick) => (tick === 0 ? '0' : tick.toExponential()));
  const decimals = Math.max(...ticks.map(decimalsOf));
  return ticks.map((tick) => tick.toFixed(decimals));
}

const FAR_OFF = 1000;

/** 0 at the top of a range and 1 at its bottom. It is held far outside, since renderers drop a path with huge numbers. */
export const heightShare = (value: number, { min, max }: Interval): number =>
  Math.min(Math.max((max - value) / (max - min), -FAR_OFF), FAR_OFF);
