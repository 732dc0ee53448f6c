/** Raw sorties, on the reference flights. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { caseHandlers } from '../../src-core/session/case-handlers.ts';
import { open } from '../support/case.ts';
import { scratchCopy, scratchFolder } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

const expectedOf = (name) => JSON.parse(readFileSync(sharedPath(name, 'expected.json'), 'utf8'));
const openCopy = (name) => open(scratchCopy(sharedPath(name)));
const holds = (windows, time) => windows.some(({ start, end }) => start <= time && time <= end);

function expectNear({ parameters }, truth, share) {
  for (const [name, value] of Object.entries(truth).filter(([name]) => parameters[name].active)) {
    const miss = Math.abs(parameters[name].value - value);
    expect(miss / parameters[name].correctedBound, name).toBeLessThan(3);
    expect(miss / Math.abs(value), name).toBeLessThan(name === 'cnr' ? 2 * share : share);
  }
}

describeShared('raw sorties', () => {
  it('finds the inputs and the faults of the sortie, and its derivatives', async () => {
    const { inputs, truth, sensors } = expectedOf('flights/sortie');
    const flight = await openCopy('flights/sortie');
    await flight.run('find');
    const { windows } = flight.result();
    expect(windows).toHaveLength(6);
    for (const { start, end } of inputs) expect([holds(windows, start), holds(windows, end)]).toEqual([true, true]);
    expect(await flight.run('calibrate')).toMatch(/q is in radians[^]*r has its sign reversed/);
    expect(Math.abs(flight.result().calibration.alpha.lag.value - sensors.late.alpha)).toBeLessThan(0.01);
    await flight.run('identify longitudinal');
    expectNear(flight.result(), truth, 0.03);
    // The derivatives by sideslip share the error of the vane's factor, which these gusts leave with a bound of 1.4%.
    await flight.run('identify lateral');
    const { kb } = flight.result().parameters;
    const byVane = (name) => (name.endsWith('b') ? kb.value / sensors.kb : 1);
    expect(Math.abs(kb.value - sensors.kb) / kb.correctedBound).toBeLessThan(3);
    expectNear(
      flight.result(),
      Object.fromEntries(Object.entries(truth).map(([name, value]) => [name, value * byVane(name)])),
      0.03,
    );
  });

  it('finds the wind and the pitch derivatives without vanes', async () => {
    const { wind, truth } = expectedOf('flights/sortie-no-vanes');
    const flight = await openCopy('flights/sortie-no-vanes');
    expect(await flight.run('identify longitudinal')).toContain('reconstructed');
    for (const way of ['north', 'east']) expect(Math.abs(flight.result().wind[way].value - wind[way])).toBeLessThan(2);
    expectNear(flight.result(), truth, 0.08);
  });

  it.each(['sortie', 'sortie-no-vanes'])('finds a reversed ay in %s', async (name) => {
    const flight = await openCopy(`flights/${name}`);
    expect(await flight.run('map ay = -"ay"', 'calibrate')).toContain('ay has its sign reversed');
  });

  it('agrees with FVSysID on the gyros and vanes of ATTAS', async () => {
    const { fvsysid } = expectedOf('recorded/attas-kinematics');
    const flight = await openCopy('recorded/attas-kinematics');
    await flight.run('calibrate');
    // These tolerances are a snapshot: the figures that the docs give.
    for (const gyro of ['p', 'q', 'r'])
      expect(Math.abs(flight.result().calibration[gyro].bias.value - fvsysid[gyro].bias.value)).toBeLessThan(0.004);
    for (const vane of ['alpha', 'beta'])
      expect(Math.abs(flight.result().calibration[vane].scale.value - fvsysid[vane].scale.value)).toBeLessThan(0.04);
  });
});

describeShared('the Citation’s sortie', () => {
  it('gives its inputs and its phugoid, from its own files', async () => {
    const { inputs, quiet } = expectedOf('recorded/citation-sortie');
    const flight = await openCopy('recorded/citation-sortie');
    await flight.run('read +join *.txt', 'map +auto', 'find');
    const [origin] = flight.session.workspace.data.time;
    const windows = flight.result().windows.map(({ start, end }) => ({ start: origin + start, end: origin + end }));
    expect(inputs.filter(({ start }) => !holds(windows, start))).toEqual([]);
    expect(windows.filter(({ start, end }) => quiet.some(([from, to]) => start < to && end > from))).toEqual([]);
    await flight.run('const mass=425.31 ix=22020 iy=26971 iz=48677 ixz=2318 area=322.92 span=52.201 chord=6.7484');
    await flight.run('map qbar = qbar("True Airspeed", "Pressure Altitude (1013.25 mB)")', 'calibrate +apply');
    await flight.run(
      'set window all',
      'set window time 225 440',
      'preset phugoid',
      'set weights auto',
      'guess',
      'iterate 100',
      'modes',
    );
    expect(Math.abs(flight.result().modes.find(({ name }) => name === 'phugoid').period / 42 - 1)).toBeLessThan(0.1);
  });
});

describeShared('a recorded pitch maneuver', () => {
  it('is identified in pitch alone, with no fault found in its idle channels and no absurd remedy', async () => {
    const flight = await open(
      scratchFolder({ 'measured.mat': readFileSync(sharedPath('formats/mat/totter_lon_020213f1_018.mat')) }),
    );
    await flight.run('map +auto');
    const { constants } = await caseHandlers(flight.session).importView();
    await flight.run(...constants.map(({ name, value }) => `const ${name} ${value}`), 'identify');
    expect(flight.result().account.join(' ')).not.toMatch(/beta (is|has|reads)|lateral|cade/);
    // Its data were smoothed, so the filter finds no sensor noise. With its own caution, a like plan must give like bounds.
    const [, optimism] = /real bounds were typically (\S+) times as wide/.exec(
      await flight.run('design 3211 de amplitude=2 seconds=8'),
    );
    const { design, parameters } = flight.result();
    const ratios = ['cNorma', 'cNormde', 'cma', 'cmq', 'cmde'].map(
      (name) => (optimism * design.bounds[name]) / parameters[name].correctedBound,
    );
    expect(Math.abs(Math.log10(ratios.sort((a, b) => a - b)[2]))).toBeLessThan(0.5);
    // The reference case has the same flight, fitted by output error.
    const reference = await openCopy('cases/real-twin-otter');
    await reference.run('iterate 50');
    // That fit takes q as it was recorded, and here the kinematics have rescaled it.
    const scales = { cma: 1, cmq: flight.result().calibration.q.scale.value, cmde: 1 };
    for (const [name, scale] of Object.entries(scales))
      expect(Math.abs(parameters[name].value / scale / reference.param(name).value - 1), name).toBeLessThan(0.1);
  });
});
