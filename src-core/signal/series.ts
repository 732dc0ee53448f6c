import { clamp } from '../base/numbers.ts';

/** A stretch of samples, both ends included. */
export interface SampleRange {
  readonly first: number;
  readonly last: number;
}

/** The longest runs within `range` of samples that pass the test. */
export function runsOf({ first, last }: SampleRange, belongs: (sample: number) => boolean): SampleRange[] {
  const runs: SampleRange[] = [];
  for (let sample = first; sample <= last; sample++) {
    if (!belongs(sample)) continue;
    const start = sample;
    while (sample < last && belongs(sample + 1)) sample++;
    runs.push({ first: start, last: sample });
  }
  return runs;
}

/** Cuts `count` samples into ranges, a new one starting at each sample for which `isStart` holds. */
export function splitAt(count: number, isStart: (sample: number) => boolean): SampleRange[] {
  const ranges: SampleRange[] = [];
  for (let first = 0, sample = 1; sample <= count; sample++) {
    if (sample < count && !isStart(sample)) continue;
    ranges.push({ first, last: sample - 1 });
    first = sample;
  }
  return ranges;
}

export const samplesIn = ({ first, last }: SampleRange): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** Cuts a range into `count` pieces whose lengths differ by at most one sample. */
export function splitEvenly({ first, last }: SampleRange, count: number): SampleRange[] {
  const edge = (i: number) => first + Math.floor((i * (last - first + 1)) / count);
  return Array.from({ length: count }, (_, i) => ({ first: edge(i), last: edge(i + 1) - 1 }));
}

export const partOf = (values: Float64Array, { first, last }: SampleRange): Float64Array =>
  values.subarray(first, last + 1);

export const missingValues = (count: number): Float64Array => new Float64Array(count).fill(NaN);

export const finiteOrMissing = (value: number): number => (Number.isFinite(value) ? value : NaN);

export function tabulate(count: number, valueAt: (sample: number) => number): Float64Array {
  const values = new Float64Array(count);
  for (let sample = 0; sample < count; sample++) values[sample] = valueAt(sample);
  return values;
}

const QUANTILE_SAMPLES = 2001;

/** A quantile of the values that are not missing, from a spread of them where they are many. NaN if there are none. */
export function quantile(count: number, valueAt: (sample: number) => number, fraction = 0.5): number {
  const taken = Math.max(0, Math.min(count, QUANTILE_SAMPLES));
  // Steps of the golden ratio cannot fall in with a pattern in the data, as an even stride could.
  const spread = (index: number) => valueAt(Math.floor(((index * 0.6180339887498949) % 1) * count));
  const values = new Float64Array(taken);
  let present = 0;
  for (let index = 0; index < taken; index++) {
    const value = taken === count ? valueAt(index) : spread(index);
    if (!Number.isNaN(value)) values[present++] = value;
  }
  return present === 0 ? NaN : select(values, present, Math.floor((present - 1) * fraction));
}

/** What would be at `place` if the first `count` values were sorted, by Hoare's selection. It moves them about. */
function select(values: Float64Array, count: number, place: number): number {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = values[place];
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const moved = values[up];
      values[up++] = values[down];
      values[down--] = moved;
    }
    if (down < place) low = up;
    if (place < up) high = down;
  }
  return values[place];
}

export const medianOf = (values: ArrayLike<number>): number => quantile(values.length, (sample) => values[sample]);

/** The median (or another quantile) of the steps by which time rises. */
export const usualStep = (time: Float64Array, fraction = 0.5): number =>
  quantile(
    time.length - 1,
    (sample) => (time[sample + 1] > time[sample] ? time[sample + 1] - time[sample] : NaN),
    fraction,
  );

/** Linear interpolation at rising times, held past the ends. */
export function interpolate(time: Float64Array, values: Float64Array, at: Float64Array): Float64Array {
  const last = time.length - 1;
  let index = 0;
  return at.map((when) => {
    while (index < last && time[index + 1] <= when) index++;
    if (index === last || when <= time[index]) return values[index];
    return (
      values[index] + ((values[index + 1] - values[index]) * (when - time[index])) / (time[index + 1] - time[index])
    );
  });
}

