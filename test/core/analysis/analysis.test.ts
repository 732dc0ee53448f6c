import { describe, expect, it } from 'vitest';
import { analyseResiduals } from '../../../src-core/analysis/residuals.ts';
import { standardModel } from '../../../src-core/model/standard.ts';
import { openExample, openModel } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';
import { columnsOf, csvOf, times } from '../../support/tables.ts';

describe('modes', () => {
  const spring =
    'input u\nstate x\nstate w\nstate grows\nder(x) = w\nder(w) = 5*u - 9*x - 1.2*w\nder(grows) = 0.1*grows\noutput y = 2*x + u';
  const quiet = { time: [0, 0.1, 0.2], u: [0, 0, 0], y: [0, 0, 0] };
  const near = (value) => expect.closeTo(value, 7);

  it('are those of a known linear system', async () => {
    const flight = await openModel(spring, quiet);
    await flight.run('modes');
    expect(flight.result().modes).toEqual([
      {
        name: null,
        real: near(-0.6),
        imaginary: near(Math.sqrt(8.64)),
        naturalFrequency: near(3),
        damping: near(0.2),
        period: near((2 * Math.PI) / Math.sqrt(8.64)),
        timeToHalf: near(Math.LN2 / 0.6),
        timeToDouble: null,
      },
      {
        name: null,
        real: near(0.1),
        imaginary: 0,
        naturalFrequency: near(0.1),
        damping: near(-1),
        period: null,
        timeToHalf: null,
        timeToDouble: near(Math.LN2 / 0.1),
      },
    ]);
  });

  it('come with the state-space matrices', async () => {
    const flight = await openModel(spring, quiet);
    await flight.run('modes system.json', 'modes system.csv');
    const matrix = (rows) => rows.map((row) => row.map(near));
    expect(JSON.parse(flight.read('system.json'))).toMatchObject({
      version: 1,
      states: ['x', 'w', 'grows'],
      inputs: ['u'],
      outputs: ['y'],
      A: matrix([
        [0, 1, 0],
        [-9, -1.2, 0],
        [0, 0, 0.1],
      ]),
      B: matrix([[0], [5], [0]]),
      C: matrix([[2, 0, 0]]),
      D: matrix([[1]]),
    });
    expect(columnsOf(flight.read('system.csv')).u).toEqual([0, 5, 0, 1].map(near));
  });

  it.each([
    ['longitudinal', [], ['short period']],
    ['longitudinal', ['model speed.txt', 'state v +on'], ['short period', 'phugoid']],
    ['lateral', [], ['Dutch roll', 'roll', 'spiral']],
  ])('of the %s example are named, after %j', async (example, commands, names) => {
    const speed = standardModel().text.replace('if(use_avg_qbar, avg_qbar, qbar)', 'avg_qbar*(speed/avg_v)^2');
    const flight = await openExample(example, { 'speed.txt': speed });
    await flight.run('iterate 20', ...commands, 'modes');
    expect(
      flight
        .result()
        .modes.flatMap(({ name }) => name ?? [])
        .sort(),
    ).toEqual(names.toSorted());
  });

  it("give the short period's textbook approximation", async () => {
    const flight = await openExample('longitudinal');
    await flight.run('iterate 20', 'state theta +off', 'modes');
    const [qbar, speed, area, chord, mass, iy] = ['avg_qbar', 'avg_v', 'area', 'chord', 'mass', 'iy'].map(
      (name) => flight.constant(name).value,
    );
    const [cNorma, cma, cmq] = ['cNorma', 'cma', 'cmq'].map((name) => flight.param(name).value);
    const heave = (qbar * area * cNorma * 57.3) / (mass * speed);
    const squared = (-qbar * area * chord * (cma * 57.3 + (heave * cmq * chord) / (2 * speed))) / iy;
    expect(flight.result().modes[0].naturalFrequency / Math.sqrt(squared)).toBeCloseTo(1, 1);
  });
});

describe('validate', () => {
  it('refits offsets and initial conditions alone, and leaves the status as it was', async () => {
    const time = times(100, 0.02);
    const record = (rate, start, bias) => ({ time, y: time.map((t) => start * Math.exp(-rate * t) + bias) });
    const model =
      'param k = 1\nparam start = 1\nparam bias\nstate x\ninit(x) = start\nder(x) = -k*x\noutput y = x + bias';
    const flight = await openModel(model, record(2, 1, 0.1), {
      'same.csv': csvOf(record(2, 3, -0.5)),
      'other.csv': csvOf(record(6, 3, 0)),
    });
    await flight.run('iterate 30');
    const before = flight.session.workspace;
    await flight.run('validate same.csv');
    expect(flight.result().validation).toMatchObject({
      cost: expect.closeTo(0, 10),
      refitted: { start: expect.closeTo(3, 5), bias: expect.closeTo(-0.5, 5) },
    });
    await flight.run('validate other.csv');
    expect(Object.keys(flight.result().validation.refitted)).toEqual(['start', 'bias']);
    expect(flight.result().validation.responses.y.rSquared).toBeLessThan(0.9);
    expect(flight.status).toBe(before.status);
    expect(await flight.errorOf('write other.csv')).toMatch(/measured data/);
  });

  it("freezes the standard aircraft's derivatives", async () => {
    const flight = await openExample('longitudinal');
    await flight.run('iterate 20', 'validate measured');
    expect(Object.keys(flight.result().validation.refitted).sort()).toEqual([
      'alpha0',
      'anBias',
      'cNorm0',
      'cm0',
      'q0',
      'qBias',
      'theta0',
    ]);
  });
});

describe('residuals', () => {
  const analyse = async (y) =>
    analyseResiduals(
      (await openModel('output y = 0', { time: times(y.length, 0.01), y })).session.evaluation().problem,
      () => {},
    )[0];

  it('show a tone at its frequency, with its power', async () => {
    const { frequencies, density } = await analyse(times(4096, 0.01).map((t) => 3 * Math.sin(2 * Math.PI * 12.5 * t)));
    expect(frequencies[density.indexOf(Math.max(...density))]).toBeCloseTo(12.5, 1);
    expect(density.reduce((sum, each) => sum + each) * (frequencies[1] - frequencies[0])).toBeCloseTo(4.5, 1);
  });

  it('show the autocorrelation of first-order noise', async () => {
    const random = seeded(2);
    let value = 0;
    const { lags, autocorrelation } = await analyse(
      Array.from({ length: 20_000 }, () => (value = 0.8 * value + random.normal())),
    );
    for (const lag of [0, 1, 2, 5])
      expect([lags[lag], autocorrelation[lag]]).toEqual([expect.closeTo(lag / 100, 6), expect.closeTo(0.8 ** lag, 1)]);
  });
});
