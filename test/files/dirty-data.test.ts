import { join } from 'node:path';
import { expect, test } from 'vitest';
import { plainTable, ramp } from '../core/data/support.ts';
import { scratchFolder } from '../support/scratch.ts';
import { attempt, caseWith, expectRelative, FLIGHT, run, START_COST, tableOf, withSamples } from './support.ts';

const CLEAN = tableOf(FLIGHT);
const WEIGHTS = { alpha: 400, q: 156, theta: 400, an: 27800 };

test.each(['', 'NaN', 'inf'])('response samples that are "%s" leave the cost and its count', (cell) => {
  const clean = caseWith({ measured: CLEAN });
  run(clean, 'write computed.csv');
  const computed = plainTable(join(clean, 'computed.csv'));
  const terms = Object.entries(WEIGHTS).flatMap(([name, weight]) =>
    computed[`${name}-res`].toSpliced(100, name === 'an' ? 80 : 0).map((residual) => weight * residual ** 2),
  );
  const { cost } = run(caseWith({ measured: tableOf(withSamples('an', 100, 179, cell)) }), 'iterate 0');
  expectRelative(cost, terms.reduce((a, b) => a + b) / (2 * terms.length), 1e-9);
});

test('a short gap in a control is bridged by a straight line, with a warning', () => {
  const first = FLIGHT.de.findIndex((value) => Math.abs(value - FLIGHT.de[0]) > 0.5);
  const [before, after] = [FLIGHT.de[first - 1], FLIGHT.de[first + 3]];
  const de = FLIGHT.de.toSpliced(first, 3, ...ramp(3, (after - before) / 4, before + (after - before) / 4));
  const { cost, warnings } = run(caseWith({ measured: tableOf(withSamples('de', first, first + 2, '')) }), 'iterate 0');
  expectRelative(cost, run(caseWith({ measured: tableOf({ ...FLIGHT, de }) }), 'iterate 0').cost, 1e-9);
  expect(warnings).toContainEqual(expect.stringMatching(/de has 1 short gap/));
});

test('a long gap in a control stops the fit and says where; a window beside it fits', () => {
  const folder = caseWith({ measured: tableOf(withSamples('de', 400, 450, '')) });
  const { status, stderr } = attempt(folder, 'iterate 10');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/de is missing from time 8 s to time 9 s.*set window/)]);
  expect(run(folder, 'set window time 0 - 7.9', 'iterate 100').converged).toBe(true);
});

const lines = CLEAN.split('\n');

test.each([
  [
    'repeated rows',
    lines.flatMap((line, row) => (row > 0 && row % 4 === 0 ? [line, line] : line)),
    /line 6: .*repeated/,
  ],
  ['a wild time', lines.toSpliced(200, 0, lines[200].replace(/^[^,]*/, '99999')), /line 201: .*out of line/],
])('%s: reported by line, and the remedy gives the clean cost', (_, rows, report) => {
  const folder = caseWith({ 'measured.csv': rows.join('\n') });
  const warning = run(folder).warnings.find((each) => report.test(each));
  const [remedy] = /read measured\.csv \w+=drop/.exec(warning);
  expectRelative(run(folder, remedy, 'iterate 0', 'save').cost, START_COST, 1e-7);
  expectRelative(run(folder, 'iterate 0').cost, START_COST, 1e-7);
});

test('with no time column, the rate is asked for', () => {
  const { status, stderr } = attempt(caseWith({ 'measured.csv': tableOf({ alpha: FLIGHT.alpha }) }), 'iterate 0');
  expect([status, stderr]).toEqual([1, expect.stringContaining('read measured.csv rate=HZ')]);
});

test('two files are two maneuvers', () => {
  const folder = caseWith({ measured: CLEAN, again: tableOf(FLIGHT, { separator: ';' }) });
  const { cost, text } = run(folder, 'read +append again', 'iterate 0');
  expectRelative(cost, START_COST, 1e-7);
  expect(text).toContain('2 maneuvers');
});

test('a slow process fits once the gap is set, and the status remembers the gap', () => {
  const minutes = ramp(60, 1);
  const folder = scratchFolder({
    'measured.csv': tableOf({ 'time [min]': minutes, level: minutes.map((minute) => 80 * Math.exp(-0.06 * minute)) }),
    'tank.model': 'param leak = 0.002\nstate h\ninit(h) = 80\nder(h) = -leak*h\noutput level = h\n',
  });
  expect(run(folder).warnings).toContainEqual(expect.stringMatching(/60 maneuvers.*set gap SECONDS/));
  run(folder, 'set gap 90', 'save');
  const { parameters, text } = run(folder, 'iterate 50');
  expectRelative(parameters.leak.value, 0.001, 1e-6);
  expect(text).not.toContain('set gap');
});
