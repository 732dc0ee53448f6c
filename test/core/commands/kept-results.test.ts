/** A fit's result outlives an edit, a revert and a restart. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { reviewWhileIdle } from '../../../src-core/session/idle-review.ts';
import { open, openExample } from '../../support/case.ts';
import { scratchCopy, scratchExample } from '../../support/scratch.ts';
import { columnsOf } from '../../support/tables.ts';

const atPrompt = (folder, settings) => open(folder, { usage: 'terminal', ...settings });

describe('after identify, save and a restart', () => {
  let identified, folder;
  const reopened = () => open(scratchCopy(folder));

  beforeAll(async () => {
    const flight = await openExample('sortie');
    await flight.run('identify', 'save');
    [identified, folder] = [flight.result(), flight.folder];
  });

  it('the status file alone gives back both axes, their verdicts, the account and the sensor check', async () => {
    const copy = scratchCopy(folder);
    rmSync(join(copy, 'pest-history.sqlite'));
    const result = (await open(copy)).result();
    expect(Object.keys(identified.fits)).toEqual(['longitudinal', 'lateral']);
    for (const key of ['fits', 'account', 'calibration', 'parameters', 'verdict', 'converged', 'predictions'])
      expect(result[key], key).toEqual(identified[key]);
  });

  it('the report and the exports hold both, and call no estimate fixed', async () => {
    const flight = await reopened();
    await flight.run('report', 'export e.json', 'export e.csv');
    const { value, correctedBound } = identified.fits.longitudinal.parameters.cma;
    const { names, values, correctedBounds } = JSON.parse(flight.read('e.json')).fits.longitudinal;
    expect([values, correctedBounds].map((list) => list[names.indexOf('cma')])).toEqual([value, correctedBound]);
    expect(flight.read('e.csv')).toMatch(
      new RegExp(`^cma,${value},.*,longitudinal,sound,-[\\d.]+,-[\\d.]+,firm$`, 'm'),
    );
    expect(columnsOf(flight.read('e.csv')).value).toContain(identified.parameters.clp.value);
    const page = flight.read('report.html');
    expect(page.match(/(?<=<h2>)(Derivatives|Sensor check)[^<]*/g)).toEqual([
      'Derivatives: longitudinal',
      'Derivatives: lateral',
      'Sensor check',
    ]);
    expect(page.match(/Fixed, and not zero:[^<]*/g)?.join() ?? '').not.toMatch(/cma |clp /);
  });

  it.each(['fits longitudinal', 'revert longitudinal'])('refitting one axis after %s keeps the other', async (line) => {
    const flight = await reopened();
    await flight.run(line);
    expect(flight.result()).toMatchObject({ verdict: 'sound', parameters: identified.fits.longitudinal.parameters });
    await flight.run('param cmq +off', 'iterate 20');
    const { longitudinal, lateral } = flight.result().fits;
    expect([lateral, longitudinal.parameters.cmq.active, longitudinal.verdict]).toEqual([
      identified.fits.lateral,
      false,
      null,
    ]);
  });

  it('an edit of the status or of the data leaves the fits, but not as the present one', async () => {
    const text = (name) => readFileSync(join(folder, name), 'utf8');
    const edited = (
      await open(scratchCopy(folder, { current: text('current').replace(/(mass +) 330/, '$1 340') }))
    ).result();
    expect([edited.converged, edited.verdict, edited.fits]).toEqual([null, null, identified.fits]);
    const other = (
      await open(scratchCopy(folder, { 'measured.csv': text('measured.csv').replace(/\d\n$/, '77\n') }))
    ).result();
    expect([other.converged, other.fits.lateral.haveDataChanged]).toEqual([null, true]);
    expect(other.warnings.join()).toMatch(/data have changed since current was saved/);
  });

  it('damaged result records cost only the results', async () => {
    const current = readFileSync(join(folder, 'current'), 'utf8').replace('"fits"', '"fist"');
    const { fits, warnings, parameters } = (await open(scratchCopy(folder, { current }))).result();
    expect([fits, warnings.join()]).toEqual([{}, expect.stringContaining('result records of current are damaged')]);
    expect(parameters.clp.value).toBeCloseTo(identified.parameters.clp.value, 9);
  });
});

