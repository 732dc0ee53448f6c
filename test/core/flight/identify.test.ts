/** What recorded flights showed, put into simulated ones where the truth is known. */
import { describe, expect, it } from 'vitest';
import { isHeldBack } from '../../../src-core/commands/fitting/refinement-steps.ts';
import { phasesOf } from '../../../src-core/flight/phases.ts';
import { airplaneCommandsOf } from '../../../src-core/reports/recipe.ts';
import { findSpikes, smoothedNoiseLevel } from '../../../src-core/signal/robust.ts';
import { statisticsOf } from '../../../src-core/signal/series.ts';
import { constCommand, flyEnvelope, without } from '../../support/airplane.ts';
import { open } from '../../support/case.ts';
import { AIRPLANES, constantsCommand, fly, MANEUVERS, multistep } from '../../support/flight-simulator.ts';
import { openFlight } from '../../support/flights.ts';
import { seeded } from '../../support/random.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { csvOf, times } from '../../support/tables.ts';
import { expectTruth } from '../../support/truth.ts';
import { UNKNOWN_FAULTS } from '../../support/unknown-faults.ts';

const { derivatives } = AIRPLANES.trainer;
const truthOf = (...names) => Object.fromEntries(names.map((name) => [name, derivatives[name]]));
const PITCH = truthOf('cNorma', 'cma', 'cmq', 'cmde');
const accountOf = (flight) => flight.result().account.join('\n');
const changed = (changes) => (columns) => ({ ...columns, ...changes(columns) });
const withoutBeta = (columns) => Object.fromEntries(Object.entries(columns).filter(([name]) => name !== 'beta'));

describe('the phases of a flight', () => {
  const time = Float64Array.from(times(3000, 0.1));
  const recordOf = (signals) => ({
    time,
    maneuvers: [{ first: 0, last: time.length - 1, file: '' }],
    signals: new Map(Object.entries(signals).map(([name, valueAt]) => [name, statisticsOf(time.map(valueAt))])),
  });
  const inSeconds = (record, settings) =>
    phasesOf(record, settings).map(({ kind, first, last }) => [kind, time[first], time[last]]);
  const near = (seconds) => expect.toSatisfy((value) => Math.abs(value - seconds) < 4);

  it('are the ground, the take-off and the landing', () => {
    const v = (t) => Math.max(0, Math.min(200, 10 * (t - 40), 10 * (270 - t)));
    expect(inSeconds(recordOf({ v }))).toEqual([
      ['ground', 0, near(44)],
      ['take-off', near(44), near(68)],
      ['landing', near(242), near(266)],
      ['ground', near(266), near(300)],
    ]);
  });

  it('hold a stall only where the lift breaks', () => {
    const alpha = (t) => 4 + 12 * Math.exp(-(((t - 150) / 30) ** 2));
    const flown = (lift) => inSeconds(recordOf({ v: () => 200, qbar: () => 50, alpha, an: (t) => lift(alpha(t)) }));
    expect(flown((angle) => 0.1 * angle)).toEqual([]);
    expect(flown((angle) => 0.1 * Math.min(angle, 42 - 2 * angle))).toEqual([['stall', near(137), near(164)]]);
  });

  it('hold the time in which a sensor is stuck, but not one in which it is at rest', () => {
    const { normal } = seeded(1);
    const stuck = (t) => (t > 100 && t < 130 ? 0.3 : Math.sin(t) + 0.05 * normal());
    const atRest = (t) => Number((2 + (t > 50 ? Math.exp(50 - t) * Math.sin(3 * t) : 0)).toFixed(6));
    const coarse = (t) => Math.round(5 * Math.sin(t / 20));
    expect(inSeconds(recordOf({ v: () => 200, q: stuck, p: atRest, theta: coarse }))).toEqual([
      ['stuck q', near(100), near(130)],
    ]);
  });

  it('hold the time in which the flaps move', () => {
    const flaps = time.map((t) => Math.min(Math.max(2 * (t - 100), 0), 20));
    expect(inSeconds(recordOf({ v: () => 200 }), [flaps])).toEqual([['change of configuration', near(100), near(110)]]);
  });
});

describe('a smoothed signal', () => {
  const random = seeded(3);
  const noise = times(4000, 1).map(() => random.normal());
  const smoothed = noise.map((_, i) =>
    [1, 3, 3, 1].reduce((sum, weight, k) => sum + (weight / 8) * (noise[i + k] ?? 0), 0),
  );
  const withMotion = (values) => Float64Array.from(values, (value, i) => value + 100 * Math.sin(i / 150));

  it('has the noise that was smoothed, where a plain one has none of that kind', () => {
    // The filter leaves a deviation of 0.56 of noise that had 1.
    expect(smoothedNoiseLevel(withMotion(smoothed))).toSatisfy((level) => level > 0.56 && level < 1.1);
    expect(smoothedNoiseLevel(withMotion(noise))).toBe(0);
  });

  it('has no spikes at its crests, and still shows a real one', () => {
    const crests = Float64Array.from(
      noise,
      (_, i) =>
        (i > 2000 && i < 2400 ? 50 * Math.cos(0.45 * (i + 0.5)) * Math.sin((Math.PI * i) / 400) : 0) +
        1e-3 * smoothed[i],
    );
    expect(findSpikes(crests)).toEqual([]);
    expect(findSpikes(crests.with(500, 1))).toEqual([500]);
  });
});

