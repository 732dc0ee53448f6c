/** Warm fits by each estimator as ratios to output error, and how filter error grows with the record. Usage: [CASE] */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { AIRPLANES, constantsCommand, fly, multistep } from '../support/flight-simulator.ts';
import { projectPath } from '../support/paths.ts';
import { csvOf } from '../support/tables.ts';
import { publish } from './publish.ts';
import { median, temporaryFolder } from './support.ts';

const ROUNDS = 40;

async function fitted(folder, ...commands) {
  const flight = await openCase(folder);
  for (const command of ['set msgLevel 0', ...commands, 'iterate 100']) await flight.run(command);
  return flight.result();
}

const times = { 'output-error': [], 'filter-error': [], 'equation-error': [] };
for (let round = 0; round < ROUNDS; round++)
  for (const [estimator, own] of Object.entries(times)) {
    const folder = process.argv[2] ?? projectPath('resources/examples/rough-air');
    own.push((await fitted(folder, `set estimator ${estimator}`, 'preset longitudinal')).fitMs);
  }
publish('estimators', [
  Object.fromEntries(
    Object.entries(times).map(([estimator, own]) => [
      `\`${estimator}\``,
      `${median(own).toFixed(1)} (${(median(own) / median(times['output-error'])).toFixed(1)})`,
    ]),
  ),
]);

const folder = temporaryFolder();
const input = multistep(1, [1.2, 0.8, 0.4, 0.4], 1.5);
const rows = [];
for (const seconds of [40, 400, 4000]) {
  const columns = fly({ maneuver: { seconds, controls: { de: (t) => input(t % 40) } }, gust: 3, seed: 1 });
  writeFileSync(join(folder, 'measured.csv'), csvOf(columns));
  const flight = await openCase(folder);
  for (const command of ['set msgLevel 0', constantsCommand(AIRPLANES.trainer), 'preset longitudinal'])
    await flight.run(command);
  await flight.run('set estimator filter-error');
  const before = process.resourceUsage().maxRSS;
  await flight.run('iterate 100');
  const addedMB = (process.resourceUsage().maxRSS - before) / 1000;
  const { fitMs, iterations } = flight.result();
  rows.push({ samples: columns.time.length, iterations, each: fitMs / iterations / columns.time.length, addedMB });
}
rmSync(folder, { recursive: true });
console.table(rows.map(({ each, ...row }) => ({ ...row, 'time per sample': (each / rows[0].each).toFixed(2) })));
