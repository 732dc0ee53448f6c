import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openCase } from '../../../src-main/library.ts';
import { open, openExample, openModel } from '../../support/case.ts';
import { coverageOf, decayCoverages, NOISES } from '../../support/coverage.ts';
import { seeded } from '../../support/random.ts';
import { projectPath, scratchFolder } from '../../support/scratch.ts';
import { describeShared, sharedPath } from '../../support/shared.ts';
import { columnsOf, csvOf, times } from '../../support/tables.ts';

const expectedOf = (name) => JSON.parse(readFileSync(sharedPath('cases', name, 'expected.json'), 'utf8'));
const boundsOff = ({ value, bound }, truth) => Math.abs(value - truth) / bound;
const pitchData = () => columnsOf(readFileSync(projectPath('resources/examples/longitudinal/measured.csv'), 'utf8'));

describeShared('on the reference cases', () => {
  const names = [
    'sim-longitudinal',
    'sim-benchmark',
    'real-twin-otter',
    'real-attas-lateral',
    'sim-lateral-windows',
    'sim-coupled',
    'sim-exact-kinematics',
    'sim-few-signals',
    'sim-unstable',
    'real-citation-dutch-roll',
    'peer-twin-otter',
    'peer-attas-lateral',
    'peer-hfb320',
  ];
  it.each(names)('guess leads from zeros to the optimum of %s', async (name) => {
    const flight = await open(sharedPath('cases', name));
    await flight.run('param active 0', 'guess', 'iterate 200');
    const { cost, parameters } = expectedOf(name).fixedWeights;
    expect(flight.result().cost / cost).toBeCloseTo(1, 5);
    for (const [parameter, expected] of Object.entries(parameters))
      expect(boundsOff(expected, flight.param(parameter).value), parameter).toBeLessThan(0.2);
  });

  it('initial conditions for each window bring every estimate within 3 bounds of the truth', async () => {
    const flight = await open(sharedPath('cases/sim-lateral-windows'));
    const { truth } = expectedOf('sim-lateral-windows');
    await flight.run('iterate 100');
    expect(boundsOff(flight.param('cn0'), truth.cn0)).toBeGreaterThan(10);
    await flight.run('param beta0 p0 r0 phi0 +on +each', 'set weights auto', 'iterate 100');
    for (const [name, value] of Object.entries(truth))
      expect(boundsOff(flight.param(name), value), name).toBeLessThan(3);
    expect(flight.result().parameters.p0.each).toMatchObject(
      Array(2).fill({ value: expect.any(Number), bound: expect.any(Number), correctedBound: expect.any(Number) }),
    );
  });
});

describe('guess', () => {
  it('starts a model of the user from zeros, where one is a divisor', async () => {
    const flight = await openExample('pendulum');
    await flight.run('param active 0', 'guess', 'set weights auto', 'iterate 100');
    const truth = { inertia: 0.036, viscous: 0.012, dry: 0.02, motorGain: 0.31, rateBias: 1.5 };
    for (const [name, value] of Object.entries(truth))
      expect(boundsOff(flight.param(name), value), name).toBeLessThan(3.5);
  });

  it('advises filter error for an unstable airframe, and the advice works', async () => {
    const flight = await openExample('unstable');
    await flight.run('iterate 50');
    const { value, bound } = flight.param('cma');
    await flight.run('param gAlpha,gQ 0');
    expect(await flight.errorOf('iterate 5')).toMatch(/unstable.*filter-error/);
    const [, advice] = /(set estimator filter-error)/.exec(await flight.run('param active 0', 'guess'));
    await flight.run(advice, 'iterate 100');
    expect(Math.abs(flight.param('cma').value - value)).toBeLessThan(5 * bound);
  });
});

describe('time skews', () => {
  // The simulated maneuver has 50 samples a second, so two samples are 40 ms.
  const late = (values) => values.map((_, i) => values[Math.max(i - 2, 0)]);
  it.each(['de', 'alpha', 'q', 'an'])('recovers a recording of %s that is 40 ms late', async (signal) => {
    const data = pitchData();
    const flight = await openExample('longitudinal', { 'late.csv': csvOf({ ...data, [signal]: late(data[signal]) }) });
    await flight.run('read late.csv', `param ${signal}Lag +on`, 'iterate 100');
    const lag = flight.param(`${signal}Lag`);
    expect(boundsOff(lag, 0.04)).toBeLessThan(3);
    expect(lag.bound).toBeLessThan(0.002);
    expect(flight.param('cma').value).toBeCloseTo(-0.0095, 4);
  });

  it.each([0.04, 0.025, -0.013])(
    'finds a skew of %d s in a noisy sensor without bias, and with a true bound',
    async (truth) => {
      const random = seeded(4);
      const time = times(400, 0.02);
      const errors = [];
      for (let trial = 0; trial < 40; trial++) {
        const y = time.map((t) => Math.sin(3 * (t - truth)) + 0.1 * random.normal());
        const flight = await openModel('param size = 1\nparam late\nlag(y) = late\noutput y = size*sin(3*time)', {
          time,
          y,
        });
        await flight.run('iterate 30');
        expect(flight.result().converged).toBe(true);
        errors.push((flight.param('late').value - truth) / flight.param('late').bound);
      }
      expect(Math.abs(errors.reduce((sum, error) => sum + error) / 40)).toBeLessThan(0.5);
      expect(Math.abs(Math.hypot(...errors) / Math.sqrt(40) - 1)).toBeLessThan(0.3);
    },
  );
});

