/** Each command at a usual size and at ten times that, or at its limit. Every run has a process with a capped heap. */
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { LIMITS } from '../../src-core/base/limits.ts';
import { CHECKS, CONDITIONS, constCommand, flyAirplane, flyEnvelope, without } from '../support/airplane.ts';
import { AIRPLANES, constantsCommand } from '../support/flight-simulator.ts';
import { chainCase } from '../support/large-cases.ts';
import { repeatedSortie, soundSortie } from '../support/sortie.ts';
import { resonanceSweep } from '../support/sweeps.ts';
import { csvOf } from '../support/tables.ts';
import { publish } from './publish.ts';
import { temporaryFolder } from './support.ts';

const HEAP_MB = 256;
const CONSTANTS = constantsCommand(AIRPLANES.trainer);
const PITCH = [CONSTANTS, 'find de', 'preset longitudinal', 'set weights auto'];
const FITTED = [...PITCH, 'set estimator filter-error', 'iterate 50'];
const BUILT = [constCommand(), 'envelope'];
const SWEPT = ['model second-order', 'set estimator frequency', 'set band 1 20'];

const sortie = (times) => ({ 'measured.csv': csvOf(repeatedSortie(4 * times, (seed) => soundSortie({ seed }))) });
const sweep = (times) => ({
  'measured.csv': csvOf(resonanceSweep({ frequency: 6, damping: 0.3, noise: 0.02, seed: 1, seconds: 80 * times })),
});

const plain = (columns) => csvOf(without(columns, 'throttle', 'massChange'));
const survey = (times) => ({
  'measured.csv': plain(flyEnvelope({ seed: 1, conditions: Array(times).fill(CONDITIONS).flat() })),
});
const phugoid = (seconds) =>
  plain(flyAirplane({ speed: 160, height: 4000, maneuver: { ...CHECKS.phugoid, seconds }, seed: 9 }));
const longCheck = (times) => ({ ...survey(1), 'check.csv': phugoid(70 * times) });
const manyChecks = (times) => ({
  ...survey(1),
  ...Object.fromEntries(
    Array(8 * times)
      .fill(phugoid(70))
      .map((text, i) => [`check-${i}.csv`, text]),
  ),
});

/** A row's large size, and its two runs: the files, the commands that prepare, and the one that is measured. */
const tenfold = (files, before, command) => [
  'Tenfold',
  ...[1, 10].map((times) => ({ files: files(times), before, command })),
];
const planned = (command, limit) => [
  `Its limit, ${limit.toLocaleString('en')}`,
  ...[command, `${command} seconds=${limit / 25}`].map((each) => ({ files: sortie(1), before: FITTED, command: each })),
];

const ROWS = {
  '`identify`': () => tenfold(sortie, [CONSTANTS], 'identify'),
  '`calibrate`': () => tenfold(sortie, [], 'calibrate'),
  '`find`': () => tenfold(sortie, [], 'find'),
  'Filter error': () => tenfold(sortie, [...PITCH, 'set estimator filter-error'], 'iterate 50'),
  '`review`': () => tenfold(sortie, FITTED, 'review'),
  '`terms`': () => tenfold(sortie, FITTED, 'terms pitchMoment alpha de order=3'),
  '`validate +windows`': () => tenfold(sortie, FITTED, 'validate +windows'),
  '`fits`': () => tenfold(sortie, [CONSTANTS, 'identify'], 'fits longitudinal'),
  '`bode`': () => tenfold(sweep, SWEPT, 'bode y u'),
  'Frequency domain': () => tenfold(sweep, SWEPT, 'iterate 50'),
  '`envelope`': () => tenfold(survey, [constCommand()], 'envelope'),
  '`trim`': () => tenfold(survey, BUILT, 'trim v=160 alt=4000'),
  '`match`, 70 s': () => tenfold(longCheck, BUILT, 'match check.csv'),
  '`match`, 8 files': () => tenfold(manyChecks, BUILT, 'match check-*.csv'),
  '`export` to JSBSim': () => tenfold(survey, BUILT, 'export plane.xml'),
  '`export` to C': () => tenfold(survey, BUILT, 'export plane.c'),
  '`design 3211`, 250 samples': () => planned('design 3211 de', LIMITS.plannedSamples),
  '`design best`, 250 samples': () => planned('design best de', LIMITS.searchedSamples),
  'Filter error, 3 states': () => [
    `Its limit, ${LIMITS.filterStates}`,
    ...[3, LIMITS.filterStates].map((states) => ({
      files: chainCase(states),
      before: ['set estimator filter-error'],
      command: 'iterate 1',
    })),
  ],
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
  publish(
    'limits',
    chosen.map(([command, runs]) => {
      const [size, ...both] = runs();
      const [usual, large] = both.map(inOwnProcess);
      return {
        Command: command,
        Seconds: Number(usual.seconds.toPrecision(2)),
        'Large size': size,
        'Times as long': Number((large.seconds / usual.seconds).toPrecision(2)),
        'Peak MB': `${usual.peakMB}, ${large.peakMB}`,
      };
    }),
  );
}
