/** The plain bounds against the closed forms for a straight line. */
import { describe, expect, it } from 'vitest';
import { firstOrderNoise, fitted, residualsOf, series, sum } from './support.ts';

const COUNT = 200;
const times = series(COUNT, (i) => 5 + i / 20);
const line = times.map((time) => [1, time]);
const residuals = residualsOf(line, firstOrderNoise(COUNT, 0, 1));
const squares = sum(residuals.map((each) => each ** 2));
const mean = sum(times) / COUNT;
const spread = sum(times.map((time) => (time - mean) ** 2));

describe.each(['products', 'triangle'])('from the %s of the rows', (form) => {
  it('gives the standard errors of a straight line, and their correlation', () => {
    const { bounds, correlations, warnings } = fitted(line, residuals, { form }).uncertainty;
    const variance = squares / (COUNT - 2);
    const correlation = -mean / Math.sqrt(spread / COUNT + mean ** 2);
    expect(bounds[0]).toBeCloseTo(Math.sqrt(variance * (1 / COUNT + mean ** 2 / spread)), 10);
    expect(bounds[1]).toBeCloseTo(Math.sqrt(variance / spread), 10);
    expect(correlations[1]).toBeCloseTo(correlation, 10);
    expect(warnings).toEqual([`a and b are correlated at ${correlation.toFixed(3)}.`]);
  });

  it('gives no bound to two offsets or to a column of zeros, and keeps that of the slope', () => {
    const regressors = times.map((time) => [1, time, 2, 0]);
    const { bounds, isDetermined, warnings } = fitted(regressors, residuals, { form }).uncertainty;
    expect(isDetermined).toEqual([false, true, false, false]);
    expect(bounds).toEqual([null, expect.closeTo(Math.sqrt(squares / (COUNT - 4) / spread), 10), null, null]);
    expect(warnings.join(' ')).toMatch(/\ba and c\b/);
    expect(warnings.join(' ')).toMatch(/\bd is not determined/);
  });
});

it('keeps the bound of a slope whose times lie far from zero, by QR', () => {
  const regressors = times.map((time) => [1, 1e8 + time]);
  const { bounds } = fitted(regressors, residuals, { form: 'triangle' }).uncertainty;
  expect(bounds[1] / Math.sqrt(squares / (COUNT - 2) / spread)).toBeCloseTo(1, 6);
});

it('gives no bounds from as many measurements as unknowns', () => {
  const { bounds, warnings } = fitted(line.slice(0, 2), [0, 0]).uncertainty;
  expect(bounds).toEqual([null, null]);
  expect(warnings[0]).toBe('There are 2 measurements for 2 parameters, too few to give bounds.');
});

it('says that an estimate rests on its limit', () => {
  const { warnings } = fitted(line, residuals, { limits: { b: { max: 0 } } }).uncertainty;
  expect(warnings[0]).toMatch(/^b rests on its upper limit of 0/);
});
