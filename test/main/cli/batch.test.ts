import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCampaign } from '../../../src-main/host/campaign/run-campaign.ts';
import { openCampaign } from '../../../src-main/host/campaign/table.ts';
import { PEST, pest, startPest, SYSTEM_NODE, testEnvironment } from '../../support/pest.ts';
import { projectPath, scratchFolder } from '../../support/scratch.ts';
import { slowCase } from '../slow-case.ts';

/** A folder with `fit` and flights/run1 onwards, in which two examples alternate. */
function programme(count, files = { fit: 'iterate 30\n' }) {
  const folder = scratchFolder(files);
  for (let run = 1; run <= count; run++) {
    const example = projectPath('resources/examples', run % 2 ? 'longitudinal' : 'lateral');
    cpSync(example, join(folder, 'flights', `run${run}`), { recursive: true });
  }
  return folder;
}

const BATCH = ['batch', 'flights', '--do', 'fit', '--out'];
const rowsOf = (folder, table = 'table.csv') => openCampaign(join(folder, table)).rows;
const withoutTimes = (rows) => rows.map((row) => ({ ...row, fitMs: null }));

test('each row holds what run gives for its case, and a bad case fails only its own', () => {
  const cwd = programme(3, { fit: 'iterate 30\ncheckpoint batch\n' });
  writeFileSync(join(cwd, 'flights/run2/measured.csv'), 'time,q\n0,oops\n');
  const { status, stdout, stderr } = pest([...BATCH, 'table.csv', 'absent'], { cwd, node: SYSTEM_NODE });
  expect([status, stdout]).toEqual([1, expect.stringContaining('2 failed, 2 converged')]);
  expect(stderr).toMatch(/\] 4\/4, 2 failed[^]*flights\/run2: /);

  const rows = rowsOf(cwd);
  expect(rows.map(({ name, outcome }) => `${name} ${outcome}`)).toEqual([
    'absent failed',
    'flights/run1 converged',
    'flights/run2 failed',
    'flights/run3 converged',
  ]);
  const single = JSON.parse(pest(['run', 'flights/run1', '-c', 'iterate 30', '--json'], { cwd }).stdout);
  const { value, bound, correctedBound } = single.parameters.cma;
  expect(rows[1]).toMatchObject({
    cost: single.cost,
    iterations: single.iterations,
    conditions: { qbar: expect.any(Number) },
  });
  expect(rows[1].estimates.find(({ name }) => name === 'cma')).toMatchObject({ value, bound, correctedBound });
  expect(rows[1].figures.find(({ name }) => name === 'q').rms).toBe(single.responses.q.rms);
  expect(existsSync(join(cwd, 'table.csv.partial'))).toBe(false);
});

test('it refuses at once what would waste the work or destroy a file', () => {
  const cwd = programme(1);
  const data = 'flights/run1/measured.csv';
  const before = readFileSync(join(cwd, data), 'utf8');
  expect(pest([...BATCH, data], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^.*not a campaign's table.*\n$/),
  });
  expect(readFileSync(join(cwd, data), 'utf8')).toBe(before);
  expect(pest([...BATCH, 'absent/table.csv'], { cwd }).stderr).toMatch(/^Cannot write .*absent.*\n$/);
  rmSync(join(cwd, 'fit'));
  expect(pest([...BATCH, 'table.csv'], { cwd }).stderr).toMatch(/^Cannot read the command file .*\n$/);
});

test('Ctrl-C ends it in the middle of a fit, and says how to go on', async () => {
  const program = startPest(['batch', '.', '--do', 'endless', '--out', 'table.csv'], { cwd: slowCase() });
  await program.waitFor(/0\/1/);
  expect(await program.stop('SIGINT')).toMatchObject({ status: 1, stderr: expect.stringMatching(/again to resume/) });
});

