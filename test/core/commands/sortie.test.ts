import { describe, expect, it } from 'vitest';
import { kinematicData } from '../../../src-core/flight/calibration/record.ts';
import { open, openExample, openModel } from '../../support/case.ts';
import { AIRPLANES, constantsCommand, multistep } from '../../support/flight-simulator.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { SORTIE_INPUTS, soundSortie, withFaultySensors } from '../../support/sortie.ts';
import { seeded } from '../../support/random.ts';
import { csvOf, times } from '../../support/tables.ts';

const openColumns = (columns) => open(scratchFolder({ 'measured.csv': csvOf(columns) }));

describe('calibrate', () => {
  it('names a wrong unit and sign, and finds a vane’s skew and factor, with no constants', async () => {
    const faulty = withFaultySensors(soundSortie({ airplane: AIRPLANES.commuter, seed: 3, gust: 0.3 }));
    const flight = await openColumns({ ...faulty, beta: faulty.beta.map((angle) => 0.9 * angle) });
    expect(await flight.run('calibrate')).toMatch(/q is in radians[^]*r has its sign reversed/);
    const { alpha, beta } = flight.result().calibration;
    expect([alpha.lag.value, beta.scale.value]).toEqual([expect.closeTo(0.08, 1.7), expect.closeTo(0.9, 1.3)]);
    expect(flight.status.mappings).toEqual([]);
    await flight.run('calibrate +apply');
    expect(await flight.run('calibrate')).toContain('the sensors agree');
  });

  it.each([1, 2, 3])('leaves sound sensors alone, with seed %i', async (seed) => {
    const flight = await openColumns(soundSortie({ seed, gust: seed - 1 }));
    const before = flight.status;
    await flight.run('calibrate +apply');
    expect(flight.status).toEqual(before);
  });

  it("gives its remedies in the units of the user's model", async () => {
    const { normal } = seeded(1);
    const time = times(1500, 0.02);
    const theta = time.map((t) => 0.1 * Math.sin(t) + 0.001 * normal());
    const q = time.map((t) => 0.1 * Math.cos(t) + 0.02 + 0.001 * normal());
    const model =
      'param qBias [rad/s] = 0\ninput q [rad/s]\nstate theta [rad]\nder(theta) = q - qBias\noutput theta [rad] = theta';
    const flight = await openModel(model, { time, theta, q });
    await flight.run('calibrate +apply');
    expect(flight.param('qBias').value).toBeCloseTo(0.02, 3);
  });

  it('finds no sign or unit in a channel that is only noise', async () => {
    const flight = await openExample('longitudinal');
    await flight.run('iterate 20', 'review');
    expect(flight.result().verdict).toBe('sound');
  });

  it('does not unwrap a coarse heading in degrees as though it were in radians', async () => {
    const columns = soundSortie({ seed: 1 });
    const psi = columns.time.map((t) => (Math.floor(t) % 2 ? 78 : 83));
    const { workspace } = (await openColumns({ ...columns, psi })).session;
    expect(kinematicData(workspace).signals.get('psi')).toMatchObject({ min: 78, max: 83 });
  });

  it('says what it lacks', async () => {
    expect(await (await openExample('pendulum')).errorOf('calibrate')).toMatch(/needs a gyro with its attitude/);
  });
});

describe('find', () => {
  it('holds each input, and passes over a change of trim', async () => {
    const columns = soundSortie({ seed: 1 });
    const flight = await openColumns({
      ...columns,
      de: columns.de.map((angle, i) => angle + (columns.time[i] > 47 ? 1.5 : 0)),
    });
    await flight.run('find');
    const { windows } = flight.result();
    expect(windows).toHaveLength(3);
    Object.values(SORTIE_INPUTS).forEach((start, i) => expect(start - windows[i].start).toBeCloseTo(1.7, 0));
    await flight.run('find dr');
    expect(flight.result().windows).toEqual([windows[1]]);
  });
});

