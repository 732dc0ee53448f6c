/**
 * The corrected bounds of a regression, against inverse(X'X) X' V X inverse(X'X) with the noise's true covariance V. They
 * come from one record of the noise, and so agree only to a few percent.
 */
import { expect, it } from 'vitest';
import { correctedCovariance } from '../../../src-core/uncertainty/corrected-bounds.ts';
import { firstOrderNoise, fitted, inverseInformation, quadraticForm, residualsOf, rowsOf, series } from './support.ts';

const COUNT = 8000;
const regressors = series(COUNT, (i) => [1, Math.sin(i / 200), Math.sin(2 * i)]);

/** `starts` has, for each sample, its sensitivity to one start of unit variance. */
function boundsOf(x, noise, starts) {
  const residuals = residualsOf(x, noise);
  const { point, uncertainty } = fitted(x, residuals);
  const lines = x.map((row, i) => [...row, ...(starts ? [starts[i]] : []), residuals[i]]);
  const size = x[0].length;
  const priors = series(size, () => null);
  const covariance = correctedCovariance(rowsOf([[lines]], starts && [{ channel: null }]), point, uncertainty, priors);
  return { plain: uncertainty.bounds, corrected: series(size, (i) => Math.sqrt(covariance[i * (size + 1)])) };
}

function trueBounds(middle) {
  const outer = inverseInformation(regressors);
  return outer.mmul(middle).mmul(outer).diag().map(Math.sqrt);
}

function expectWithin(share, found, expected) {
  found.forEach((bound, i) => expect(Math.abs(bound / expected[i] - 1), `bound ${i}`).toBeLessThan(share));
}

it('equals the plain bound under white noise', () => {
  const { plain, corrected } = boundsOf(regressors, firstOrderNoise(COUNT, 0, 1));
  expectWithin(1e-6, corrected, plain);
});

it.each([0.5, 0.9, -0.6])('matches first-order noise with a pole at %s', (pole) => {
  const { corrected } = boundsOf(regressors, firstOrderNoise(COUNT, pole, 3));
  const covariance = (i, j) => pole ** Math.abs(i - j) / (1 - pole ** 2);
  expectWithin(0.1, corrected, trueBounds(quadraticForm(regressors, regressors, covariance, 60)));
});

it('matches noise that is loud only for a while', () => {
  const sizeAt = (i) => (Math.sin(i / 200) > 0.8 ? 5 : 1);
  const noise = firstOrderNoise(COUNT, 0, 4).map((value, i) => sizeAt(i) * value);
  const { plain, corrected } = boundsOf(regressors, noise);
  const expected = trueBounds(quadraticForm(regressors, regressors, (i) => sizeAt(i) ** 2, 0));
  expectWithin(0.06, corrected, expected);
  expect(plain[1]).toBeLessThan(0.85 * expected[1]);
});

it('adds the effect of a noisy start, and does not take its drift for colour', () => {
  const starts = series(COUNT, (i) => 0.998 ** i);
  const noise = firstOrderNoise(COUNT, 0, 5).map((value, i) => value + 2 * starts[i]);
  const pull = quadraticForm(regressors, series(COUNT, (i) => [starts[i]]), () => 1, 0); // prettier-ignore
  const middle = quadraticForm(regressors, regressors, () => 1, 0).add(pull.mmul(pull.transpose()));
  expectWithin(0.03, boundsOf(regressors, noise, starts).corrected, trueBounds(middle));
});

it('covers the true mean of a short coloured record in about 95 of 100, where the plain bound does in 49', () => {
  const [records, length] = [400, 300];
  const ones = series(length, () => [1]);
  const covered = { plain: 0, corrected: 0 };
  for (let seed = 0; seed < records; seed++) {
    const noise = firstOrderNoise(length, 0.8, 100 + seed);
    const error = Math.abs(noise[0] - residualsOf(ones, noise)[0]);
    const bounds = boundsOf(ones, noise);
    for (const kind of ['plain', 'corrected']) covered[kind] += Number(error < 1.96 * bounds[kind][0]) / records;
  }
  // Three binomial deviations. The plain bound is sqrt((1 - 0.8) / (1 + 0.8)) of the true one.
  expect(Math.abs(covered.corrected - 0.95)).toBeLessThan(0.033);
  expect(Math.abs(covered.plain - 0.486)).toBeLessThan(0.075);
});
