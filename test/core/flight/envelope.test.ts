import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { standardAircraftCommands } from '../../../src-core/commands/fitting/standard-aircraft.ts';
import { coefficientsOf } from '../../../src-core/flight/envelope/coefficient-plots.ts';
import { implausibleIn } from '../../../src-core/flight/envelope/lacks.ts';
import { setupOf } from '../../../src-core/workspace/data.ts';
import {
  CHECKS,
  coefficientsAt,
  CONDITIONS,
  constCommand,
  flyAirplane,
  flyEnvelope,
  joinedFlights,
  trimAt,
  withFaults,
  without,
} from '../../support/airplane.ts';
import { open, openExample } from '../../support/case.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { csvOf } from '../../support/tables.ts';

const plain = (columns) => without(columns, 'throttle', 'massChange');
const checkFlight = (name, settings = {}) =>
  plain(flyAirplane({ speed: 160, height: 4000, maneuver: CHECKS[name], seed: 9, ...settings }));

async function built(columns, ...commands) {
  const flight = await open(scratchFolder({ 'measured.csv': csvOf(columns) }));
  await flight.run(constCommand(), ...commands, 'envelope');
  return flight;
}

function expectTrim({ alpha, de, thrust }, truth) {
  expect(Math.abs(alpha - truth.alpha)).toBeLessThan(0.15);
  expect(Math.abs(de - truth.de)).toBeLessThan(0.15);
  expect(thrust / truth.thrust).toBeCloseTo(1, 1);
}

it('gives a linear airplane its own terms, trims it, and matches flights that it never saw', async () => {
  const flight = await built(plain(flyEnvelope({ seed: 1, stalls: false, rate: 10 })));
  expect(Object.values(flight.result().envelope.terms).flat().join(' ')).toBe(
    'cNorm0 cNorma cNormde ca0 caa cm0 cma cmq cmde cy0 cyb cydr cl0 clb clp clr clda cldr cn0 cnb cnp cnr cnda cndr',
  );
  // Ten samples a second miss the shape of the elevator's steps, which costs more than the noise does.
  expect(flight.param('cmq')).toMatchObject({ value: expect.closeTo(-17, 0), bound: expect.any(Number) });
  const files = Object.keys(CHECKS).map((name) => `${name}.csv`);
  for (const name of Object.keys(CHECKS))
    writeFileSync(join(flight.folder, `${name}.csv`), csvOf(checkFlight(name, { stalls: false })));
  await flight.run(`match ${files.join(' ')}`, 'trim v=160 alt=4000', 'report', 'save');
  const { match, trim } = flight.result();
  expect(match.map(({ passed, tests }) => [passed, tests.at(-1).name])).toEqual(
    ['short period', 'phugoid', 'roll response', 'Dutch roll'].map((name) => [true, name]),
  );
  expect(Math.max(...match.map(({ miss }) => miss))).toBeLessThan(0.03);
  expectTrim(trim, trimAt(160, 4000, false));
  expect(flight.read('report.html')).toMatch(/Coefficients[^]*Region covered[^]*Trim[^]*roll.csv passes/);
  expect(await flight.run('trim v=260 alt=4000')).toMatch(/outside the region.*v is 260/);

  const reopened = await open(flight.folder);
  expect(reopened.result().trim.de).toBeCloseTo(trim.de, 5);
  expect(reopened.result().match.map(({ file, passed }) => [file, passed])).toEqual(files.map((file) => [file, true]));
  await reopened.run('const ix=1900 iy=2700 iz=3940', `match ${files.join(' ')}`);
  expect(reopened.result().match.map(({ passed }) => passed)).toEqual([false, expect.anything(), false, false]);
});

it('finds a stall break through gusts and faulty sensors, within its bands', async () => {
  const flight = await built(withFaults(plain(flyEnvelope({ seed: 2, gust: 2 }))));
  const { workspace } = flight.session;
  const { coefficients, reference } = coefficientsOf(setupOf(workspace), 'attack', workspace.kept.sensors, () => {});
  const de = reference.find(({ name }) => name === 'elevator').value;
  ['normalForce', 'axialForce', 'pitchMoment'].forEach((name, i) => {
    const { x, y, margin } = coefficients[i].band;
    const inside = [...x].filter((alpha, k) => Math.abs(coefficientsAt({ alpha, de })[name] - y[k]) < margin[k]);
    expect(inside.length / x.length, name).toBeGreaterThan(0.9);
    expect(margin[30], name).toBeLessThan(0.06);
  });
  const { x, y } = coefficients[0].model;
  expect((y.at(-1) - y.at(-6)) / (x.at(-1) - x.at(-6))).toBeLessThan(0.03);
});

