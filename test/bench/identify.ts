/** `identify` against the length of the flight. The simulated sortie is repeated, and each length has its own process. */
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { AIRPLANES, constantsCommand } from '../support/flight-simulator.ts';
import { repeatedSortie, SORTIE_PERIOD, soundSortie, withFaultySensors } from '../support/sortie.ts';
import { csvOf } from '../support/tables.ts';
import { publish } from './publish.ts';
import { temporaryFolder } from './support.ts';

async function measure(folder) {
  const flight = await openCase(folder);
  await flight.run(constantsCommand(AIRPLANES.trainer));
  const [before, start] = [process.resourceUsage().maxRSS, performance.now()];
  await flight.run('identify');
  return { seconds: (performance.now() - start) / 1000, addedMB: (process.resourceUsage().maxRSS - before) / 1000 };
}

function rowFor(repeats) {
  const folder = temporaryFolder();
  const columns = repeatedSortie(repeats, (seed) => withFaultySensors(soundSortie({ seed })));
  writeFileSync(join(folder, 'measured.csv'), csvOf(columns));
  const { seconds, addedMB } = JSON.parse(String(execFileSync(process.execPath, [import.meta.filename, folder])));
  rmSync(folder, { recursive: true });
  const flown = repeats * SORTIE_PERIOD;
  return {
    'Flight, s': flown,
    'Time, s': seconds.toFixed(1),
    'Times as fast as the flight': Math.round(flown / seconds),
    'Memory added, MB': Math.round(addedMB),
  };
}

if (process.argv[2]) console.log(JSON.stringify(await measure(process.argv[2])));
else publish('sorties', [4, 15, 45].map(rowFor));
