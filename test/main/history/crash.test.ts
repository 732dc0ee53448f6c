import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseStatusFile } from '../../../src-core/status/file/read.ts';
import { storedResultsOf } from '../../../src-core/workspace/restore.ts';
import { openHistory } from '../../../src-main/host/history/open-history.ts';
import { pest, startPest, SYSTEM_NODE } from '../../support/pest.ts';
import { scratchExample, scratchFolder } from '../../support/scratch.ts';

const KILLS = 100;
const LANES = 2;

/** Fits and saves, each under a title of its own. */
const work = (name, rounds) =>
  Array.from({ length: rounds }, (_, round) => [
    `set title "${name}-${round}"`,
    `param cma=${-0.005 - round * 1e-5}`,
    'iterate 2',
    'save',
  ])
    .flat()
    .map((line) => `${line}\n`)
    .join('');

const acknowledged = (name, output) => output.match(/^Saved current/gm).map((_line, round) => `${name}-${round}`);

function savedTitles(folder) {
  const store = openHistory(folder);
  const saves = store.list().filter(({ kind }) => kind === 'save');
  return saves.map(({ id }) => store.get(id).status.title);
}

function expectWhole(folder) {
  const database = new Database(join(folder, 'pest-history.sqlite'));
  expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
  database.close();
}

async function killRepeatedly(delays) {
  const folder = scratchExample('longitudinal');
  const statusText = () => readFileSync(join(folder, 'current'), 'utf8');
  expect(pest(['run', folder, '-c', 'iterate 2', '-c', 'save']).status).toBe(0);
  // The results vary in length, and have a checksum.
  const countLines = () =>
    statusText()
      .replace(/^result .*\n/gm, '')
      .split('\n').length;
  const lineCount = countLines();
  const everAcknowledged = [];
  for (const [index, delay] of delays.entries()) {
    const name = `kill${index}`;
    const program = startPest(['console', folder]);
    program.child.stdin.write(work(name, 200));
    await program.waitFor(/^Saved current/m);
    await setTimeout(delay);
    const { stdout } = await program.stop('SIGKILL');

    const titles = acknowledged(name, stdout);
    everAcknowledged.push(...titles);
    // The save under way may have landed unacknowledged.
    expect([titles.at(-1), `${name}-${titles.length}`]).toContain(/kill\d+-\d+/.exec(statusText())[0]);
    expect(countLines()).toBe(lineCount);
    expect(storedResultsOf(parseStatusFile(statusText(), 'current'))).not.toBeNull();
  }
  expect(savedTitles(folder)).toEqual(expect.arrayContaining(everAcknowledged));
  expectWhole(folder);
  expect(pest(['run', folder, '-c', 'iterate 2']).status).toBe(0);
}

test(
  `after ${KILLS} kills at random moments, every acknowledged save is there and no file is torn`,
  { timeout: 400_000 },
  async () => {
    const delays = (seed) => fc.sample(fc.noBias(fc.integer({ min: 0, max: 120 })), { seed, numRuns: KILLS / LANES });
    await Promise.all(Array.from({ length: LANES }, (_, lane) => killRepeatedly(delays(lane))));
  },
);

test('work in progress is offered after a crash, whichever Node started it', async () => {
  const folder = scratchExample('longitudinal');
  const program = startPest(['console', folder], { node: SYSTEM_NODE });
  program.child.stdin.write('set title "In progress"\nshow msgLevel\n');
  await program.waitFor(/msgLevel/);
  await program.stop('SIGKILL');
  const [, entry] = /did not close properly.*revert (\d+)/.exec(pest(['console', folder], { input: '' }).stderr);
  expect(pest(['console', folder], { input: '' }).stderr).toBe('');
  expect(pest(['console', folder], { input: `revert ${entry}\nshow title\n` }).stdout).toContain('In progress');
});

test('two programs that save to one case at once lose nothing, and the second is warned', async () => {
  const folder = scratchExample('longitudinal');
  const env = { PEST_USER_DATA: scratchFolder() };
  const first = startPest(['console', folder], { env });
  first.child.stdin.write('show msgLevel\n');
  await first.waitFor(/msgLevel/i);
  const second = startPest(['console', folder], { env });
  await second.waitFor(/also open in another pEst/);
  expect(pest(['run', folder, '-c', 'save'], { env }).stderr).toMatch(/also open in another pEst/);
  first.child.stdin.end(work('first', 15));
  second.child.stdin.end(work('second', 15));
  expect((await Promise.all([first.ended, second.ended])).map(({ status }) => status)).toEqual([0, 0]);
  expect(new Set(savedTitles(folder)).size).toBe(31);
  expectWhole(folder);
});
