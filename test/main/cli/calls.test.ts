import { copyFileSync, existsSync, readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../../package.json';
import { pest, SYSTEM_NODE } from '../../support/pest.ts';
import { projectPath, scratchExample, scratchFolder } from '../../support/scratch.ts';

test.each([
  ['run', /case/],
  ['run a b', /too many/],
  ['run a --jsno', /--json/],
  ['rnu a', /too many/],
  ['serve --port 65536', /0 to 65535/],
  ['batch a --out t.csv', /--do/],
  ['batch a --do f --out t.csv --shard 0/2', /from 1 to N/],
  ['batch a --do f --out t.csv --shard 3/2', /from 1 to N/],
  ['merge a.csv', /--out/],
])('pest %s is a wrong call', (call, reason) => {
  expect(pest(call.split(' '))).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(reason) });
});

test('help and version are no errors', () => {
  expect(pest(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(pest(['help', 'batch'])).toMatchObject({ status: 0, stdout: expect.stringContaining('--shard') });
});

test('run keeps the order of commands and command files', () => {
  const folder = scratchExample('longitudinal', { middle: 'param cma=-0.02\nparam cmq=-7\n' });
  const steps = ['-c', 'param cma=-0.01', '--do', join(folder, 'middle'), '-c', 'param cmq=-9'];
  const { cma, cmq } = JSON.parse(pest(['run', folder, ...steps, '--json']).stdout).parameters;
  expect([cma.value, cmq.value]).toEqual([-0.02, -9]);
});

test("on the system's Node, run reaches the history when a command asks, and not before", () => {
  const folder = scratchExample('longitudinal');
  const run = (command) => pest(['run', folder, '-c', command], { node: SYSTEM_NODE });
  const files = readdirSync(folder);
  expect([run('iterate 2').status, run('history').status, readdirSync(folder)]).toEqual([0, 0, files]);
  expect(run('checkpoint trimmed').status).toBe(0);
  expect(existsSync(join(folder, 'pest-history.sqlite'))).toBe(true);
  expect(run('history').stdout).toContain('trimmed');
});

test('run gives the same result from kept bytecode, from stale bytecode, and with nowhere to keep any', () => {
  const [folder, userData] = [scratchExample('longitudinal'), scratchFolder({ file: '' })];
  const costWith = (PEST_USER_DATA) => {
    const call = ['run', folder, '-c', 'iterate 2', '-c', 'modes', '--json'];
    return JSON.parse(pest(call, { node: SYSTEM_NODE, env: { PEST_USER_DATA } }).stdout).cost;
  };
  const cost = costWith(userData);
  const kept = join(userData, 'bytecode', readdirSync(join(userData, 'bytecode'))[0]);
  const { ino } = statSync(kept);
  expect([costWith(userData), statSync(kept).ino]).toEqual([cost, ino]);
  writeFileSync(kept, 'of another build');
  expect([costWith(userData), costWith(join(userData, 'file'))]).toEqual([cost, cost]);
  const { size } = statSync(kept);
  expect(size).toBeGreaterThan(10_000);
  truncateSync(kept, size - 1000);
  expect([costWith(userData), statSync(kept).size > size - 1000]).toEqual([cost, true]);
});

test('a run that does not fit keeps bytecode too, until one that fits replaces it', () => {
  const [folder, userData] = [scratchExample('longitudinal'), scratchFolder()];
  const keptAfter = (command) => {
    expect(pest(['run', folder, '-c', command], { node: SYSTEM_NODE, env: { PEST_USER_DATA: userData } }).status).toBe(
      0,
    );
    return statSync(join(userData, 'bytecode', readdirSync(join(userData, 'bytecode'))[0])).mtimeMs;
  };
  const [first, second, fitted, later] = ['param cma', 'param cma', 'iterate 2', 'param cma'].map(keptAfter);
  expect([second, fitted > first, later]).toEqual([first, true, fitted]);
});

test('a reader that is loaded on demand is reached by run and by the thread of an open case', () => {
  const file = join(scratchFolder(), 'measured.mat');
  copyFileSync(projectPath('test/fixtures/data/mat/struct-7.3.mat'), file);
  const read = { status: 0, stdout: expect.stringMatching(/Read measured.mat: \d+ samples/) };
  expect(pest(['run', file, '-c', 'read'], { node: SYSTEM_NODE })).toMatchObject(read);
  expect(pest(['console', file], { input: '' })).toMatchObject(read);
});
