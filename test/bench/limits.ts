/** Each command at a usual size and at ten times that, or at its limit. Every run has a process with a capped heap. */
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { LIMITS } from '../../src-core/base/limits.ts';
import { AIRPLANES, constantsCommand } from '../support/flight-simulator.ts';
import { chainCase } from '../support/large-cases.ts';
import { repeatedSortie, soundSortie } from '../support/sortie.ts';
import { resonanceSweep } from '../support/sweeps.ts';
import { csvOf } from '../support/tables.ts';
import { temporaryFolder } from './support.ts';

const HEAP_MB = 256;
const CONSTANTS = constantsCommand(AIRPLANES.trainer);
const PITCH = [CONSTANTS, 'find de', 'preset longitudinal', 'set weights auto'];
const FITTED = [...PITCH, 'set estimator filter-error', 'iterate 50'];
const SWEPT = ['model second-order', 'set estimator frequency', 'set band 1 20'];

const sortie = (times) => ({ 'measured.csv': csvOf(repeatedSortie(4 * times, (seed) => soundSortie({ seed }))) });
const sweep = (times) => ({
  'measured.csv': csvOf(resonanceSweep({ frequency: 6, damping: 0.3, noise: 0.02, seed: 1, seconds: 80 * times })),
});

/** The files at each size, the commands that prepare, and the one that is measured. */
const tenfold = (files, before, command) => [1, 10].map((times) => ({ files: files(times), before, command }));
const planned = (...commands) => commands.map((command) => ({ files: sortie(1), before: FITTED, command }));

const ROWS = {
  identify: () => tenfold(sortie, [CONSTANTS], 'identify'),
  calibrate: () => tenfold(sortie, [], 'calibrate'),
  find: () => tenfold(sortie, [], 'find'),
  'filter error': () => tenfold(sortie, [...PITCH, 'set estimator filter-error'], 'iterate 50'),
  review: () => tenfold(sortie, FITTED, 'review'),
  terms: () => tenfold(sortie, FITTED, 'terms pitchMoment alpha de order=3'),
  'validate +windows': () => tenfold(sortie, FITTED, 'validate +windows'),
  bode: () => tenfold(sweep, SWEPT, 'bode y u'),
  'frequency fit': () => tenfold(sweep, SWEPT, 'iterate 50'),
  'design 3211, to its limit': () => planned('design 3211 de', `design 3211 de seconds=${LIMITS.plannedSamples / 25}`),
  'design best, to its limit': () => planned('design best de', `design best de seconds=${LIMITS.searchedSamples / 25}`),
  'filter error, to its limit of states': () =>
    [3, LIMITS.filterStates].map((states) => ({
      files: chainCase(states),
      before: ['set estimator filter-error'],
      command: 'iterate 1',
    })),
};

async function measure(folder, { before, command }) {
  const flight = await openCase(folder);
  for (const line of before) await flight.run(line);
  const start = performance.now();
  await flight.run(command);
  return { seconds: (performance.now() - start) / 1000, peakMB: Math.round(process.resourceUsage().maxRSS / 1000) };
}

function inOwnProcess({ files, ...commands }) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const call = [`--max-old-space-size=${HEAP_MB}`, import.meta.filename, folder, JSON.stringify(commands)];
  const { status, stdout, stderr } = spawnSync(process.execPath, call, { encoding: 'utf8' });
  rmSync(folder, { recursive: true });
  if (status === 0) return JSON.parse(stdout);
  console.error(`${commands.command} failed: ${/^(\w*Error|FATAL).*$/m.exec(stderr)?.[0]}`);
  process.exitCode = 1;
  return { seconds: NaN, peakMB: NaN };
}

const [first, commands] = process.argv.slice(2);
if (commands) console.log(JSON.stringify(await measure(first, JSON.parse(commands))));
else {
  const chosen = Object.entries(ROWS).filter(([name]) => name.includes(first ?? ''));
  console.table(
    chosen.map(([command, runs]) => {
      const [usual, large] = runs().map(inOwnProcess);
      return {
        command,
        'usual, s': usual.seconds.toFixed(2),
        'times as long': (large.seconds / usual.seconds).toFixed(1),
        'peak MB, usual': usual.peakMB,
        'peak MB, large': large.peakMB,
      };
    }),
  );
}