/** Runs a case at a time, until `limit` are done. Gives how many were taken from the journal. */
async function runUntil(folder, limit) {
  const interruption = new AbortController();
  let resumedCount;
  await runCampaign({
    cases: [join(folder, 'flights')],
    commandFile: join(folder, 'fit'),
    table: join(folder, 'table.csv'),
    jobs: 1,
    signal: interruption.signal,
    onProgress({ done, resumed }) {
      resumedCount = resumed;
      if (done >= limit) interruption.abort();
    },
  }).catch((error) => expect(error.message).toMatch(/^Stopped/));
  return resumedCount;
}

test('an interrupted campaign resumes, even after saves and a torn journal, to the same table', async () => {
  const [folder, uninterrupted] = [0, 1].map(() => programme(4, { fit: 'iterate 30\nsave\n' }));
  await runUntil(folder, 2);
  expect(existsSync(join(folder, 'table.csv'))).toBe(false);
  appendFileSync(join(folder, 'table.csv.partial'), '{"row":{"pa');
  expect([await runUntil(folder, 3), await runUntil(folder, Infinity)]).toEqual([2, 3]);
  await runUntil(uninterrupted, Infinity);
  const results = (from) => rowsOf(from).map(({ name, iterations, estimates }) => [name, iterations, estimates]);
  expect(results(folder)).toEqual(results(uninterrupted));
});

test.each([
  ['its data', 'flights/run1/measured.csv', 1],
  ['its status', 'flights/run1/current', 1],
  ['a new model file', 'flights/run1/new.model', 1],
  ['the command file', 'fit', 0],
  ['a command file that it calls', 'common', 0],
  ['a file that it never read', 'flights/run1/notes.txt', 2],
])('after a change to %s, only the rows that still hold are reused', async (_what, file, reused) => {
  const folder = programme(3, { fit: 'do ../../common\n', common: 'iterate 1\n' });
  await runUntil(folder, 2);
  appendFileSync(join(folder, file), '\n');
  expect(await runUntil(folder, 0)).toBe(reused);
});

test('a thread that dies fails one row', () => {
  const folder = programme(2);
  writeFileSync(join(folder, 'fit'), 'do own\n');
  writeFileSync(join(folder, 'flights/run1/own'), 'model fatal.mjs\n');
  writeFileSync(join(folder, 'flights/run1/fatal.mjs'), 'process.exit(3);\n');
  writeFileSync(join(folder, 'flights/run2/own'), 'iterate 30\n');
  pest([...BATCH, 'table.csv', '--jobs', '1'], { cwd: folder });
  expect(rowsOf(folder)).toMatchObject([
    { outcome: 'failed', message: 'The estimator ended (exit status 3).' },
    { outcome: 'converged' },
  ]);
});

const hasParallel = spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout?.includes('GNU');

test(`shards ${hasParallel ? 'under GNU parallel' : 'run in turn'} merge into the table of one batch`, () => {
  const cwd = programme(5);
  mkdirSync(join(cwd, 'parts'));
  const indices = ['1', '2', '3'];
  const shard = (index) => [...BATCH, `parts/${index}.csv`, '--shard', `${index}/3`, '--jobs', '1'];
  if (hasParallel) {
    const call = ['--quote', process.execPath, PEST, ...shard('{}'), ':::', ...indices];
    expect(spawnSync('parallel', call, { cwd, env: testEnvironment({ HOME: cwd }) }).status).toBe(0);
  } else {
    for (const index of indices) expect(pest(shard(index), { cwd }).status).toBe(0);
  }
  const parts = indices.map((index) => `parts/${index}.csv`);
  expect(parts.map((part) => rowsOf(cwd, part).length)).toEqual([2, 2, 1]);
  expect(pest(['merge', ...parts, '--out', 'merged.csv'], { cwd }).status).toBe(0);
  pest([...BATCH, 'table.csv'], { cwd });
  expect(withoutTimes(rowsOf(cwd, 'merged.csv'))).toEqual(withoutTimes(rowsOf(cwd)));
  expect(pest(['merge', parts[0], 'table.csv', '--out', 'twice.csv'], { cwd }).stderr).toMatch(/run1 is in both/);
});
