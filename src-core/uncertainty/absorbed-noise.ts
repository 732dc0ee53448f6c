/**
 * A fit absorbs the part of the noise that looks like a change of its unknowns. With C their covariance, the lagged
 * products of that part are on average sum(S(t) C S(t - lag)').
 */
import { rowWidth } from '../linalg/outer-products.ts';
import { rowsTimes } from '../linalg/row-products.ts';
import { dot } from '../linalg/vectors.ts';
import type { NoiseModel } from '../signal/autoregression.ts';
import type { Rows } from './rows.ts';

/** For each channel, up to its model's order. C = sum(root root'). */
export function absorbedProducts(
  rows: Rows,
  roots: readonly Float64Array[],
  models: readonly NoiseModel[],
): Float64Array[] {
  const sums = models.map(({ coefficients }) => new Float64Array(coefficients.length + 1));
  const width = rowWidth(roots.length);
  let ownRoots = new Float64Array();
  let moves = new Float64Array();
  /** For each channel, S root for as many of its latest rows as there are lags. */
  let recent: Float64Array[] = [];
  rows.forEach(({ stretch, first, count, channels }) => {
    if (first === 0) {
      const { unknowns } = rows.stretches[stretch];
      ownRoots = new Float64Array(unknowns.length * width);
      unknowns.forEach((unknown, i) => roots.forEach((root, k) => (ownRoots[i * width + k] = root[unknown])));
      recent = sums.map(({ length }) => new Float64Array((length - 1) * width));
    }
    channels.forEach((values, channel) => {
      const start = recent[channel].length;
      const end = start + count * width;
      if (moves.length < end) moves = new Float64Array(end);
      moves.set(recent[channel]);
      moves.set(rowsTimes(values, rows.width, ownRoots, width), start);
      const latest = moves.subarray(start, end);
      sums[channel].forEach((_, lag) => (sums[channel][lag] += dot(latest, moves.subarray(start - lag * width))));
      recent[channel].set(moves.subarray(end - start, end));
    });
  });
  return sums;
}