describe('several files', () => {
  it('are fitted together, each maneuver with its own constant', async () => {
    const record = (mass) => ({ time: [0, 1, 2], force: [1, 2, 3], a: [1, 2, 3].map((force) => (5 * force) / mass) });
    const flight = await openModel('param k = 1\nconst mass = 2\ninput force\noutput a = k*force/mass', record(2), {
      'heavy.csv': csvOf(record(4)),
    });
    await flight.run('read +append heavy.csv', 'const mass 4 maneuver=2', 'iterate 9', 'save');
    expect(flight.param('k').value).toBeCloseTo(5, 9);
    const reopened = await open(flight.folder);
    expect(reopened.status.windows).toHaveLength(2);
    expect(reopened.result()).toMatchObject({ cost: expect.closeTo(0, 12), warnings: [] });
  });
});

describe('what the data do not determine', () => {
  it('is named as a combination, with null bounds, while the rest is fitted', async () => {
    const flight = await openExample('longitudinal');
    await flight.run('iterate 50');
    const alone = flight.result().parameters;
    await flight.run('map d1 = 2*de', 'param cmd1 +on', 'iterate 50');
    const { parameters, warnings, converged } = flight.result();
    expect(warnings).toContainEqual(expect.stringMatching(/only (cmde \+ 2 cmd1|cmd1 \+ 0\.5 cmde) is determined/));
    expect([converged, parameters.cmde.bound, parameters.cmd1.bound, parameters.cmd1.correctedBound]).toEqual([
      true,
      null,
      null,
      null,
    ]);
    expect(parameters.cmde.value + 2 * parameters.cmd1.value).toBeCloseTo(alone.cmde.value, 7);
    expect(parameters.cma.bound / alone.cma.bound).toBeCloseTo(1, 2);
  });

  it.each(['newton', 'levenberg', 'dfp'])('is named where it has no effect, by %s', async (method) => {
    const flight = await openExample('longitudinal');
    await flight.run('param xv 3 +on', `iterate 300 ${method}`);
    expect(flight.result().parameters.xv).toMatchObject({ value: 3, active: true, bound: null, correctedBound: null });
    expect(flight.result().warnings).toContainEqual(expect.stringMatching(/^xv is not determined/));
  });

  it('includes a strong correlation, and a parameter on its limit', async () => {
    const flight = await openModel('param a\nparam b\ninput x\noutput y = a*x + b', {
      time: [0, 1, 2],
      x: [10, 11, 12],
      y: [1, 3, 4],
    });
    await flight.run('param a max=1', 'iterate 20');
    expect(flight.result().warnings).toEqual([
      expect.stringMatching(/^a rests on its upper limit of 1/),
      'a and b are correlated at -0.997.',
    ]);
  });

  it('includes a weight, where the residual is zero by construction', async () => {
    const flight = await openExample('longitudinal');
    await flight.run('response v +on weight=3', 'set weights auto', 'iterate 50');
    expect(flight.result()).toMatchObject({
      converged: true,
      responses: { v: { weight: 3 } },
      warnings: [expect.stringMatching(/residual of v is zero/)],
    });
  });
});

it('gives rms, R squared and Theil as defined', async () => {
  const flight = await openModel('input u\noutput y = u', { time: times(4, 1), u: [0, 0, 2, 2], y: [-1, 1, 1, 3] });
  expect(flight.result().responses.y).toMatchObject({
    rms: 1,
    rSquared: 0.5,
    theil: expect.closeTo(1 / (Math.SQRT2 + 1), 12),
  });
});

// A short run of the coverage benchmark.
it.each([
  ['white', 0.9],
  ['pole 0.8', 0.35],
  ['pole 0.95', 0.15],
])('corrected 95-percent intervals hold the truth under %s noise', async (noise, leastPlain) => {
  const { plain, corrected } = await coverageOf(
    openCase,
    projectPath('resources/examples/longitudinal'),
    scratchFolder(),
    NOISES[noise],
    150,
  );
  expect(corrected).toBeGreaterThan(0.9);
  expect(corrected).toBeLessThan(0.98);
  expect(plain).toBeGreaterThan(leastPlain);
  expect(plain).toBeLessThan(leastPlain + 0.2);
});

it('and under noise that varies in size, or that has started a state', async () => {
  const rows = await Array.fromAsync(decayCoverages(openCase, scratchFolder(), 300));
  expect(rows).toHaveLength(2);
  for (const { name, plain, corrected } of rows) {
    expect(plain, name).toBeLessThan(0.7);
    expect(Math.abs(corrected - 0.95), name).toBeLessThan(0.04);
  }
});
