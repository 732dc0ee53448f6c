/** What the user is told, and what is left, when the disk or the database fails. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { PEST, pest, SYSTEM_NODE } from '../../support/pest.ts';
import { scratchExample } from '../../support/scratch.ts';

const FILE = 'pest-history.sqlite';
const contentsOf = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]);

function savedCase() {
  const folder = scratchExample('longitudinal');
  expect(pest(['run', folder, '-c', 'checkpoint first']).status).toBe(0);
  return folder;
}

test.each([
  ['damaged', (path) => writeFileSync(path, readFileSync(path).fill(7, 100)), /it is damaged/],
  ['newer', (path) => new Database(path).exec('PRAGMA user_version = 9').close(), /newer pEst Workstation/],
])('with a %s history, fitting and saving go on, and the database is left alone', (_name, spoil, reason) => {
  const folder = savedCase();
  spoil(join(folder, FILE));
  const before = readFileSync(join(folder, FILE));
  const { status, stderr } = pest(['console', folder], {
    input: 'set title "Still works"\niterate 2\nparam cma=0\nsave\n',
  });
  expect(status).toBe(0);
  // Once as the case opens, and once for the save.
  expect(stderr.split('\n').filter((line) => reason.test(line))).toHaveLength(2);
  expect(readFileSync(join(folder, 'current'), 'utf8')).toContain('Still works');
  expect(pest(['run', folder, '-c', 'checkpoint second'], { node: SYSTEM_NODE })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(reason),
  });
  expect(readFileSync(join(folder, FILE)).equals(before)).toBe(true);
});

// A limit on file size makes real writes fail halfway, as a full disk does, and needs no privileges.
test.skipIf(process.platform === 'win32').each([
  ['save', /^Cannot write current: file too large\.\n$/],
  ['write out.csv', /^Cannot write out.csv: file too large\.\n$/],
  ['checkpoint second', /^Cannot use the history .*full.*earlier entries are safe\.\n$/],
])('when the disk takes no more, %s says so and changes nothing', (command, message) => {
  const folder = savedCase();
  const before = contentsOf(folder);
  const call = [process.execPath, PEST, 'run', folder, '-c', 'param cma=-0.02', '-c', command];
  const { status, stderr } = pest(['ulimit -f 8 && exec "$@"', 'sh', ...call], { node: 'sh', entry: '-c' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(pest(['run', folder, '-c', 'revert first']).status).toBe(0);
  expect(contentsOf(folder)).toEqual(before);
});