it('starts a filter’s unmeasured state as far off as its prior allows', async () => {
  const flight = await openFlight({ maneuver: MANEUVERS.lateral, seed: 8 }, withoutBeta);
  await flight.run('preset lateral', 'response beta +off', 'iterate 30', 'set estimator filter-error');
  // The window starts in the middle of the Dutch roll.
  await flight.run('set window time 2.3 12', 'param beta0,p0,r0,phi0 0 +off', 'param beta0 prior=3', 'iterate 50');
  expectTruth(flight.result(), truthOf('cyb', 'cnb', 'clb'), 3);
  expect(flight.status.states.find(({ name }) => name === 'beta').noise).toBeLessThan(0.05);
});

describe('calibrate', () => {
  it.each([
    ['lateral', /ay has its sign reversed/, ({ ay }) => ({ ay: ay.map((value) => -value) })],
    ['lateral', /p is dead/, ({ p }) => ({ p: p.map((_, i) => 0.1 * Math.sin(i * i)) })],
    ['lateral', /r is dead/, ({ r }) => ({ r: r.map((_, i) => r[Math.min(i, 200)]) })],
    ['pitch', /v is in kt/, ({ v }) => ({ v: v.map((value) => value / 1.68781) })],
    ['pitch', /qbar is in Pa/, ({ qbar }) => ({ qbar: qbar.map((value) => value * 47.88) })],
  ])('finds in a %s maneuver that %s', async (maneuver, message, fault) => {
    const flight = await openFlight({ maneuver: MANEUVERS[maneuver], seed: 2, gust: 1 }, changed(fault));
    expect(await flight.run('calibrate')).toMatch(message);
  });

  it('lets the doubt in a gyro’s scale widen the bound of a vane’s', async () => {
    const flight = await open(
      scratchFolder({ 'measured.csv': csvOf(flyEnvelope({ seed: 2, rate: 25, stalls: false })) }),
    );
    // In this record, chance puts the yaw gyro's scale three bounds off.
    expect(await flight.run('calibrate')).toMatch(/the sensors agree with each other/);
    const { value, bound } = flight.result().calibration.beta.scale;
    expect(Math.abs(value - 1) / bound).toBeLessThan(3);
  });

  it('does not take an accelerometer far ahead for a reversed one', async () => {
    const ahead = ({ ay, r }) => ({
      ay: ay.map((value, i) => value + (25 * 25 * ((r[i + 1] ?? r[i]) - (r[i - 1] ?? r[i]))) / 57.3 / 32.174),
    });
    const flight = await openFlight({ maneuver: MANEUVERS.lateral, seed: 2, noise: 0.1 }, changed(ahead));
    expect(await flight.run('calibrate')).not.toMatch(/reversed/);
  });
});

