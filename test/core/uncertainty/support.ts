/** Linear regressions, in the forms that `uncertainty` takes, and the textbook formulas to hold it to. */
import { inverse, Matrix } from 'ml-matrix';
import { linearSystem } from '../../../src-core/least-squares/linear-system.ts';
import { rowWidth } from '../../../src-core/linalg/outer-products.ts';
import { addRows, emptySummary } from '../../../src-core/linalg/row-summary.ts';
import { assessUncertainty } from '../../../src-core/uncertainty/bounds.ts';
import { seeded } from '../../support/random.ts';

/** Not a divisor of any length, so that the last block is short. */
const BLOCK = 47;

export const series = (length, valueAt) => Array.from({ length }, (_, i) => valueAt(i));
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Stationary, with innovations of unit variance. */
export function firstOrderNoise(length, pole, seed) {
  const random = seeded(seed);
  let value = random.normal() / Math.sqrt(1 - pole ** 2);
  return series(length, () => (value = pole * value + random.normal()));
}

function packed(rows, width) {
  const values = new Float64Array(rows.length * width);
  rows.forEach((row, i) => values.set(row, i * width));
  return values;
}

/** `stretches[stretch][channel][sample]` is a row: the regressors, then the starts' columns, then the residual. */
export function rowsOf(stretches, starts = []) {
  const columns = stretches[0][0][0].length - 1;
  const width = rowWidth(columns);
  return {
    width,
    starts,
    channelCount: stretches[0].length,
    stretches: stretches.map(([{ length }]) => ({ length, unknowns: series(columns - starts.length, (i) => i) })),
    forEach(visit) {
      stretches.forEach((channels, stretch) => {
        for (let first = 0; first < channels[0].length; first += BLOCK) {
          const parts = channels.map((rows) => rows.slice(first, first + BLOCK));
          visit({ stretch, first, count: parts[0].length, channels: parts.map((rows) => packed(rows, width)) });
        }
      });
    },
  };
}

/** inverse(X'X) */
export const inverseInformation = (regressors) => inverse(new Matrix(regressors).gram());

export function residualsOf(regressors, measured) {
  const [x, z] = [new Matrix(regressors), Matrix.columnVector(measured)];
  return Matrix.sub(z, x.mmul(inverseInformation(regressors).mmul(x.transpose().mmul(z)))).to1DArray();
}

/** A fit that has left these residuals, with unknowns named a, b, c and so on. */
export function fitted(regressors, residuals, { form = 'products', limits = {} } = {}) {
  const size = regressors[0].length;
  const summary = emptySummary(rowWidth(size));
  const rows = regressors.map((row, i) => [...row, residuals[i]]);
  addRows(form, summary, packed(rows, summary.stride), rows.length);
  const point = {
    values: new Float64Array(size),
    system: linearSystem(form, summary, new Float64Array(size)),
    detail: { weightedSquares: sum(residuals.map((each) => each ** 2)), weightedCount: residuals.length },
  };
  const unknowns = series(size, (i) => ({ name: 'abcdef'[i], min: null, max: null, ...limits['abcdef'[i]] }));
  return { point, uncertainty: assessUncertainty(unknowns, point) };
}

/** sum(x(i) covariance(i, j) y(j)'), over the pairs that are at most `reach` apart. */
export function quadraticForm(x, y, covariance, reach = x.length) {
  const total = Matrix.zeros(x[0].length, y[0].length).to2DArray();
  for (let i = 0; i < x.length; i++) {
    for (let j = Math.max(i - reach, 0); j < Math.min(i + reach + 1, y.length); j++) {
      const between = covariance(i, j);
      x[i].forEach((left, a) => y[j].forEach((right, b) => (total[a][b] += left * between * right)));
    }
  }
  return new Matrix(total);
}
