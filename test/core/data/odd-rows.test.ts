/** An odd row far down a table of plain numbers, long after its layout was decided. */
import { expect, test } from 'vitest';
import { columnOf, ramp, read } from './support.ts';

const ODD_ROW = 15_000;
const withOddRow = (separator, cells) =>
  [['time', 'a', 'b'], ...ramp(20_000, 1).map((row) => (row === ODD_ROW ? [row, ...cells] : [row, row / 8, -2.5e-9]))]
    .map((row) => `${row.join(separator)}\n`)
    .join('');

test.each([
  [',', ['+.5', '007'], [0.5, 7]],
  [',', ['1e999', '-0'], [NaN, -0]],
  [',', ['null', 'true'], [NaN, 1]],
  [';', ['', '2.'], [NaN, 2]],
  ['\t', ['1.5D+01', ' 3 '], [15, 3]],
  ['  ', ['\t4', '-1e400'], [4, NaN]],
])('between %j, the cells %j far down a plain table are %j', async (separator, cells, expected) => {
  const recording = await read(withOddRow(separator, cells));
  const [a, b] = ['a', 'b'].map((name) => columnOf(recording, name));
  expect([a[ODD_ROW], b[ODD_ROW]]).toEqual(expected);
  expect([a[ODD_ROW - 1], a.at(-1), b.at(-1), a.length]).toEqual([1874.875, 2499.875, -2.5e-9, 20_000]);
});

test.each([
  [',', ['1']],
  [',', ['1', '2', '3']],
  [',', ['1', '2],[3', '4', '5']],
  ['|', ['1,2']],
])('between %j, a row that ends in %j is left out, with its line', async (separator, cells) => {
  const { time, warnings } = await read(withOddRow(separator, cells));
  expect([time.length, warnings]).toEqual([19_999, [expect.stringMatching(/line 15002: .* left out/)]]);
});

test.each([
  ['#Н/Д', 0],
  ['#DIV/0!', 0],
  ['missing', 0],
  ['qNaN', 0],
  ['#€', 1],
  ['#×', 1],
])('the cell %s has no value, and draws %d warnings', async (cell, warningCount) => {
  const recording = await read(withOddRow(',', ['1', cell]));
  expect([columnOf(recording, 'b')[ODD_ROW], recording.warnings.length]).toEqual([NaN, warningCount]);
});