describe('identify', () => {
  it('gives a command its servo', async () => {
    const { actuate } = UNKNOWN_FAULTS['actuator: lag']({ uniform: () => 1 });
    const flight = await openFlight({ maneuver: MANEUVERS.pitch, seed: 4, actuate });
    await flight.run('identify longitudinal');
    for (const [name, value] of Object.entries({ ...PITCH, deTau: 0.15 }))
      expect(flight.param(name).value / value, name).toBeCloseTo(1, 1);
  });

  it('holds back a damper that seems late, a position that no vane shows, and the other axis’s sensors', async () => {
    const flight = await openFlight({ maneuver: MANEUVERS.lateral, seed: 9 }, (columns) => ({
      ...withoutBeta(columns),
      dr: columns.r.map((rate) => 0.3 * rate),
    }));
    await flight.run('preset lateral', 'response beta +off');
    const { workspace, evaluation } = flight.session;
    const refinement = { workspace, fitted: { problem: evaluation().problem } };
    const heldBack = (value, ...names) =>
      names.filter((name) => isHeldBack(refinement, ['da', 'dr'], { freed: { name, value } }));
    expect(heldBack(0.1, 'drLag', 'daLag', 'xay', 'pLag', 'qLag', 'ka', 'cyp')).toEqual(['drLag', 'xay', 'qLag', 'ka']);
    expect(heldBack(-0.1, 'drLag')).toEqual([]);
  });

  it('allows in its intervals for an accelerometer whose position nobody gave', async () => {
    const ahead = ({ an, q }) => ({
      an: an.map((value, i) => value + (5 * 25 * ((q[i + 1] ?? q[i]) - (q[i - 1] ?? q[i]))) / 57.3 / 32.174),
    });
    const flight = await openFlight({ maneuver: MANEUVERS.pitch, seed: 3, noise: 0.3 }, changed(ahead));
    await flight.run('identify longitudinal');
    for (const [name, value] of Object.entries({ ...PITCH, cNormde: derivatives.cNormde }))
      expect(flight.result().parameters[name].interval, name).toSatisfy(([low, high]) => low < value && value < high);
  });

  it('finds a stabilizer among the unused columns, and passes over a second gyro', async () => {
    const stabilizer = (t) => Math.tanh((t - 5) / 0.5) + Math.tanh(5 / 0.5);
    const flight = await openFlight(
      { maneuver: MANEUVERS.pitch, seed: 5, extraMoments: (t) => [0, -0.01 * stabilizer(t), 0] },
      changed(({ time, q }) => ({ spare: q.map((value) => 1.01 * value), tail: time.map(stabilizer) })),
    );
    await flight.run('identify longitudinal');
    expect(accountOf(flight)).toMatch(/Taken as 0, since not given: xan and xa/);
    expect(accountOf(flight)).toMatch(/tail also moves the airplane/);
    expectTruth(flight.result(), { ...PITCH, cmd1: -0.01 }, 5);
  });

  it('keeps the windows that the user set, unless told to find, and repeats nothing', async () => {
    const maneuver = {
      seconds: 40,
      controls: { de: (t) => multistep(2, [1, 1], 1.5)(t) + multistep(25, [1, 1], 1.5)(t) },
    };
    const flight = await openFlight({ maneuver, seed: 6 });
    await flight.run('set window time 1 9', 'identify longitudinal');
    expect(flight.result().windows).toEqual([{ maneuver: 1, start: 1, end: 9 }]);
    await flight.run('save');
    expect((await open(flight.folder)).session.sessionState.plot.windows).toBe(true);
    const [{ status }, account] = [flight, accountOf(flight)];
    expect(await flight.run('identify longitudinal')).toMatch(/Nothing has changed/);
    expect([flight.status, accountOf(flight)]).toEqual([status, account]);
    await flight.run('identify longitudinal +find');
    expect(flight.result().windows).toHaveLength(2);
  });

  it('takes back what it set before, even after a save and another flight, but not what the user has set since', async () => {
    const sound = fly({ maneuver: MANEUVERS.pitch, seed: 6 });
    const late = {
      ...sound,
      alpha: sound.alpha.map((_, i) => sound.alpha[Math.max(i - 5, 0)]),
      q: sound.q.map((q) => -q),
    };
    const folder = scratchFolder({ 'measured.csv': csvOf(late), 'next.csv': csvOf(sound) });
    const [first, fresh] = [await open(folder), await open(folder)];
    const constants = constantsCommand(AIRPLANES.trainer);
    const printed = await first.run(constants, 'identify', 'save');
    expect(printed).toMatch(/map q = /);
    // The account and the review give each value to the same digit as the ends of its interval.
    const [, value, low] = /^Firm: cmq (-\d+\.\d{1,2}) 1\/rad, from (-\d+\.\d{1,2}) /m.exec(printed);
    expect(printed).toMatch(new RegExp(`^cmq +${value} +${low} `, 'm'));

    const second = await open(folder);
    const edit = 'param ka predicted=1.01 prior=0.02';
    await second.run('read next.csv', edit, 'identify');
    await fresh.run(constants, 'read next.csv', edit, 'identify');
    expect(second.status.mappings).toEqual([]);
    expect(accountOf(second)).toBe(accountOf(fresh));
    expect(second.status.parameters.find(({ name }) => name === 'ka').prior).toBe(0.02);
  });

  it('goes back to the standard aircraft from the model that envelope left in the folder', async () => {
    const folder = scratchFolder({
      'measured.csv': csvOf(without(flyEnvelope({ seed: 1, stalls: false, rate: 10 }), 'throttle', 'massChange')),
    });
    await (await open(folder)).run(constCommand(), 'param xa 0.01', 'envelope');
    const flight = await open(folder);
    const printed = await flight.run('map q = 1*q', 'set window time 1 20', 'identify longitudinal');
    expect(printed).toMatch(/model standard\n.*const mass=.*\n.*param xa=0.01/);
    expect([flight.status.modelFile, flight.status.mappings[0].signal]).toEqual([null, 'q']);
    expect(accountOf(flight)).toMatch(/Windows: kept as given/);
    expect(flight.param('cmq').value).toBeCloseTo(-17, -1);
  });

  it('estimates a position that is given as unknown, and lets nothing that rests on it be firm', async () => {
    const flight = await openFlight({ maneuver: MANEUVERS.lateral, seed: 7 }, withoutBeta);
    expect(await flight.run('param xay prior=5', 'identify lateral')).toContain('param beta0 prior=3');
    const { xay, cyb, clp } = flight.result().parameters;
    expect([xay.active, cyb.grade === 'firm', cyb.dependsOn, clp.grade]).toEqual([
      true,
      false,
      expect.arrayContaining(['xay']),
      'firm',
    ]);
    expect(accountOf(flight)).toMatch(/Next: Measure where the sensors are, and give xay/);
    // The next flight is offered the position as it was given.
    expect(airplaneCommandsOf(flight.session.workspace).slice(1)).toEqual(['param xay 0']);
  });
});