it('is not misled by flying in which something unmeasured moves the airplane', async () => {
  const buffeted = { speed: 130, height: 2000, maneuver: { seconds: 60, controls: {} }, buffet: 0.03 };
  const flight = await built(plain(flyEnvelope({ seed: 3, stalls: false, conditions: [...CONDITIONS, buffeted] })));
  for (const [name, truth] of Object.entries({ cma: -0.0145, cmq: -17, cmde: -0.021 }))
    expect(Math.abs(flight.param(name).value / truth - 1), name).toBeLessThan(0.03);
});

it('models thrust from a throttle, and follows the mass and its center', async () => {
  const flights = CONDITIONS.map((condition, i) =>
    flyAirplane({ ...condition, seed: i, rate: 10, stalls: false, burn: 0.1, xcg: i === 2 ? 0.1 : 0 }),
  );
  const positions = 'param xa,xb,xax,xay,xan';
  const flight = await built(
    without(joinedFlights(flights), 'thrust'),
    'const xcg 0.1 maneuver=3',
    `${positions} +each`,
    `${positions} 0.1 window=3`,
  );
  await flight.run('trim v=160 alt=4000 massChange=0');
  expectTrim(flight.result().trim, trimAt(160, 4000, false));
  expect(flight.param('cma').value / -0.0145).toBeCloseTo(1, 1.5);
});

describe('with less to go on', () => {
  it('gives a smaller model, and says what it lacks', async () => {
    const flight = await built(without(checkFlight('short-period'), 'thrust'));
    const { terms, lacks } = flight.result().envelope;
    expect(Object.keys(terms)).toEqual(['normalForce', 'axialForce', 'pitchMoment']);
    expect(terms.pitchMoment).toEqual(['cm0', 'cma', 'cmq', 'cmde']);
    expect(lacks.join('\n')).toMatch(
      /no lateral part: the aileron and rudder hardly moved[^]*one flight condition[^]*no thrust/,
    );
  });

  it('reports each coefficient against its own flow angle, whichever are missing', async () => {
    const flight = await built(without(plain(flyEnvelope({ seed: 1, stalls: false, rate: 10 })), 'ax'));
    await flight.run('report');
    const charts = flight.read('report.html').matchAll(/<title>(\w+ (?:force|moment)) against ([\w ]+)/g);
    expect(Object.fromEntries([...charts].map(([, y, x]) => [y, x]))).toEqual({
      'Normal force': 'angle of attack',
      'Pitching moment': 'angle of attack',
      'Side force': 'sideslip',
      'Rolling moment': 'sideslip',
      'Yawing moment': 'sideslip',
    });
  });

  it('takes a blank column for an absent one', async () => {
    const columns = checkFlight('short-period');
    const flight = await built({ ...columns, thrust: columns.thrust.map(() => NaN) });
    const { terms, lacks } = flight.result().envelope;
    expect(terms.pitchMoment).toEqual(['cm0', 'cma', 'cmq', 'cmde']);
    expect(lacks.join('\n')).toMatch(/no thrust/);
  });

  it('refuses a record in which nothing moves, and writes nothing', async () => {
    const flight = await open(
      scratchFolder({ 'measured.csv': csvOf(checkFlight('roll', { maneuver: { seconds: 8, controls: {} } })) }),
    );
    expect(await flight.errorOf('envelope')).toMatch(/needs mass, iy, area and chord/);
    await flight.run(constCommand());
    expect(await flight.errorOf('envelope')).toMatch(/no model.*elevator hardly moved/);
    expect(() => flight.read('airplane.model')).toThrow();
  });
});

