import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { writeAtomically } from '../../../src-main/host/files/atomic-write.ts';
import { open, openExample } from '../../support/case.ts';
import { scratchExample, scratchFolder } from '../../support/scratch.ts';

beforeEach(() => void vi.stubEnv('PEST_USER_DATA', scratchFolder()));

describe('a write', () => {
  test('shows the old file until it is whole, and leaves it if it fails', () => {
    const folder = scratchFolder({ notes: 'old' });
    const path = join(folder, 'notes');
    function* pieces() {
      yield 'new';
      throw new Error(`Failed with the file ${readFileSync(path)}.`);
    }
    expect(() => writeAtomically(path, 'notes', pieces())).toThrow('Failed with the file old.');
    expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['notes'], 'old']);
  });

  test('keeps a link and the permissions', () => {
    const folder = scratchFolder({ notes: 'old' });
    const [path, link] = ['notes', 'link'].map((name) => join(folder, name));
    chmodSync(path, 0o640);
    const { mode } = statSync(path);
    symlinkSync(path, link);
    writeAtomically(link, 'link', ['new ', Uint8Array.of(65)]);
    expect([readFileSync(path, 'utf8'), statSync(path).mode, lstatSync(link).isSymbolicLink()]).toEqual([
      'new A',
      mode,
      true,
    ]);
  });

  test.each([
    ['save .', /^Cannot write \.: it is a folder\.$/],
    ['save absent/current', /^Cannot write absent\/current: no such file or directory\.$/],
  ])('such as %s fails in one line', async (line, reason) => {
    expect(await (await openExample('longitudinal')).errorOf(line)).toMatch(reason);
  });

  test('that was killed long ago is cleared away when the case is next opened for work', async () => {
    const folder = scratchExample('longitudinal', { '.pest-1-old.tmp': '', '.pest-2-young.tmp': '', 'mine.tmp': '' });
    for (const name of ['.pest-1-old.tmp', 'mine.tmp']) utimesSync(join(folder, name), 0, 0);
    await open(folder, { usage: 'terminal' });
    expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual(['.pest-2-young.tmp', 'mine.tmp']);
  });
});

describe.each(['save', 'write', 'export', 'report'])('%s', (command) => {
  test('never overwrites measured data, under any name', async () => {
    const [flight, neighbour] = [await openExample('longitudinal'), scratchExample('longitudinal')];
    const here = (name) => join(flight.folder, name);
    const data = flight.read('measured.csv');
    const extension = command === 'report' ? 'html' : 'csv';
    symlinkSync(here('measured.csv'), here(`soft.${extension}`));
    linkSync(here('measured.csv'), here(`hard.${extension}`));
    symlinkSync(join(neighbour, 'measured.csv'), here(`away.${extension}`));
    symlinkSync(flight.folder, here('loop'));
    const links = ['soft', 'hard', 'away', 'loop/hard'].map((name) => `${name}.${extension}`);
    const plain = command === 'report' ? [] : ['measured.csv', './measured.csv', join(neighbour, 'measured.csv')];
    await flight.run('iterate 2');
    for (const name of [...links, ...plain]) {
      expect(await flight.errorOf(`${command} "${name}"`), name).toMatch(/measured data, which is never overwritten/);
    }
    expect([flight.read('measured.csv'), readFileSync(join(neighbour, 'measured.csv'), 'utf8')]).toEqual([data, data]);
  });
});

test('nor does a write harm a flight that was read earlier, the model or the history', async () => {
  const rig = await openExample('pendulum');
  await rig.run('write other.csv', 'read other.csv', 'read measured', 'checkpoint first');
  symlinkSync(join(rig.folder, 'pest-history.sqlite'), join(rig.folder, 'link'));
  expect(await rig.errorOf('write other.csv')).toMatch(/holds measured data/);
  expect(await rig.errorOf('write measured.mat')).toMatch(/would be taken for the measured data/);
  expect(await rig.errorOf('save pendulum.model')).toMatch(/holds a model/);
  for (const name of ['pest-history.sqlite', 'pest-history.sqlite-journal', 'link'])
    expect(await rig.errorOf(`save ${name}`)).toMatch(/the history/);
});
