import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectClose, plainTable } from '../core/data/support.ts';
import { attempt, caseWith, expectRelative, FLIGHT, run, START_COST, tableOf, withSamples } from './support.ts';

const measured = tableOf(FLIGHT);

test.each([
  ['out.csv', /^time,/, 1e-7],
  ['out.tsv', /^time,/, 1e-7],
  ['out.mat', /^MATLAB 5.0/, 1e-7],
  ['out.asc1', /^format {2}asc 1/, 1e-7],
  ['out.unc3', /^..format {2}unc 3/s, 1e-5],
])('%s reads back as the same flight, and as `measured` sets the format of `computed`', (name, start, tolerance) => {
  const folder = caseWith({ measured });
  run(folder, `write ${name}`);
  const second = caseWith({ measured: readFileSync(join(folder, name)) });
  expectRelative(run(second, 'iterate 0', 'write').cost, START_COST, tolerance);
  expect(readFileSync(join(second, 'computed'), 'latin1')).toMatch(start);
});

test('the file holds states, responses, residuals and the measured signals', () => {
  const folder = caseWith({ measured });
  run(folder, 'write computed.csv');
  const table = plainTable(join(folder, 'computed.csv'));
  expect(table).toMatchObject(FLIGHT);
  expect(Object.keys(table)).toEqual(expect.arrayContaining(['alpha-s-hat', 'an-hat', 'an-res']));
  expectClose(
    table['q-res'],
    FLIGHT.q.map((value, sample) => value - table['q-hat'][sample]),
  );
});

test.each(['out.csv', 'out.mat', 'out.asc1', 'out.unc3'])('a missing sample is still missing in %s', (name) => {
  const folder = caseWith({ measured: tableOf(withSamples('an', 100, 199, '')) });
  const { cost } = run(folder, 'iterate 0', `write ${name}`);
  expectRelative(run(folder, `read ${name}`, 'iterate 0').cost, cost, 1e-5);
});

test.each([
  ['write measured.csv', /measured/],
  ['write ./measured.csv', /measured/],
  ['write out.ulg', /can be read but not written/],
])('%s is refused', (command, message) => {
  const folder = caseWith({ 'measured.csv': measured });
  expect(attempt(folder, command)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(readFileSync(join(folder, 'measured.csv'), 'utf8')).toBe(measured);
});
