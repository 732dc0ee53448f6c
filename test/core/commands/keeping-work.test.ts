/** Ways in which work, or a file, could be lost or left at odds with the session. */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { campaignRowOf } from '../../../src-core/session/campaign-row.ts';
import { isSameWork } from '../../../src-core/workspace/workspace.ts';
import { open, openExample } from '../../support/case.ts';
import { pest } from '../../support/pest.ts';
import { scratchExample, scratchFolder } from '../../support/scratch.ts';

const put = (flight, file, text) => writeFileSync(join(flight.folder, file), text);

it('does not overwrite a flight that was read before the estimator restarted', async () => {
  let resume;
  const first = await open(scratchExample('longitudinal'), {
    usage: 'terminal',
    onSnapshot: (each) => (resume = each),
  });
  put(first, 'second.csv', first.read('measured.csv'));
  await first.run('read second.csv', 'read measured.csv');
  first.session.close();
  const second = await open(first.folder, { usage: 'terminal', resume: structuredClone(resume) });
  expect(await second.errorOf('write second.csv')).toMatch(/holds measured data/);
  second.session.close();
});

/** A saved case whose match is of a second flight. */
async function caseWithMatch(settings) {
  const flight = await open(scratchExample('pendulum'), settings);
  put(flight, 'check.csv', flight.read('measured.csv'));
  await flight.run(`match check.csv ${flight.status.responses[0].name}=1`, 'save');
  return flight;
}

it('does not overwrite a matched flight, even after the case is opened again', async () => {
  const first = await caseWithMatch();
  for (const flight of [first, await open(first.folder)])
    expect(await flight.errorOf('write check.csv')).toMatch(/holds measured data/);
});

it('keeps a match when the estimator restarts, and knows whether it was saved', async () => {
  let resume;
  const first = await caseWithMatch({ usage: 'terminal', onSnapshot: (each) => (resume = each) });
  const [{ name }] = first.status.responses;
  const snapshots = [structuredClone(resume)];
  await first.run(`match check.csv ${name}=2`);
  snapshots.push(structuredClone(resume));
  first.session.close();
  const found = [];
  for (const snapshot of snapshots) {
    const { session, result } = await open(first.folder, { usage: 'terminal', resume: snapshot });
    found.push([
      result().match?.[0].signals[name].tolerance,
      isSameWork(session.workspace, session.sessionState.saved),
    ]);
    session.close();
  }
  expect(found).toEqual([
    [1, true],
    [2, false],
  ]);
});

it('restores the reference of a status, and no earlier one', async () => {
  const flight = await openExample('hover');
  await flight.run('set reference none', 'save plain');
  const plain = await flight.run('bode p lat');
  await flight.run('set reference p', 'restore plain');
  expect(await flight.run('bode p lat')).toBe(plain);
});

it("keeps a parameter's settings when its default is edited", async () => {
  const flight = await openExample('pendulum');
  await flight.run('param inertia +off min=0.01 max=0.5 prior=0.1 predicted=0.04');
  put(flight, 'pendulum.model', flight.read('pendulum.model').replace(/(param inertia .*= *)[\d.]+/, '$10.123'));
  await flight.run('model pendulum.model');
  expect(flight.param('inertia')).toMatchObject({
    value: 0.123,
    active: false,
    min: 0.01,
    max: 0.5,
    prior: 0.1,
    predicted: 0.04,
  });
});

it("does not call a campaign's row converged once its values have been edited", async () => {
  const flight = await openExample('longitudinal');
  await flight.run('iterate 50', 'set title x');
  expect(campaignRowOf(flight.session).outcome).toBe('converged');
  await flight.run('param cmq 5');
  expect(campaignRowOf(flight.session)).toMatchObject({
    outcome: 'not fitted',
    message: expect.stringMatching(/edited/),
  });
});

it.each([
  ['a comment', (text) => `# flight 12\n\n${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('knows a status file with %s, and does not write over it', async (_, saved) => {
  const flight = await openExample('longitudinal');
  put(flight, 'trial', saved(flight.read('current')));
  await flight.run('restore trial');
  expect(await flight.errorOf('write trial')).toMatch(/is a status file/);
});

it('opens a case whose mapping was given on two lines', async () => {
  const flight = await openExample('longitudinal');
  await flight.run('map de = ("de"\n+ 1)', 'save');
  expect((await open(flight.folder)).status.mappings).toEqual([{ signal: 'de', expression: '("de" + 1)' }]);
});

it("says when undo leaves the model's file with other equations", async () => {
  const flight = await openExample('pendulum');
  put(flight, 'pendulum.model', `${flight.read('pendulum.model')}param extra = 1\n`);
  expect(await flight.run('model pendulum.model', 'save')).not.toMatch(/no longer holds/);
  expect(await flight.run('undo')).toMatch(/pendulum.model no longer holds the equations in use/);
  expect(await flight.run('save')).toMatch(/no longer holds/);
});

it('goes back to its place in the history when identify is stopped after its first axis', async () => {
  let isStopped = false;
  const emit = ({ lines = [] }) => (isStopped ||= lines.some(({ text }) => text === 'preset lateral'));
  const flight = await open(scratchExample('sortie'), { emit, shouldStop: () => isStopped });
  const before = flight.session.workspace;
  expect(await flight.errorOf('identify')).toBe('Stopped.');
  expect(flight.session.history.list().map(({ label }) => label)).toEqual(['longitudinal']);
  expect([flight.session.history.head, flight.session.workspace === before]).toEqual([null, true]);
  flight.session.close();
});

it('reads a file again with its options, unless +fresh drops them', async () => {
  const flight = await openExample('longitudinal');
  await flight.run('read measured.csv to=38545', 'read measured.csv');
  expect(flight.status.dataFiles[0].options).toEqual({ to: '38545' });
  await flight.run('read +fresh measured.csv');
  expect(flight.status.dataFiles[0].options).toEqual({});
});

it('opens a flight by its own status file', async () => {
  const source = await openExample('longitudinal');
  put(source, 'f1.csv', source.read('measured.csv'));
  await source.run('read f1.csv', 'set title first', 'save current.f1');
  rmSync(join(source.folder, 'current'));
  const { status } = await open(join(source.folder, 'current.f1'));
  expect([status.title, status.dataFiles[0].file]).toEqual(['first', 'f1.csv']);
});

it.skipIf(process.platform === 'win32')("keeps a name's control characters from the terminal", () => {
  const folder = scratchFolder({ 'a\x1b[2J/measured.csv': 'nothing', 'fit.do': 'iterate' });
  for (const call of [
    ['batch', '.', '--do', 'fit.do', '--out', 't.csv'],
    ['run', 'no\x1b[2J'],
  ]) {
    const { stdout, stderr } = pest(call, { cwd: folder });
    expect(stdout + stderr).toContain('\ufffd[2J');
    expect(stdout + stderr).not.toContain('\x1b');
  }
});
