import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { UserError } from '../../../src-core/base/errors.ts';
import { write } from '../../../src-main/host/history/database.ts';
import { historyFile } from '../../../src-main/host/history/history-file.ts';
import { openHistory } from '../../../src-main/host/history/open-history.ts';
import { operations } from '../../../src-main/host/history/operations.ts';
import { thisProgram } from '../../../src-main/host/history/owner.ts';
import { markPresence } from '../../../src-main/host/history/presence.ts';
import { canLoadSqlite } from '../../../src-main/host/installation/node-version.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { record } from './records.ts';

// Permissions do not bind root, as whom these tests may run, so the system's refusal is staged.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, accessSync: vi.fn(fs.accessSync) };
});
vi.mock('../../../src-main/host/installation/node-version.ts', async (original) => ({
  canLoadSqlite: vi.fn((await original()).canLoadSqlite),
  newerNode: () => process.execPath,
}));

const FILE = 'pest-history.sqlite';
let folder, path, store;

beforeEach(() => {
  vi.resetAllMocks();
  vi.stubEnv('PEST_USER_DATA', scratchFolder());
  folder = scratchFolder();
  path = join(folder, FILE);
  store = openHistory(folder);
});

function inDatabase(sql) {
  new Database(path).exec(sql).close();
}

function otherProgram() {
  const child = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  onTestFinished(() => child.kill());
  return { owner: { ...thisProgram(), pid: child.pid }, end: () => (child.kill('SIGKILL'), once(child, 'exit')) };
}

function expectRefusalWithoutChange(pattern) {
  const before = readFileSync(path);
  for (const use of [() => store.list(), () => store.add(record()), () => store.keepDraft(record())]) {
    expect(use).toThrow(pattern);
    expect(use).toThrow(UserError);
  }
  expect(readFileSync(path).equals(before)).toBe(true);
}

describe.each([
  ['in this process', true],
  ['through a child, as on Node 20', false],
])('%s', (_name, isDirect) => {
  beforeEach(() => void canLoadSqlite.mockReturnValue(isDirect));

  test('entries come back exactly, in order, and as text whatever they hold', () => {
    const second = record({ parent: 1, kind: 'checkpoint', label: "'); DROP TABLE entries; --", cost: null });
    expect([store.add(record()), store.add(second)]).toEqual([1, 2]);
    expect(store.get(2)).toEqual({ ...second, id: 2 });
    expect(store.get(3)).toBeUndefined();
    const [first] = store.list();
    expect(first).toEqual({
      ...record({ status: undefined, modelText: undefined, dataHash: undefined, results: undefined }),
      dataFile: null,
      id: 1,
    });
    expect(readdirSync(folder)).toEqual([FILE]);
  });

  test('a file that is no database is named, and left as it is', () => {
    writeFileSync(path, 'These are my notes, and no database at all.');
    expectRefusalWithoutChange(/pest-history\.sqlite: it is damaged.*Move it away/);
    rmSync(path);
    expect(store.add(record())).toBe(1);
  });
});

test('a look at a case leaves its folder as it was', () => {
  expect([store.announce(), store.adoptAbandonedDrafts(), store.list(), store.get(1)]).toEqual([
    undefined,
    [],
    [],
    undefined,
  ]);
  store.keepDraft(null);
  store.close();
  expect(readdirSync(folder)).toEqual([]);
});

test('a newer schema is refused', () => {
  store.add(record());
  inDatabase('PRAGMA user_version = 4');
  expectRefusalWithoutChange(/newer pEst Workstation \(history version 4; this one knows 3\)/);
});

test("another program's database is refused", () => {
  inDatabase('CREATE TABLE birds (name)');
  expectRefusalWithoutChange(/another program's database/);
});

test('a database that was cut short is refused', () => {
  store.add(record());
  writeFileSync(path, readFileSync(path).subarray(0, 5000));
  expectRefusalWithoutChange(/it is damaged/);
});

test('a full disk loses nothing, and is over once there is room', () => {
  store.add(record());
  const overfill = (database) => {
    database.pragma(`max_page_count = ${database.pragma('page_count', { simple: true })}`);
    database.exec("UPDATE entries SET label = 'half done'");
    database.prepare('INSERT INTO models (text) VALUES (?)').run('x'.repeat(100_000));
  };
  expect(() => write(historyFile(folder), overfill)).toThrow(/the disk is full/);
  expect(store.add(record())).toBe(2);
  expect(store.get(1)).toEqual({ ...record(), id: 1 });
});

test("a read-only case keeps its history in the user's folder, starting from the entries that it has", () => {
  store.add(record({ label: 'before' }));
  const before = readFileSync(path);
  accessSync.mockImplementation(() => {
    throw Object.assign(new Error('read-only'), { code: 'EROFS' });
  });
  expect(store.list()).toHaveLength(1);
  expect(store.add(record({ label: 'after' }))).toBe(2);
  expect(readFileSync(path).equals(before)).toBe(true);
  accessSync.mockReset();
  expect(store.list().map(({ label }) => label)).toEqual(['before', 'after']);
});

describe('drafts', () => {
  test('the last one outlives close, and is adopted once', () => {
    store.keepDraft(record({ label: 'first' }));
    store.keepDraft(record({ label: 'second' }));
    expect([store.adoptAbandonedDrafts(), store.list()]).toEqual([[], []]);
    store.close();
    const next = openHistory(folder);
    expect([next.adoptAbandonedDrafts(), next.adoptAbandonedDrafts()]).toEqual([[1], []]);
    expect(next.get(1)).toEqual(record({ id: 1, kind: 'kept', label: 'second' }));
  });

  test('one that was withdrawn is not offered', () => {
    store.keepDraft(record());
    store.keepDraft(null);
    store.close();
    expect(openHistory(folder).adoptAbandonedDrafts()).toEqual([]);
  });

  test("a running program's is left alone until it dies", async () => {
    const { owner, end } = otherProgram();
    operations.keepDraft(historyFile(folder), owner, record());
    expect(store.announce()).toContain(`process ${owner.pid}`);
    expect(store.adoptAbandonedDrafts()).toEqual([]);
    await end();
    expect(store.adoptAbandonedDrafts()).toEqual([1]);
  });

  test('an earlier run with this very process number is not mistaken for a running program', () => {
    operations.keepDraft(historyFile(folder), thisProgram(), record());
    expect(store.adoptAbandonedDrafts()).toEqual([]);
    inDatabase('UPDATE drafts SET lastSeen = 0');
    expect(store.adoptAbandonedDrafts()).toEqual([1]);
  });

  test('a process number from before the machine restarted is not mistaken for a running program', () => {
    operations.keepDraft(historyFile(folder), { ...otherProgram().owner, bootTime: 0 }, record());
    expect(store.adoptAbandonedDrafts()).toEqual([1]);
  });
});

test('a second program is warned while the first has the case open', () => {
  const presence = markPresence(folder, otherProgram().owner);
  expect(store.announce()).toMatch(/also open in another pEst/);
  expect(openHistory(scratchFolder()).announce()).toBeUndefined();
  presence.leave();
  expect(store.announce()).toBeUndefined();
});

test('SQLite is loaded from Node 22.12 on', () => {
  expect(['20.20.2', '22.11.0', '22.12.0', '24.0.0'].map((version) => canLoadSqlite(version))).toEqual([
    false,
    false,
    true,
    true,
  ]);
});
