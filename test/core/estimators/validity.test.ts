import { expect, it } from 'vitest';
import { open, openExample, openModel } from '../../support/case.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { columnsOf, times } from '../../support/tables.ts';

it.each([
  [['const mass 0'], /^mass must be positive[^.]*\.$/],
  [['const iy,chord 0'], /iy must be positive.*chord must be positive/],
  [['response all +off'], /No response is active/],
  [['response all weight=0'], /No active response has a weight/],
  [['response qdot +on'], /qdot is active, but the data have no qdot/],
  [['param all +off'], /No parameter is active/],
])('after %j, iterate says what is missing', async (commands, message) => {
  const flight = await openExample('longitudinal');
  await flight.run(...commands);
  expect(await flight.errorOf('iterate 5')).toMatch(message);
});

it('says when there are no data', async () => {
  const flight = await open(scratchFolder());
  for (const command of ['iterate', 'write', 'plot', 'guess'])
    expect(await flight.errorOf(command)).toMatch(/no measured data/);
});

it('lets a pitch-only case do without ix, iz and span', async () => {
  const flight = await openExample('longitudinal');
  await flight.run('const ix,iz,ixz,span 0', 'iterate 20');
  expect(flight.param('cma').value).toBeCloseTo(-0.0095, 4);
});

it('warns of an absent signal only where the active equations use it', async () => {
  const flight = await openExample('longitudinal');
  expect(flight.result().warnings).toEqual([]);
  await flight.run('param cmd1 0.01');
  expect(flight.result().warnings).toEqual([expect.stringMatching(/no d1/)]);
});

it('names the state and the time where integration fails, and writes up to there', async () => {
  const time = times(11, 0.1);
  const flight = await openModel('param k = 10\nstate x\nder(x) = k\noutput x = x', { time, x: time });
  await flight.run('state x limit=4.5');
  expect(await flight.errorOf('iterate 3')).toMatch(/at .*0\.5 s.*state x passed its limit of 4\.5/);
  expect(await flight.run('write')).toMatch(/passed its limit/);
  const written = columnsOf(flight.read('computed'));
  expect(written['x-hat'].map((value) => Number(value.toFixed(9)))).toEqual([
    0, 1, 2, 3, 4, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5,
  ]);
  expect(written['x-s-hat'].slice(5)).toEqual([0, 0, 0, 0, 0, 0]);
});

it('leaves a missing sample out of the sums and the counts', async () => {
  const flight = await openModel('param a\noutput y = a\noutput z = 0', {
    time: [0, 1, 2],
    y: [1, NaN, 3],
    z: [1, 1, 1],
  });
  await flight.run('iterate 9');
  expect(flight.param('a').value).toBeCloseTo(2, 12);
  expect(flight.result().cost).toBeCloseTo((2 + 3) / (2 * 5), 12);
  expect(flight.param('a').bound).toBeCloseTo(Math.sqrt(5 / (5 - 1) / 2), 12);
});

it('fits 500 parameters, and refuses 501', async () => {
  const time = times(1503, 0.001);
  const names = Array.from({ length: 501 }, (_, i) => `c${i}`);
  const model = [
    ...names.map((name) => `param ${name}`),
    `output y = table(time, [${names.map((_, i) => i * 0.003)}], [${names}])`,
  ];
  const flight = await openModel(model.join('\n'), { time, y: time.map((t) => 2 * Math.min(t, 1.5)) });
  expect(await flight.errorOf('iterate 1')).toMatch(/501 parameters are active, and the limit is 500/);
  await flight.run('param c0 +off', 'set msgLevel 0', 'iterate 1');
  expect(flight.param('c250').value).toBeCloseTo(1.5, 9);
});