describe('a model of one short maneuver', () => {
  const columns = checkFlight('short-period', { rate: 10 });

  it('matches a record that lacks a signal only as far as that is sound', async () => {
    const flight = await built(columns);
    const matched = (name, record, tolerances = '') => {
      writeFileSync(join(flight.folder, name), csvOf(record));
      return flight.run(`match ${name} ${tolerances}`);
    };
    expect(await matched('a.csv', without(columns, 'thrust', 'alt'))).toMatch(/no thrust, so the trim's value is held/);
    const [{ miss, offsets }] = flight.result().match;
    expect(miss).toBeLessThan(0.03);
    expect(Math.abs(offsets.de)).toBeLessThan(0.1);
    expect(offsets.thrust / columns.thrust[0]).toBeCloseTo(1, 1);

    const lost = { ...columns, q: columns.q.map((value, i) => (i < 10 ? value : NaN)) };
    await expect(matched('b.csv', lost, 'q=1')).rejects.toThrow(/b.csv cannot be judged: q is missing in \d\d%/);
    await expect(matched('c.csv', without(columns, 'de'))).rejects.toThrow(/No usual test.*has no de/);
    await expect(matched('d.csv', without(columns, 'alt', 'qbar'))).rejects.toThrow(/d.csv needs alt/);

    await flight.run('const iy 1400', 'match measured.csv q=5', 'export a.py');
    expect(flight.read('a.py')).toMatch(/Changed since: iy[^]*were given: q 5 deg[^]*among the data of the fit/);
    expect(await flight.run('trim qbar=3')).toMatch(/qbar has no effect/);
    expect(await flight.errorOf('trim v=20')).toMatch(/no trim here.*outside the region.*v is 20/);
  });

  it('takes the place of saved work only once it is saved, and is then still a fit', async () => {
    const flight = await built(columns, 'param cma -0.5', 'save');
    const standard = await open(flight.folder);
    expect([standard.status.modelFile, standard.param('cma').value]).toEqual([null, -0.5]);

    await flight.run('save');
    const saved = flight.session.workspace.model.text;
    await flight.run('const iy 2700', 'envelope');
    const reopened = await open(flight.folder);
    expect(reopened.session.workspace.model.text).toBe(saved);
    // Its windows are still envelope's, so identify must not take them for the user's own.
    expect(standardAircraftCommands(reopened.session.workspace)).toContain('set window all');
    await reopened.run('report');
    expect(reopened.read('report.html')).not.toContain('These values have not been fitted');
    expect(reopened.read('report.html')).toMatch(/<p>These are the values that envelope found. No proof of match/);
    await reopened.run('param cma -0.5', 'report');
    expect(reopened.read('report.html')).toContain('These values have not been fitted');
  });
});

it('warns of derivatives that no usual airplane has', async () => {
  const flight = await openExample('longitudinal');
  expect(implausibleIn(flight.status)).toEqual([]);
  await flight.run('param cmq 11', 'param cNormde -0.008');
  expect(implausibleIn(flight.status).join('\n')).toMatch(/No usual airplane has cmq 11[^]*lifts as a canard/);
});

it('matches any model against the tolerances that it is given', async () => {
  const flight = await openExample('pendulum');
  const [{ name }] = flight.status.responses;
  expect(await flight.errorOf('match measured.csv')).toMatch(/give tolerances/);
  expect(await flight.errorOf('match measured.csv nothing=1')).toMatch(/Unknown response/);
  await flight.run(`match measured.csv ${name}=1e-6`);
  expect(flight.result().match[0]).toMatchObject({
    passed: false,
    signals: { [name]: { tolerance: 1e-6, passed: false } },
  });
});

it('keeps a match with its status and its history entry, and says when its file has gone', async () => {
  const { folder, status } = await openExample('pendulum');
  copyFileSync(join(folder, 'measured.csv'), join(folder, 'check.csv'));
  const flight = await open(folder, { usage: 'terminal' });
  await flight.run('checkpoint first', `match check.csv ${status.responses[0].name}=1e-6`, 'save');
  const { match } = flight.result();
  await flight.run('iterate 1');
  expect(flight.result().match).toBeUndefined();
  for (const back of ['revert first', 'restore']) {
    await flight.run('iterate 1', back);
    expect(flight.result().match).toEqual(match);
  }
  rmSync(join(folder, 'check.csv'));
  expect(await flight.run('iterate 1', 'restore')).toMatch(
    /match that was saved with it cannot be repeated.*check.csv/,
  );
  expect(flight.result().match).toBeUndefined();
});