describe('identify', () => {
  it('takes the example to the truth that the tutorial states, as one step to undo', async () => {
    const flight = await openExample('sortie');
    const before = flight.status;
    expect(await flight.run('identify')).toMatch(/alpha is recorded 80 ms late[^]*Verdict: sound[^]*Verdict: sound/);
    for (const name of ['cma', 'cmq', 'clp', 'cnb'])
      expect(flight.param(name).value / AIRPLANES.trainer.derivatives[name], name).toBeCloseTo(1, 1);
    expect(await flight.run('history')).toMatch(/longitudinal[^]*lateral/);
    await flight.run('set units SI', 'report both.html');
    expect(flight.read('both.html')).toMatch(
      /Derivatives: longitudinal[^]*cmq[^]*Derivatives: lateral[^]*clp[^]*short period[^]*Validation: lateral[^]*r has its sign reversed/,
    );
    await flight.run('revert longitudinal');
    expect([flight.result().verdict, flight.param('cmq').active, flight.status.options.units]).toEqual([
      'sound',
      true,
      'SI',
    ]);
    await flight.run('undo', 'undo', 'undo');
    expect(flight.status).toEqual(before);
  });

  it('asks for all that both axes lack at once, and does not take dynamic pressure as zero', async () => {
    const columns = Object.entries(soundSortie({ seed: 1 })).filter(([name]) => name !== 'qbar');
    const flight = await openColumns(Object.fromEntries(columns));
    expect(await flight.errorOf('identify')).toMatch(
      /mass .*ix .*iy .*iz .*span .*chord .*It also needs the signal qbar/,
    );
  });

  it('passes over an axis whose control only twitched', async () => {
    const controls = { de: multistep(8, [1.2, 0.8, 0.4, 0.4], 2), da: multistep(9, [0.8, 0.8], 0.1) };
    const flight = await openColumns(soundSortie({ seed: 1, maneuver: { seconds: 20, controls } }));
    await flight.run(constantsCommand(AIRPLANES.trainer), 'identify');
    expect(flight.result().account.filter((line) => line.startsWith('Fitted'))).toEqual([
      expect.stringContaining('longitudinal'),
    ]);
  });

  it('asks for the constants before any work', async () => {
    const flight = await openColumns(soundSortie({ seed: 1 }));
    expect(await flight.errorOf('identify longitudinal')).toMatch(/needs mass \(slug\), iy/);
    await flight.run(constantsCommand(AIRPLANES.trainer), 'identify longitudinal');
    expect(flight.result().verdict).toBe('sound');
  });
});

it('a built-in model is chosen by name, and is still there after a save', async () => {
  const flight = await openExample('sortie');
  await flight.run('model Kinematics', 'save');
  expect((await open(flight.folder)).session.workspace.model.outline.title).toBe('Flight-path kinematics');
});

it('proposes the airspeed beside u, v and w, and dynamic pressure from it; and doubts an elevator in counts', async () => {
  const level = (value) => [value, value, value];
  const columns = {
    time: [0, 0.1, 0.2],
    u: level(20),
    v: level(0.1),
    w: level(1),
    'Va [m/s]': level(20),
    'alt [m]': level(0),
    de: [0, 2250, 0],
  };
  const flight = await openColumns(columns);
  await flight.run('map +auto');
  const { signals, warnings } = flight.session.workspace.data;
  // At sea level, 0.5 * 1.225 * 20^2 Pa is 5.117 psf.
  expect([signals.get('v').mean, signals.get('qbar').mean]).toEqual([
    expect.closeTo(65.62, 2),
    expect.closeTo(5.117, 2),
  ]);
  expect(warnings.join()).toMatch(/de reaches 2250 deg/);
});

it('charts windows side by side at their own times, and any signals whole', async () => {
  const flight = await openExample('sortie');
  const ticksOf = (file) =>
    [...flight.read(file).matchAll(/text-anchor="middle"[^>]*>(\d+)</g)].map(([, label]) => Number(label));
  await flight.run('identify longitudinal', 'set window time 21 29', 'plot +windows', 'thplot alpha');
  expect([Math.min(...ticksOf('plot.svg')), Math.max(...ticksOf('plot.svg'))]).toEqual([
    expect.closeTo(21.5, -0.2),
    expect.closeTo(28.5, -0.2),
  ]);
  expect(Math.max(...ticksOf('thplot.svg'))).toBeGreaterThan(60);
});

it('offers to mend every signal of a group that seems to be in radians', async () => {
  const time = times(100, 0.02);
  const rate = time.map((t) => 0.3 * Math.sin(3 * t));
  const { doubts } = (await openColumns({ time, p: rate, q: rate, r: rate })).session.workspace.data;
  expect(doubts[0].commands.toSorted()).toEqual(['p', 'q', 'r'].map((name) => `map ${name} = unit(${name}, "rad/s")`));
});
