/** Fits that look sound and are not must say so. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openExample, openModel } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';
import { projectPath } from '../../support/scratch.ts';
import { columnsOf, csvOf, times } from '../../support/tables.ts';

const pitchFile = readFileSync(projectPath('resources/examples/longitudinal/measured.csv'), 'utf8');
const warningsOf = (flight) => flight.result().warnings.join('\n');

it('names a hole in the samples, with a remedy that works', async () => {
  const flight = await openExample('longitudinal', { holed: pitchFile.split('\n').toSpliced(120, 30).join('\n') });
  await flight.run('read holed');
  const [, remedy] = /1 hole, up to 0\.62 s long at .*2\.36 s.*(set gap \S+)/.exec(warningsOf(flight));
  await flight.run(remedy, 'param alpha0 q0 theta0 +each', 'iterate 30');
  expect(warningsOf(flight)).not.toMatch(/hole/);
  expect(flight.param('cmq').value).toBeCloseTo(-11, 0);
});

it('warns when every time skew is free', async () => {
  const flight = await openExample('longitudinal');
  await flight.run('param deLag alphaLag qLag anLag +on');
  expect(warningsOf(flight)).toBe('');
  await flight.run('param thetaLag +on');
  expect(warningsOf(flight)).toMatch(/only their differences are determined/);
});

it.each([
  ['read measured', null],
  ['set window time 0 5', null],
  ['map de = 2*de', null],
  ['param cnb 0.1', expect.any(Number)],
])('after %s, an earlier bound is %s', async (command, bound) => {
  const flight = await openExample('longitudinal');
  await flight.run('iterate 20', command);
  expect(flight.result().parameters.cma.bound).toEqual(bound);
});

it('does not call a fit converged when nothing could be estimated', async () => {
  const flight = await openModel('param a\ninput u\noutput y = a^2*u', { time: [0, 1], u: [1, 2], y: [2, 4] });
  await flight.run('iterate 9');
  expect([flight.result().converged, warningsOf(flight)]).toEqual([false, expect.stringMatching(/Start it elsewhere/)]);
  await flight.run('guess', 'iterate 9');
  expect(Math.abs(flight.param('a').value)).toBeCloseTo(Math.SQRT2, 6);
});

it('guesses where noise would put a state outside its domain', async () => {
  const random = seeded(1);
  const time = times(200, 0.05);
  // Empty until the inflow starts, and then filling as h = (t - 1)^2, which needs an inflow of (2 + k)(t - 1).
  const since = time.map((t) => Math.max(t - 1, 0));
  const data = { time, u: since, h: since.map((t) => t * t + 0.02 * random.normal()) };
  const flight = await openModel(
    'param b\nconst k = 1\ninput u\nstate h\ninit(h) = 0\nder(h) = b*u - k*sqrt(h)\noutput h = h',
    data,
  );
  await flight.run('guess', 'iterate 30');
  expect(flight.param('b').value).toBeCloseTo(3, 2);
});

it('says what flatters a validation', async () => {
  const data = columnsOf(pitchFile);
  const flight = await openExample('longitudinal', {
    'offset.csv': csvOf({ ...data, an: data.an.map((an) => an + 3) }),
  });
  await flight.run('iterate 20', 'param gQ 0.3', 'validate offset.csv');
  expect(warningsOf(flight)).toMatch(/offset\.csv: anBias moved by 3.*\n.*Feedback/);
});

it('does not take a quiet sensor for one in radians', async () => {
  const { alpha, ...rest } = columnsOf(pitchFile);
  const flight = await openExample('longitudinal', {
    quiet: csvOf(rest),
    radians: csvOf({ ...rest, alpha: alpha.map((each) => each / 57.3) }),
  });
  expect(await flight.run('read quiet')).not.toMatch(/radians/);
  expect(await flight.run('read radians')).toMatch(/alpha.* may be in radians/);
});

it('gives two sensors with the same noise the corrected bound of one', async () => {
  const random = seeded(6);
  const y = Array.from({ length: 2000 }, () => random.normal());
  const flight = await openModel('param a\noutput y = a\noutput z = a', { time: times(2000, 0.01), y, z: y });
  await flight.run('iterate 5');
  expect(flight.result().parameters.a.correctedBound * Math.sqrt(2000)).toBeCloseTo(1, 1);
  expect(flight.result().parameters.a.bound * Math.sqrt(4000)).toBeCloseTo(1, 1);
});
