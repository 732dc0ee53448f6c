import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { open } from '../../support/case.ts';
import { projectPath, scratchExample, scratchFolder } from '../../support/scratch.ts';

beforeEach(() => void vi.stubEnv('PEST_USER_DATA', scratchFolder()));

const atPrompt = (folder = scratchExample('longitudinal')) => open(folder, { usage: 'terminal' });
const tree = ({ session }) => session.history.list().map(({ id, parent, label }) => `${parent ?? ''}>${id} ${label}`);

describe('entries', () => {
  test('in a script, only save and checkpoint make them', async () => {
    const flight = await open(scratchExample('longitudinal'));
    const files = readdirSync(flight.folder);
    await flight.run('param cma=-0.02', 'iterate 2', 'restore', 'read', 'history');
    expect(readdirSync(flight.folder)).toEqual(files);
    await flight.run('checkpoint Première passe', 'save other');
    expect(tree(flight)).toEqual(['>1 Première passe', '1>2 other']);
  });

  test('hold the exact status, the commands since the parent, the cost, the model and a hash of the data', async () => {
    const flight = await atPrompt();
    await flight.run('param cma=-0.02', 'show title', 'iterate 3');
    expect(flight.session.history.find('2')).toEqual({
      id: 2,
      parent: 1,
      kind: 'iterate',
      label: 'iterate 3',
      commands: ['param cma=-0.02', 'iterate 3'],
      status: flight.status,
      cost: flight.result().cost,
      modelText: flight.session.workspace.model.text,
      merit: flight.result().merit,
      estimator: 'output-error',
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      dataHash: expect.stringMatching(/^[\da-f]{64}$/),
      results: expect.stringContaining('"name":"longitudinal"'),
    });
    expect(await flight.run('history 2')).toMatch(/param cma=-0.02\n +iterate 3$/);
  });

  test.each(['restore', 'read', 'revert 1', 'model +copy own', 'abort'])(
    'keep the work that %s discards',
    async (line) => {
      const flight = await atPrompt();
      await flight.run('param cma=-0.02', line);
      expect(flight.session.history.find('2')).toMatchObject({ kind: 'kept', commands: ['param cma=-0.02'] });
    },
  );

  test('a case that opens from a saved status goes on from its entry', async () => {
    const first = await atPrompt();
    await first.run('iterate 3', 'save', 'param cma=-0.02');
    first.session.close();
    const second = await atPrompt(first.folder);
    expect(await second.run('history')).toMatch(/\* 3 .*save/);
    await second.run('checkpoint later');
    expect(tree(second)).toEqual(['>1 as opened', '1>2 iterate 3', '2>3 current', '3>4 before closing', '3>5 later']);
  });

  test.each([
    ['checkpoint', /checkpoint NAME/],
    ['checkpoint 12', /cannot be named by a number/],
    ['revert', /revert NAME/],
    ['revert 9', /no entry "9"; its last is 1/],
    ['revert trimed', /did you mean trimmed/],
    ['diff 1 1 1', /diff A/],
    ['undo', /nothing to undo/],
  ])('%s is refused', async (line, reason) => {
    const flight = await open(scratchExample('longitudinal'));
    await flight.run('checkpoint trimmed');
    expect(await flight.errorOf(line)).toMatch(reason);
    expect(tree(flight)).toEqual(['>1 trimmed']);
  });
});

