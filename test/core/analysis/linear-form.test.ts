/** `modes`, `bode` and the frequency estimator share one linearisation. The expected slopes are worked out by hand. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { isMain, skewedBy } from '../../../src-core/estimators/problem/roles.ts';
import { openExample, openModel } from '../../support/case.ts';
import { projectPath } from '../../support/paths.ts';
import { seeded } from '../../support/random.ts';
import { times } from '../../support/tables.ts';

const time = times(4000, 0.01);
const poles = (flight) => flight.result().modes.map(({ real }) => real);

it('takes a state that is not measured at its simulated mean', async () => {
  // About x = 2, x' = 8 - x^3 + u has a pole at -12.
  const u = time.map((t) => 0.05 * Math.sin(0.5 * t + 0.3 * t * t));
  const y = [2];
  for (let i = 1, x = 2; i < time.length; y[i++] = x)
    for (let k = 0.5; k < 20; k++) x += 0.0005 * (8 - x ** 3 + u[i - 1] + ((u[i] - u[i - 1]) * k) / 20);
  const flight = await openModel('param a = 1\ninput u\nstate x\ninit(x) = 2\nder(x) = 8 - a*x^3 + u\noutput y = x', {
    time,
    u,
    y,
  });
  for (const estimator of ['output-error', 'frequency']) {
    await flight.run(`set estimator ${estimator}`, 'modes');
    expect(poles(flight)).toEqual([expect.closeTo(-12, 1)]);
    expect(Number(/weighted error of gain and phase is (\S+)\./.exec(await flight.run('bode y u'))[1])).toBeLessThan(5);
  }
});

it('finds no mode in the jump of dry friction', async () => {
  const flight = await openModel('param a = 1\nstate w\nder(w) = -a*w - 0.1*sign(w)\noutput w = w', {
    time,
    w: time.map(() => 0),
  });
  await flight.run('modes');
  expect(poles(flight)).toEqual([-1]);
});

it('takes a delay that is itself a delayed signal', async () => {
  const random = seeded(1);
  const [u, y, z] = [0, 0, 1].map((mean) => time.map(() => mean + 0.01 * random.below(10)));
  const flight = await openModel('param k = 0.1\nparam m = 0.1\ninput u\ninput z\noutput y = delay(u, m*delay(z, k))', {
    time,
    u,
    y,
    z,
  });
  await flight.run('set estimator frequency', 'set band 1 20');
  expect((await flight.errorOf('iterate 1')) ?? '').not.toMatch(/Internal/);
});

it('takes for a time skew only what shifts a signal, whatever its name', async () => {
  const { problem } = (await openExample('hover')).session.evaluation();
  expect(isMain(problem, { parameter: { name: 'motorLag' } })).toBe(true);
  const { setup } = (await openExample('longitudinal')).session.evaluation().problem;
  expect(['qLag', 'deLag', 'cmq'].map((name) => skewedBy(setup, name))).toEqual(['q', 'de', undefined]);
});

it('writes out a transfer function, without the states that the pair does not involve', async () => {
  const model = `param a = 2\ninput u\nstate x\nstate v\nstate other
der(x) = v\nder(v) = 3*delay(u, 0.1) - a*v - 5*x\nder(other) = u - other\noutput y = 4*x - v + 0.5*delay(u, 0.1)`;
  const u = time.map((t) => Math.sin(0.3 * t * t));
  const flight = await openModel(model, { time, u, y: u });
  // 3 (4 - s) / (s^2 + 2 s + 5) + 0.5
  expect(await flight.run('bode y u')).toContain('y / u = (0.5 s^2 - 2 s + 14.5) exp(-0.1 s) / (s^2 + 2 s + 5)');
});

it('keeps the leading term of a fast system', async () => {
  const model = `param a = 1\ninput u\nstate x\nstate v\nstate w\nstate z
der(x) = 1000*(u - x)\nder(v) = 1000*(x - v)\nder(w) = 1000*(v - w)\nder(z) = 1000*(w - z)\noutput y = a*z`;
  const u = time.map((t) => Math.sin(0.3 * t * t));
  expect(await (await openModel(model, { time, u, y: u })).run('bode y u')).toContain(
    '= 1e+12 / (s^4 + 4000 s^3 + 6000000 s^2 + 4e+9 s + 1e+12)',
  );
});

it('does not linearise an unstable vehicle about a simulation that has diverged', async () => {
  const sine = readFileSync(projectPath('resources/models/hover.model'), 'utf8').replace('g*phi/deg', 'g*sin(phi/deg)');
  const flight = await openExample('hover');
  await flight.run('iterate 50');
  const linear = flight.param('Lv').value;
  expect(await flight.run('design doublet lat seconds=4 step=0.5 amplitude=0.02')).not.toMatch(/real bounds/);
  writeFileSync(join(flight.folder, 'sine.model'), sine);
  await flight.run('model sine.model', 'iterate 50', 'iterate 50');
  expect(flight.param('Lv').value).toBeCloseTo(linear, 3);
});
