/** The steps of the corrected bounds, each against its defining sum. With the noise given, they are exact. */
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { emptySummary, factorize } from '../../../src-core/linalg/row-summary.ts';
import { sumOfOuterProducts } from '../../../src-core/linalg/vectors.ts';
import { absorbedProducts } from '../../../src-core/uncertainty/absorbed-noise.ts';
import { addGradientCovariance } from '../../../src-core/uncertainty/gradient-covariance.ts';
import { refit } from '../../../src-core/uncertainty/start-correction.ts';
import { firstOrderNoise, quadraticForm, residualsOf, rowsOf, series, sum } from './support.ts';

const COUNT = 120;
const x = series(COUNT, (i) => [1, i / COUNT, Math.sin(i / 3), Math.cos(i / 11), (-1) ** i]);
const y = series(COUNT, (i) => [Math.cos(i / 5), 1, 0, (i / COUNT) ** 2, Math.sin(i)]);
const withResiduals = (regressors) => regressors.map((row) => [...row, 0]);

const POLE = 0.9;
const firstOrder = { coefficients: [POLE], variance: 3 };
const ofFirstOrder = (i, j) => (3 * POLE ** Math.abs(i - j)) / (1 - POLE ** 2);

describe.each(['products', 'triangle'])("the gradient's covariance, as %s", (form) => {
  function expectCovariance(stretches, noise, expected) {
    const total = emptySummary(5);
    const rows = rowsOf(stretches.map((channels) => channels.map(withResiduals)));
    addGradientCovariance(form, total, rows, { mixing: [[1]], envelopes: [], pulls: null, ...noise });
    const found = Matrix.from1DArray(5, 5, [...sumOfOuterProducts(factorize(form, total, 5).roots(), 5)]);
    expect(Matrix.sub(found, expected).norm() / expected.norm()).toBeLessThan(1e-7);
  }

  it('is that of first-order noise', () => {
    expectCovariance([[x]], { models: [firstOrder] }, quadraticForm(x, x, ofFirstOrder));
  });

  it("is that of second-order noise, by Yule and Walker's equations", () => {
    const [a, b] = [1.2, -0.7];
    const lags = [(1 - b) / (1 + b) / ((1 - b) ** 2 - a ** 2)];
    lags.push((lags[0] * a) / (1 - b));
    while (lags.length < COUNT) lags.push(a * lags.at(-1) + b * lags.at(-2));
    const expected = quadraticForm(x, x, (i, j) => lags[Math.abs(i - j)]);
    expectCovariance([[x]], { models: [{ coefficients: [a, b], variance: 1 }] }, expected);
  });

  it('takes two stretches as independent', () => {
    const expected = quadraticForm(x, x, ofFirstOrder).add(quadraticForm(y, y, ofFirstOrder));
    expectCovariance([[x], [y]], { models: [firstOrder] }, expected);
  });

  it('follows the size of the noise', () => {
    const sizes = Float32Array.from(x, (_, i) => 1 + (i % 50) / 10);
    const expected = quadraticForm(x, x, (i, j) => sizes[i] * sizes[j] * ofFirstOrder(i, j));
    expectCovariance([[x]], { models: [firstOrder], envelopes: [[sizes]] }, expected);
  });

  it('allows for two channels whose noises are correlated at 0.6', () => {
    const [xx, yy, xy, yx] = [[x, x], [y, y], [x, y], [y, x]].map(([a, b]) => quadraticForm(a, b, ofFirstOrder)); // prettier-ignore
    const noise = { models: [firstOrder, firstOrder], mixing: [[1], [0.6, 0.8]] };
    expectCovariance([[x, y]], noise, xx.add(yy).add(xy.add(yx).mul(0.6)));
  });
});

it('finds the lagged products of the noise that a fit absorbs', () => {
  const roots = [Float64Array.of(1, 2, 0, -1, 0.5), Float64Array.of(0, 1, 3, 0, 1)];
  const [found] = absorbedProducts(rowsOf([[withResiduals(x)]]), roots, [{ coefficients: [0, 0, 0], variance: 1 }]);
  const moves = roots.map((root) => x.map((row) => sum(row.map((slope, k) => slope * root[k]))));
  const atLag = (lag) => sum(moves.flatMap((move) => move.slice(lag).map((value, i) => value * move[i])));
  expect([...found]).toEqual(series(4, (lag) => expect.closeTo(atLag(lag), 8)));
});

it('refits the unknowns and a start as one regression would', () => {
  const whole = x.map((row, i) => [...row, 0.9 ** i]);
  const noise = firstOrderNoise(COUNT, 0, 2);
  const rows = rowsOf([[whole.map((row, i) => [...row, noise[i]])]], [{ channel: null }]);
  const { changes, pulls } = refit(rows, 5);
  const left = whole.map((row, i) => noise[i] - sum(row.map((slope, k) => slope * changes[0][k])));
  expect(left).toEqual(residualsOf(whole, noise).map((each) => expect.closeTo(each, 9)));
  expect([...pulls[0][0]]).toEqual(series(5, (k) => expect.closeTo(sum(whole.map((row) => row[k] * row[5])), 9)));
});