it('a reverted fit shows how it ended, with the review that followed it', async () => {
  const first = await atPrompt(scratchExample('longitudinal'));
  await first.run('iterate 1');
  const unfinished = first.result();
  await first.run('iterate 50');
  await reviewWhileIdle(first.session, () => false);
  const finished = first.result();
  first.session.close();
  const second = await atPrompt(first.folder);
  await second.run('revert 2', 'report');
  expect(second.result()).toMatchObject({
    converged: false,
    iterations: 1,
    verdict: 'poor',
    parameters: unfinished.parameters,
  });
  expect(second.read('report.html')).toContain(`class="warning">${unfinished.fits.longitudinal.message}`);
  await second.run('revert 3');
  expect(second.result()).toMatchObject({ converged: true, verdict: 'sound', parameters: finished.parameters });
  second.session.close();
});

it('a live fit is one entry and one step to undo, and so is a gesture of several commands', async () => {
  const flight = await atPrompt(scratchExample('longitudinal'));
  await flight.run('iterate 20', 'set live on');
  const [before, count] = [flight.status, flight.session.history.list().length];
  await flight.session.gesture(['set window time 0 4', 'set window 2 time 5 9'], []);
  expect(
    flight.session.history
      .list()
      .slice(count)
      .map(({ label }) => label),
  ).toEqual(['iterate 50: other windows']);
  await flight.run('undo');
  expect(flight.status).toBe(before);
  expect((await flight.session.gesture(['param cma 1', 'nonsense'], [])).ok).toBe(false);
  expect(flight.status).toBe(before);
  flight.session.close();
});

it('a fit can be kept under a name of its own, with the model that it had', async () => {
  const flight = await openExample('pendulum');
  await flight.run('iterate 50', 'fits first try +keep');
  const { cost } = flight.result();
  writeFileSync(join(flight.folder, 'pendulum.model'), flight.read('pendulum.model').replace('dry*tanh', '0*dry*tanh'));
  await flight.run('model pendulum.model', 'iterate 50', 'save');
  const again = await open(flight.folder);
  expect(again.result().cost).toBeGreaterThan(2 * cost);
  await again.run('fits first', 'fits fit +delete');
  expect([again.result().cost, Object.keys(again.result().fits)]).toEqual([cost, ['first try']]);
});

describe('windows', () => {
  const WINDOWS = ['set window time 1 4', 'set window 2 time 5 8'];
  const spans = (flight) => flight.status.windows.map(({ maneuver, start, end }) => [maneuver, start, end]);

  it.each([
    [
      'read +join more.csv',
      [
        [1, 1, 4],
        [1, 5, 8],
      ],
    ],
    [
      'read measured.csv from=38539',
      [
        [1, 0.5, 3.5],
        [1, 4.5, 7.5],
      ],
    ],
    [
      'read +again measured.csv to=38544.51',
      [
        [1, 1, 4],
        [1, 5, 6],
      ],
    ],
    ['read measured.csv', [[1, 0, 9.98]]],
  ])('after %s are %j', async (line, expected) => {
    const flight = await openExample('longitudinal');
    const { time } = columnsOf(flight.read('measured.csv'));
    writeFileSync(join(flight.folder, 'more.csv'), `time,spare\n${time.map((t, i) => `${t},${i}\n`).join('')}`);
    await flight.run(...WINDOWS, line);
    expect(spans(flight)).toEqual(expected.map((span) => span.map((value) => expect.closeTo(value, 5))));
  });

  it('of an appended file stay when the first is read again, and follow their maneuver when an earlier one goes', async () => {
    const flight = await openExample('lateral');
    const { time, maneuvers } = flight.session.workspace.data;
    writeFileSync(join(flight.folder, 'b.csv'), flight.read('measured.csv'));
    await flight.run(
      'read +append b.csv',
      'set window man 2 time 1 4',
      'set window 2 man 4 time 2 5',
      'const mass 290 maneuver=2',
    );
    await flight.run(`read +again measured.csv from=${time[maneuvers[1].first] - 0.001}`);
    expect([spans(flight), flight.constant('mass').byManeuver]).toEqual([
      [
        [1, 1, 4],
        [3, 2, 5],
      ],
      [{ maneuver: 1, value: 290 }],
    ]);
  });
});