/** The rms of the values that are not missing. */
export function rmsOf(values: Float64Array): number {
  let [sum, count] = [0, 0];
  for (let sample = 0; sample < values.length; sample++) {
    if (Number.isNaN(values[sample])) continue;
    sum += values[sample] * values[sample];
    count++;
  }
  return Math.sqrt(sum / count);
}

/** The rms about the mean, of the values that are not missing. */
export function deviationOf(values: Float64Array): number {
  const { mean, min, max } = statisticsOf(values);
  return min === max ? 0 : rmsOf(values.map((value) => value - mean));
}

export function countPresent(values: ArrayLike<number>): number {
  let count = 0;
  for (let sample = 0; sample < values.length; sample++) if (!Number.isNaN(values[sample])) count++;
  return count;
}

/**
 * Like `interpolate`, but along a cubic through the four nearest samples. Its bend is held to twice the lesser of those on
 * each side. It never leaves the range of the samples, and passes its two neighbours only at a rounded peak, where four
 * samples in a row bend the same way. So it does not overshoot a step, a pulse or a corner.
 */
export function interpolateSmoothly(time: Float64Array, values: Float64Array, at: Float64Array): Float64Array {
  const last = time.length - 1;
  const { min, max } = statisticsOf(values);
  const slope = (i: number) => (values[i + 1] - values[i]) / (time[i + 1] - time[i]);
  const bend = (i: number) => (slope(i) - slope(i - 1)) / (time[i + 1] - time[i - 1]);
  let index = 0;
  return interpolate(time, values, at).map((straight, k) => {
    const when = at[k];
    while (index < last && time[index + 1] <= when) index++;
    if (last < 3 || index === last || when <= time[index]) return straight;
    const centre = Math.min(Math.max(index, 1), last - 2);
    const before = bend(centre);
    const after = bend(centre + 1);
    // Newton's form of the cubic. In the first and last step, both further samples lie on one side.
    const third = time[index === centre ? centre - 1 : index < centre ? centre + 1 : centre];
    const share = (when - third) / (time[centre + 2] - time[centre - 1]) + (index > centre ? 1 : 0);
    const most = 2 * Math.min(Math.abs(before), Math.abs(after));
    const blend = clamp(before + share * (after - before), -most, most);
    const spread = (when - time[index]) * (when - time[index + 1]);
    const curved = straight + blend * spread;
    const low = Math.min(values[index], values[index + 1]);
    const high = Math.max(values[index], values[index + 1]);
    if (curved >= low && curved <= high) return curved;
    const sign = Math.sign(blend);
    // How far the gentlest of the four bends lets a peak rise; not at all if one is the other way, or past an end.
    const gentlest = Math.min(sign * bend(index - 1), sign * before, sign * after, sign * bend(index + 2));
    const rise = gentlest > 0 ? -2 * gentlest * spread : 0;
    return clamp(curved, Math.max(low - rise, min), Math.min(high + rise, max));
  });
}

export function statisticsOf(values: Float64Array) {
  let [sum, min, max, missingCount] = [0, Infinity, -Infinity, 0];
  for (let sample = 0; sample < values.length; sample++) {
    const value = values[sample];
    if (Number.isNaN(value)) missingCount++;
    else sum += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  if (missingCount === values.length) [min, max] = [NaN, NaN];
  return { values, mean: sum / (values.length - missingCount), min, max, missingCount };
}

/** From the lowest value to the highest. NaN if all are missing. */
export function travelOf(values: Float64Array): number {
  const { min, max } = statisticsOf(values);
  return max - min;
}

/** The least-squares line of y on x, over the samples that have both. */
export function lineThrough(x: Float64Array, y: Float64Array): { intercept: number; slope: number; rSquared: number } {
  const [ownX, ownY] = [x, y].map((values) => statisticsOf(values.map((value, i) => value + 0 * (x[i] + y[i]))));
  let [xx, xy, yy] = [0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    const [dx, dy] = [ownX.values[i] - ownX.mean || 0, ownY.values[i] - ownY.mean || 0];
    xx += dx * dx;
    xy += dx * dy;
    yy += dy * dy;
  }
  return { intercept: ownY.mean - (xy / xx) * ownX.mean, slope: xy / xx, rSquared: (xy * xy) / (xx * yy) };
}
