import { expect, it } from 'vitest';
import { fixed, percentOf, prettyUnit, significant } from '../../src-renderer/controls/figures.ts';
import { scrubbed } from '../../src-renderer/controls/scrub.ts';
import { summarize } from '../../src-renderer/data/column-summary.ts';

it.each([
  [0.5, '0.500'],
  [-12345, '-12300'],
  [999.7, '1000'],
  [0.000012345, '1.23e-5'],
  [0, '0'],
  [NaN, '–'],
  [null, '–'],
])('shows %s to three digits as %s', (value, text) => expect(significant(value)).toBe(text));

it('keeps wild figures inside their column', () => {
  expect([percentOf(0.01, -2), percentOf(1, 0), percentOf(null, 1)]).toEqual(['0.5', '>999', '–']);
  expect([fixed(-3.2e30, 4), fixed(-0.001, 2)]).toEqual(['-3.2e30', '0.00']);
});

it('raises only the powers that have a superscript', () => {
  expect(prettyUnit('slug ft^2 / s^2.5')).toBe('slug ft² / s^2.5');
});

it('gives a dragged value few digits', () => {
  expect(scrubbed(-0.0123456, 100, 0.0123456)).toBe(-0.006173);
});

it('summarizes a column without its missing values, and keeps a spike in the sketch', () => {
  const values = new Float64Array(100_000).fill(2).fill(NaN, 0, 3);
  values[50_000] = 9;
  const { sketch, ...figures } = summarize(values);
  expect(figures).toEqual({ min: 2, max: 9, missingCount: 3 });
  expect(sketch.match(/\d+ 15\.0V1\.0/g)).toEqual(['48 15.0V1.0']);
});