describe('revert', () => {
  test('goes back exactly, by name or number, and later work branches', async () => {
    const flight = await atPrompt();
    await flight.run('iterate 30', 'checkpoint Good');
    const [status, { cost, parameters }] = [flight.status, flight.result()];
    await flight.run('param cmq=-3 -active', 'iterate 1', 'revert good');
    expect([flight.status, flight.result().cost]).toEqual([status, cost]);
    expect(flight.result().parameters.cma.correctedBound).toBeCloseTo(parameters.cma.correctedBound, 9);
    await flight.run('iterate 4', 'revert 4');
    expect(flight.param('cmq').value).toBe(-3);
    expect(tree(flight).slice(2)).toEqual(['2>3 Good', '3>4 iterate 1: fixed cmq', '3>5 iterate 4']);
  });

  test("reads the entry's data file again, and says if it has changed or gone", async () => {
    const flight = await atPrompt();
    const shortened = (rows) => flight.read('measured.csv').split('\n').slice(0, rows).join('\n');
    const sampleCount = () => flight.session.workspace.data.time.length;
    writeFileSync(join(flight.folder, 'short.csv'), shortened(301));
    await flight.run('read short.csv', 'checkpoint short', 'read measured');
    expect([await flight.run('revert short'), sampleCount()]).toEqual([expect.not.stringMatching(/changed/), 300]);

    await flight.run('read measured');
    writeFileSync(join(flight.folder, 'short.csv'), shortened(201));
    expect([await flight.run('revert short'), sampleCount()]).toEqual([
      expect.stringMatching(/data have changed/),
      200,
    ]);

    await flight.run('read measured');
    rmSync(join(flight.folder, 'short.csv'));
    expect([await flight.run('revert short'), sampleCount()]).toEqual([expect.stringMatching(/cannot be read/), 500]);
  });

  test('says that the model has changed, and +model brings the old one back without losing the new', async () => {
    const rig = await atPrompt(scratchExample('pendulum'));
    const old = rig.read('pendulum.model');
    const edited = old.replace('rate + rateBias', '2*rate + rateBias');
    await rig.run('checkpoint first');
    const { cost } = rig.result();
    writeFileSync(join(rig.folder, 'pendulum.model'), edited);
    expect(await rig.run('revert first')).toMatch(/pendulum.model has changed.*revert 2 \+model/);
    expect(rig.result().cost).not.toBe(cost);

    const [, kept] = /entry (\d+) keeps the text/.exec(await rig.run('revert first +model'));
    expect([rig.read('pendulum.model'), rig.result().cost]).toEqual([old, cost]);
    await rig.run(`revert ${kept} +model`);
    expect(rig.read('pendulum.model')).toBe(edited);
  });

  test('+model does not write over a file that has since become something else', async () => {
    const rig = await atPrompt(scratchExample('pendulum'));
    writeFileSync(join(rig.folder, 'notes'), rig.read('pendulum.model'));
    await rig.run('model notes', 'checkpoint first');
    writeFileSync(join(rig.folder, 'notes'), 'Buy fuel.');
    expect(await rig.errorOf('revert first +model')).toMatch(/only to a file named \*\.model/);
    expect(rig.read('notes')).toBe('Buy fuel.');
  });

  test("uses the entry's own copy of a model file that has gone", async () => {
    const rig = await atPrompt(scratchExample('pendulum'));
    await rig.run('checkpoint first');
    rmSync(join(rig.folder, 'pendulum.model'));
    const later = await atPrompt(rig.folder);
    expect(await later.run('revert first')).toMatch(/entry's own copy is in use/);
    expect(later.result().cost).toBe(rig.result().cost);
  });
});

test('diff lists what differs between two entries, or between one and the present work', async () => {
  const flight = await atPrompt();
  await flight.run('param cma=-0.02', 'checkpoint a', 'param cma=-0.03', 'set integMeth euler', 'checkpoint b');
  const rows = (await flight.run('diff a b')).split('\n').map((line) => line.trim().split(/ {2,}/));
  expect(rows.slice(2)).toEqual([
    ['param cma', '-0.02', '-0.03'],
    ['integMeth', 'runge-kutta', 'euler'],
  ]);
  expect(await flight.run('diff b')).toMatch(/now[^]*The statuses are the same/);
});

test('undo and redo step through single commands, those of a do file too, and keep the tree right', async () => {
  const flight = await atPrompt(scratchExample('longitudinal', { two: 'param cma=-0.02\nshow title\niterate 2\n' }));
  const start = flight.status;
  await flight.run('do two');
  const fitted = flight.status;
  expect([await flight.run('undo'), flight.param('cma').value]).toEqual(['Undid: iterate 2', -0.02]);
  await flight.run('undo');
  expect(flight.status).toBe(start);
  await flight.run('redo', 'redo');
  expect(flight.status).toBe(fitted);

  await flight.run('undo', 'param cmq=-9', 'checkpoint aside');
  expect(await flight.errorOf('redo')).toMatch(/nothing to redo/);
  expect(flight.session.history.find('aside')).toMatchObject({
    parent: 1,
    commands: ['param cma=-0.02', 'param cmq=-9'],
  });
});

test('a history of version 1 is read, recovered from and carried on', async () => {
  const folder = scratchExample('pendulum');
  copyFileSync(projectPath('test/fixtures/history/version-1.sqlite'), join(folder, 'pest-history.sqlite'));
  const rig = await atPrompt(folder);
  expect(tree(rig)).toEqual(['>1 as opened', '1>2 iterate 30', '2>3 fitted', '3>4 work in progress']);
  await rig.run(`revert ${rig.session.recoveredEntry}`);
  expect([rig.param('dry').value, rig.session.recoveredEntry]).toEqual([0.05, null]);
  await rig.run('revert fitted +model');
  expect(rig.result().cost).toBeCloseTo(rig.session.history.find('fitted').cost, 6);
  expect(await rig.run('checkpoint later')).toMatch(/entry \d/);
});

test('a history of version 2 gives back a fit by filter error', async () => {
  const folder = scratchExample('rough-air');
  copyFileSync(projectPath('test/fixtures/history/version-2.sqlite'), join(folder, 'pest-history.sqlite'));
  const flight = await atPrompt(folder);
  await flight.run('revert fitted');
  expect([flight.status.options.band, flight.state('q').noise]).toEqual(['0.5,12', 0.1]);
  expect(flight.result().cost).toBeCloseTo(flight.session.history.find('fitted').cost, 6);
});

test('a history of version 3 gives back both fits, and an older one takes new entries', async () => {
  const folder = scratchExample('sortie');
  copyFileSync(projectPath('test/fixtures/history/version-3.sqlite'), join(folder, 'pest-history.sqlite'));
  const flight = await atPrompt(folder);
  await flight.run('revert longitudinal');
  expect([flight.result().verdict, Object.keys(flight.result().fits)]).toEqual(['sound', ['longitudinal', 'lateral']]);

  const older = scratchExample('rough-air');
  copyFileSync(projectPath('test/fixtures/history/version-2.sqlite'), join(older, 'pest-history.sqlite'));
  const rough = await atPrompt(older);
  await rough.run('revert fitted', 'iterate 1', 'checkpoint again', 'revert fitted', 'revert again');
  expect([rough.result().iterations, rough.status.options.band]).toEqual([1, '0.5,12']);
});

test('the entry of a fit says what was changed for it', async () => {
  const flight = await atPrompt(scratchExample('longitudinal'));
  await flight.run('iterate 20', 'param cNormq +on', 'set weights auto', 'iterate 20');
  expect(tree(flight).slice(1)).toEqual(['1>2 iterate 20', '2>3 iterate 20: freed cNormq; weights auto']);
});
