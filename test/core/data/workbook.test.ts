import { expect, test } from 'vitest';
import { columnOf, fixturePath, readFile } from './support.ts';

const steps = (start, step) => Array.from({ length: 12 }, (_, i) => expect.closeTo(start + step * i, 9));

test('a sheet with a title, a margin and a row of units is read as text would be', async () => {
  const recording = await readFile(fixturePath('workbook/titled.xlsx'));
  expect(recording.columns.map(({ name, unit }) => `${name} ${unit}`)).toEqual(['alpha rad', 'q deg/s']);
  expect([[...recording.time], columnOf(recording, 'alpha')]).toEqual([steps(0, 0.02), steps(0, 0.01)]);
  expect(columnOf(recording, 'q').slice(2, 6)).toEqual([
    expect.closeTo(-2 / 3, 14),
    NaN,
    expect.closeTo(-4 / 3, 14),
    NaN,
  ]);
  expect([recording.locate(0), recording.warnings]).toEqual(['line 6', []]);
});

test('times and dates keep their milliseconds, and of two sheets one must be chosen', async () => {
  const path = fixturePath('workbook/clocks.xlsx');
  await expect(readFile(path)).rejects.toThrow(
    /"Clock" and "Stamps" all hold data; choose one with read clocks.xlsx sheet=NAME/,
  );
  expect([...(await readFile(path, { sheet: 'clock' })).time]).toEqual(steps(38_538, 0.02));
  expect([...(await readFile(path, { sheet: '2' })).time]).toEqual(steps(86_399.9, 0.02));
  await expect(readFile(path, { sheet: 'Stamp' })).rejects.toThrow(/did you mean Stamps/);
});
