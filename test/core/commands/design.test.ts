import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { open, openExample } from '../../support/case.ts';
import { projectPath, scratchFolder } from '../../support/scratch.ts';
import { columnsOf } from '../../support/tables.ts';

async function fitted(name) {
  const flight = await openExample(name);
  await flight.run('iterate 50');
  return flight;
}

const tableOf = (flight, file) =>
  Object.fromEntries(
    Object.entries(columnsOf(flight.read(file))).map(([name, values]) => [name.split(/[ [(]/)[0], values]),
  );
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

it('three multisines are orthogonal, begin and end at trim, and have low peaks', async () => {
  const flight = await fitted('lateral');
  await flight.run('set band 0.1 2 Hz', 'design multisine da dr de seconds=20 rate=50 amplitude=2 file=input.csv');
  const { da, dr, de } = tableOf(flight, 'input.csv');
  const factors = [da, dr, de].map(
    (values) =>
      (Math.max(...values) - Math.min(...values)) / (2 * Math.sqrt((2 * dot(values, values)) / values.length)),
  );
  expect(dot(factors, [1, 1, 1]) / 3).toBeLessThan(1.1);
  expect(flight.result().design.peakFactors.da).toBeCloseTo(factors[0], 4);
  expect([da[0], da.at(-1), Math.max(...da.map(Math.abs))]).toEqual([0, 0, 2]);
  for (const product of [dot(da, dr), dot(da, de), dot(dr, de)]) expect(Math.abs(product)).toBeLessThan(1e-3);
});

it('a sweep makes as many turns as the integral of its frequency', async () => {
  const flight = await fitted('longitudinal');
  await flight.run('set band 1 20', 'design sweep de seconds=42 file=input.csv');
  const { de } = tableOf(flight, 'input.csv');
  const crossings = de.filter((value, i) => value * de[i - 1] < 0).length;
  expect(Math.abs(crossings - (40 * 19) / Math.log(20) / Math.PI)).toBeLessThan(1.5);
});

it('best keeps its limits when it is flown, beats a 3-2-1-1, and predicts the bounds of its rehearsal', async () => {
  const flight = await fitted('longitudinal');
  const LIMITS = 'de amplitude=2 alpha=3 an=0.6';
  await flight.run(`design 3211 ${LIMITS}`);
  const plain = flight.result().design.bounds;
  await flight.run(`design best ${LIMITS}`);
  const { bounds } = flight.result().design;
  await flight.run(
    'simulate clean.csv',
    'simulate noisy.csv seed=1',
    'design doublet de amplitude=1e-9',
    'simulate trim.csv',
  );
  const [clean, trim] = ['clean.csv', 'trim.csv'].map((file) => tableOf(flight, file));
  const excursion = (name) => Math.max(...clean[name].map((value, i) => Math.abs(value - trim[name][i])));
  expect(Math.max(excursion('alpha') / 3, excursion('an') / 0.6)).toSatisfy((share) => share > 0.95 && share <= 1);
  await flight.run('read noisy.csv', 'iterate 50');
  for (const name of ['cNorma', 'cma', 'cmq', 'cmde']) {
    expect(bounds[name], name).toBeLessThan(plain[name]);
    expect(flight.param(name).bound / bounds[name], name).toBeCloseTo(1, 0.7);
  }
});

it('the plan before a first flight, as the guide gives it, can be fitted', async () => {
  const flight = await open(scratchFolder());
  const [, commands] = /```pest\n([^]*?)\n```/.exec(readFileSync(projectPath('docs/planning.md'), 'utf8'));
  await flight.run(...commands.split('\n'), 'read rehearsal.csv', 'param cma -0.02', 'iterate 50');
  expect(flight.param('cma').value).toBeCloseTo(-0.0105, 3);
});

it('with no design and no seed, the measured controls give the computed responses', async () => {
  const flight = await fitted('longitudinal');
  await flight.run('simulate again.csv', 'write fit.csv');
  const computed = tableOf(flight, 'fit.csv')['q-hat'];
  tableOf(flight, 'again.csv').q.forEach((value, i) => expect(value).toBeCloseTo(computed[i], 5));
  expect(await flight.errorOf('simulate measured.csv')).toMatch(/measured data/);
});

it.each([
  ['design spiral de', /spiral/],
  ['design doublet', /Something is missing/],
  ['design doublet de seconds=1e9', /samples/],
  ['design 3211 de step=5', /do not fit/],
  ['design sweep de amplitude=-1', /positive/],
])('refuses %s', async (command, message) => {
  expect(await (await openExample('longitudinal')).errorOf(command)).toMatch(message);
});

const peakOf = (values) => Math.max(...values.map((value) => Math.abs(value - values[0])));

it('a response named like a key is limited by its prefix, and its bare name warns', async () => {
  const flight = await fitted('pendulum');
  const printed = await flight.run('design doublet current rate=20 limit.RATE=5', 'simulate flown.csv');
  const { time, rate } = tableOf(flight, 'flown.csv');
  expect(printed).not.toMatch(/is no limit/);
  expect(time[1]).toBe(0.05);
  expect(peakOf(rate)).toSatisfy((peak) => peak > 4.8 && peak <= 5);
  expect(await flight.run('design doublet current ra=20')).toMatch(/no limit on the response rate.*limit\.rate=/);
});

it('every spelling of a limit gives the same design', async () => {
  const flight = await fitted('longitudinal');
  const cards = [];
  for (const limit of ['alpha=0.5', 'al=0.5', 'limit.alpha=0.5', 'limit.al = 0.5', 'limit.alpha="0.5"', '']) {
    await flight.run(`design doublet de ${limit}`);
    cards.push(flight.result().design.card[0]);
  }
  expect(cards.pop()).toMatch(/^de, deg: \+1 at [\d.]+ s; -1 at [\d.]+ s; trim at/);
  expect([...new Set(cards)]).toEqual([expect.stringMatching(/^de, deg: \+0\./)]);
  for (const limit of ['limit.q', 'limit.q=', 'limit.q=-1'])
    expect(await flight.errorOf(`design doublet de ${limit}`)).toMatch(/limit of q must be a positive/);
  expect(await flight.errorOf('design doublet de limit.rate=1')).toMatch(/Unknown active response/);
});

it('files name their units on request, and are read back', async () => {
  const flight = await fitted('pendulum');
  const headerOf = (file) => flight.read(file).split('\n')[0];
  await flight.run('design doublet current file=bare.csv', 'design doublet current file=named.csv +units');
  expect([headerOf('bare.csv'), headerOf('named.csv')]).toEqual(['time,current', 'time [s],current [A]']);
  await flight.run('simulate +units flown.csv seed=1');
  expect(headerOf('flown.csv')).toBe('time [s],angle [deg],rate [deg/s],current [A]');
  expect(await flight.run('read flown.csv', 'iterate 50')).not.toMatch(/not known/);
  expect(flight.param('inertia').value).toBeCloseTo(0.036, 2);
});

it('simulate flies the plan that is shown, and warns of one from before an edit', async () => {
  const flight = await fitted('longitudinal');
  expect(await flight.run('design doublet de amplitude=2', 'simulate a.csv')).not.toMatch(/has changed/);
  expect(await flight.run('param cmde -0.05', 'simulate b.csv')).toMatch(/has changed since that design/);
  await flight.run('design doublet de amplitude=3', 'undo', 'simulate c.csv');
  expect(['b.csv', 'c.csv'].map((file) => peakOf(tableOf(flight, file).de).toFixed(6))).toEqual([
    '2.000000',
    '2.000000',
  ]);
});
