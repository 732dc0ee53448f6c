import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectClose, plainTable } from '../core/data/support.ts';
import { scratchFolder } from '../support/scratch.ts';
import { attempt, caseWith, expectRelative, FLIGHT, run, START_COST, tableOf } from './support.ts';

/** The flight as a recorder with its own names and signs has it. */
const { an, de, q, ...SAME } = FLIGHT;
const RECORDED = {
  ...SAME,
  az: an.map((value) => -value),
  'Left Elevator': de.map((value) => value + 1),
  'Right Elevator': de.map((value) => value - 1),
  'Gyro #2 [rad/s]': q.map((value) => (value * Math.PI) / 180),
};
const MAPPINGS = ['map an = -az', 'map de = ("Left Elevator" + "Right Elevator")/2', 'map q = "Gyro #2"'];
const measured = tableOf(RECORDED);
const expectCleanCost = (...call) => expectRelative(run(...call, 'iterate 0').cost, START_COST, 1e-7);

test('mappings are saved with the status, and serve the next flight that is read', () => {
  const later = tableOf({ ...RECORDED, time: FLIGHT.time.map((now) => now + 600) });
  const folder = caseWith({ measured, later });
  expectCleanCost(folder, ...MAPPINGS, 'save');
  expectCleanCost(folder);
  expectCleanCost(folder, 'read later');
});

test('a file of mappings serves another case, loaded or run, before or after the data are read', () => {
  const first = caseWith({ measured });
  run(first, ...MAPPINGS, 'map +save recorder.map');
  const mappings = readFileSync(join(first, 'recorder.map'));
  expectCleanCost(caseWith({ measured, mappings }), 'map +load mappings');
  expectCleanCost(caseWith({ measured, mappings }), 'do mappings');
  const { text } = run(scratchFolder({ flight: measured, mappings }), 'map +load mappings', 'read flight', 'thplot q');
  expect(text).not.toContain('not used');
});

test('a loaded mapping that this flight cannot serve gets a warning, and the others work', () => {
  const folder = caseWith({ measured, mappings: ['map alt = radar', ...MAPPINGS].join('\r\n') });
  const { cost, warnings } = run(folder, 'map +load mappings', 'iterate 0');
  expectRelative(cost, START_COST, 1e-7);
  expect(warnings).toContainEqual(expect.stringMatching(/alt is not used.*"radar"/));
});

test('a mapping can build on an earlier one', () => {
  const folder = caseWith({ measured });
  run(folder, ...MAPPINGS, 'map qdot = derivative(q)', 'map rdot = derivative("Gyro #2")', 'write out.csv');
  const { qdot, rdot } = plainTable(join(folder, 'out.csv'));
  expectClose(qdot, rdot);
  expectRelative(qdot[100], (2 * q[102] + q[101] - q[99] - 2 * q[98]) / 0.2, 1e-6);
});

test('read says what could be mapped', () => {
  expect(run(caseWith({ measured }), 'read').text).toContain('Other columns may supply an:');
});

test('a proposal can be typed as it is shown', () => {
  const folder = caseWith({ measured });
  const [proposal] = /map an = .*#.*/.exec(run(folder, 'map').text);
  expectCleanCost(folder, ...MAPPINGS.slice(1), proposal);
});

test('deleting a mapping brings the column back', () => {
  expectCleanCost(caseWith({ measured: tableOf(FLIGHT) }), 'map de = -de', 'map de +delete');
});

test('a constant takes a unit', () => {
  expectCleanCost(caseWith({ measured: tableOf(FLIGHT) }), 'const mass 5545.68312 kg', 'const chord 207.264 cm');
});

test.each([
  ['map an = -azz', /Unknown column "azz"; did you mean az\?/],
  ['map ann = -az', /did you mean an\?/],
  ['map an = "Gyro #2"', /cannot convert "rad\/s" to "g"/],
  ['map an = (az', /character 1.*never closed/],
  ['map +preset px4', /none of the columns/],
  ['map +load current', /current:1: expected map SIGNAL/],
  ['map +save empty', /no mappings to save/],
])('%s fails with its cause', (command, message) => {
  expect(attempt(caseWith({ measured }), command)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test('radians with no unit get a warning, whose remedy works', () => {
  const inRadians = (values) => values.map((value) => (value * Math.PI) / 180);
  const folder = caseWith({ measured: tableOf({ ...FLIGHT, de: inRadians(de) }) });
  const { cost, warnings } = run(folder, 'iterate 0');
  expect(cost).toBeGreaterThan(2 * START_COST);
  expectCleanCost(folder, /use (map de = .*)\.$/m.exec(warnings.join('\n'))[1]);
});
