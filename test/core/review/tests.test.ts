/** The five tests, the intervals and the budget, on models that are no airplane's. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { outOfRange } from '../../../src-core/review/plausibility.ts';
import { deviationsByChance, marginFor } from '../../../src-core/review/screening.ts';
import { testAgreement } from '../../../src-core/review/tests/agreement.ts';
import { judge } from '../../../src-core/review/trials/judge.ts';
import { parseModel } from '../../../src-core/model/parse.ts';
import { open, openExample, openModel } from '../../support/case.ts';
import { projectPath } from '../../support/paths.ts';
import { seeded } from '../../support/random.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { SYSTEMS } from '../../support/systems.ts';
import { times } from '../../support/tables.ts';
import { expectTruth } from '../../support/truth.ts';
import { UNKNOWN_FAULTS } from '../../support/unknown-faults.ts';

async function reviewed(name, settings) {
  const { files, commands, truth } = SYSTEMS[name](settings);
  const flight = await open(scratchFolder(files));
  await flight.run(...commands, 'set weights auto', 'iterate 100', 'review');
  return { ...flight.result(), truth };
}
const failedIn = ({ tests }) => tests.filter(({ passed }) => passed === false).map(({ name }) => name);

it.each(['mass and spring', 'inverted pendulum', 'noise-driven resonance'])(
  'calls a clean %s sound, with the truth in its intervals',
  async (name) => {
    const { verdict, parameters, truth, tests } = await reviewed(name, { seed: 11 });
    expect([verdict, tests.map((test) => test.name)]).toEqual([
      'sound',
      ['prediction', 'estimators', 'windows', 'physics', 'rivals'],
    ]);
    const { interval } = parameters.k;
    expect([interval[0] < truth.k, truth.k < interval[1]]).toEqual([true, true]);
  },
);

it('sees a spring that changes half-way, for which it has no check', async () => {
  const result = await reviewed('mass and spring', {
    seed: 12,
    plant: (share, motion) => (share > 0.5 ? 0.5 * motion : 0),
  });
  const { interval, grade } = result.parameters.k;
  // It is 9 at first, and 13.5 later.
  expect([result.verdict, grade, interval[0] < 9.5]).toEqual(['doubtful', 'loose', true]);
});

it('vouches for nothing that a late actuator spoils in rough air', async () => {
  const result = await reviewed('light, longitudinal', {
    seed: 13,
    isRough: true,
    ...UNKNOWN_FAULTS['actuator: lag']({ uniform: () => 1 }),
  });
  expect([failedIn(result).length > 0, result.parameters.cmq.grade === 'firm']).toEqual([true, false]);
});

it('lets no bound excuse an estimate that has run far out of its range', () => {
  const model = parseModel('param k = 1\noutput y = k\nrange k from -2 to 0', 'own.model');
  const strays = (value, bound) =>
    outOfRange(model, { status: { constants: [] }, estimates: [{ name: 'k', parameter: 'k', value, bound }] }).length;
  expect([strays(-3, 1), strays(-5, 1), strays(-4e6, 1e7), strays(-4e6, NaN)]).toEqual([0, 1, 1, 1]);
});

it.each([
  ['inverted pendulum', 'k', 'angle'],
  ['commuter, longitudinal', 'cma', 'alpha'],
])('lets the interval of a stiffening %s hold its slope at rest', async (name, slope, signal) => {
  const { parameters, truth } = await reviewed(name, { seed: 15, plant: (_, motion) => 0.4 * motion ** 3 });
  const { interval, dependsOn, value, correctedBound } = parameters[slope];
  expect(Math.abs(value - truth[slope])).toBeGreaterThan(3 * correctedBound);
  expect([interval[0] < truth[slope], truth[slope] < interval[1]]).toEqual([true, true]);
  expect(dependsOn.join()).toContain(`${signal}^3`);
});

it('finds that a control acts late, in a model that has no delay for it', async () => {
  const { files, truth } = SYSTEMS['motor and winding']({ seed: 14, actuate: (control) => (t) => control(t - 0.06) });
  const flight = await open(scratchFolder(files));
  await flight.run('set weights auto', 'iterate 100');
  expect(await flight.run('review +apply')).toMatch(/u acts about 60 ms later than it is recorded/);
  expectTruth(flight.result(), truth, 3);
});

it('keeps the samples of a response that is both slow and late', async () => {
  const [random, time] = [seeded(2), times(400, 0.02)];
  const y = time.map((t, i) => (i % 3 === 0 ? 2 * Math.sin(t - 0.03) + 0.005 * random.normal() : NaN));
  const model = 'param k = 1\nparam late = 0.01\ninput u\noutput y = k*u\nlag(y) = late\n';
  const flight = await openModel(model, { time, u: time.map(Math.sin), y });
  await flight.run('iterate 50');
  expect([flight.param('k').value, flight.param('late').value]).toEqual([
    expect.closeTo(2, 2),
    expect.closeTo(0.03, 2),
  ]);
});

const line = (declarations) => {
  const [random, time] = [seeded(1), times(200, 0.05)];
  const columns = { time, u: time.map(Math.sin), y: time.map((t) => -2 * Math.sin(t) + 0.02 * random.normal()) };
  return openModel(`param k = 1\nconst least = 0.5\ninput u\noutput y = k*u\n${declarations}`, columns);
};

it('holds an estimate to the range that its model declares', async () => {
  const flight = await line('range k from least to 10 "Check the wiring."');
  await flight.run('iterate 20', 'review without=signs-and-units');
  expect(flight.result().tests[3].message).toMatch(
    /^k is -2\S*, and nothing below 0.5 is physical. Check the wiring.$/,
  );
  await flight.run('const least -3', 'iterate 20', 'review');
  expect([flight.result().verdict, flight.result().parameters.k.grade]).toEqual(['sound', 'firm']);
});

it('offers the start of a state that is not measured', async () => {
  const [random, time] = [seeded(2), times(300, 0.02)];
  const y = time.map(
    (t) => (t > 3.01 ? 1 - Math.exp(-1.5 * (t - 3.01)) : 0) + 0.3 * Math.exp(-1.5 * t) + 0.01 * random.normal(),
  );
  const flight = await openModel('param a = 1\nparam b = 1\ninput u\nstate x\nder(x) = b*u - a*x\noutput y = x', {
    time,
    u: time.map((t) => (t > 3.001 ? 1.5 : 0)),
    y,
  });
  await flight.run('iterate 50', 'review +apply');
  expect([flight.param('x_start').value, flight.param('a').value]).toEqual([
    expect.closeTo(0.3, 1),
    expect.closeTo(1.5, 1),
  ]);
});

it('treats a copy of the standard aircraft with a comment as the original', async () => {
  const copy = `# Mine.\n${readFileSync(projectPath('resources/models/aircraft.model'), 'utf8')}`;
  const results = [];
  for (const files of [{}, { 'mine.model': copy }]) {
    const flight = await openExample('longitudinal', files);
    await flight.run(...Object.keys(files).map((file) => `model ${file}`), 'param cmq 5 +off', 'iterate 20', 'review');
    const { parameters, tests, findings } = flight.result();
    results.push({ parameters, tests, findings });
  }
  expect(results[1]).toEqual(results[0]);
});

it('says when its work has run out, and is then not sound', async () => {
  const flight = await openExample('rough-air');
  await flight.run('set estimator output-error', 'param cmq -3 +off', 'iterate 100', 'set effort quick', 'review');
  const { untried, verdict } = flight.result();
  await flight.run('set effort thorough', 'review');
  expect([untried > 0, verdict === 'sound', flight.result().untried]).toEqual([true, false, 0]);
});

it('asks of a trial what chance seldom gives', () => {
  // Chi squared with one degree of freedom exceeds 10.83 once in a thousand times, and a normal value 3.29.
  expect([marginFor(10, 1), deviationsByChance(1)]).toEqual([expect.closeTo(10.83, 0), expect.closeTo(3.29, 1)]);
});

it.each([
  [-30, 1, 1, 'won'],
  [-30, 5, 1, 'tied'],
  [3, 1, 1, 'tied'],
  [30, 1, 1, 'lost'],
  [-30, 1, 20, 'implausible'],
])('judges a change of merit by %d, at a colour of %d and with k at %d, as %s', (change, colour, value, outcome) => {
  const model = parseModel('param k\noutput y = k\nrange k from 0 to 10', 'own.model');
  const status = { constants: [], options: { estimator: 'output-error' } };
  const fit = (merit, k) => ({
    status,
    merit,
    colour,
    hasConverged: true,
    isPoor: false,
    ...Object.fromEntries(['figures', 'weights', 'residuals', 'freeRun'].map((key) => [key, []])),
    estimates: [{ name: 'k', parameter: 'k', value: k, bound: 0.1, colour, isMain: true }],
  });
  const court = { before: fit(0, 2), model, rules: new Set(['colour', 'ranges']) };
  expect(judge({}, fit(change, value), 10, court).outcome).toBe(outcome);
});

it("blames the budget only for a test's own fits", () => {
  const [refused, unpaid] = ['refused', 'out of work'].map((fit) => ({ work: 0, hasGuessed: false, fit }));
  const messageAfter = (...results) =>
    testAgreement('estimators', [{ title: 'Filter error', about: 'estimator' }], results, {}, 'None can fit.').message;
  expect(messageAfter(unpaid, refused)).toBe('The work ran out.');
  // The second result is that of a later test.
  expect(messageAfter(refused, unpaid)).toBe('None can fit.');
});
