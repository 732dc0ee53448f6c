/** Time and memory against the number of samples: sim-benchmark's maneuver, repeated up to a thousand times. */
import { execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { publish } from './publish.ts';
import { median, temporaryFolder } from './support.ts';

const SOURCE = join(import.meta.dirname, '../fixtures/cases/sim-benchmark');
const MEGABYTE = 2 ** 20;

/** In a process of its own, so that the memory is that of one size. */
async function measure(folder) {
  const flight = await openCase(folder);
  await flight.run('set msgLevel 0');
  const samples = flight.signal('time').length;
  globalThis.gc();
  const before = process.memoryUsage.rss();
  const [fits, commands] = [[], []];
  let grown = 0;
  for (let i = 0; i < Math.max(3, 2e5 / samples); i++) {
    await flight.run('param active +reset');
    const began = performance.now();
    await flight.run('iterate 100');
    commands.push(performance.now() - began);
    fits.push(flight.result().fitMs);
    grown = Math.max(grown, process.memoryUsage.rss() - before);
  }
  return { samples, ms: median(fits), commandMs: median(commands), grown: grown / MEGABYTE };
}

function writeCase(folder, copies) {
  const [header, ...rows] = readFileSync(join(SOURCE, 'measured.csv'), 'utf8').trim().split('\n');
  copyFileSync(join(SOURCE, 'current'), join(folder, 'current'));
  writeFileSync(join(folder, 'measured.csv'), `${header}\n`);
  for (let copy = 0; copy < copies; copy++) {
    appendFileSync(
      join(folder, 'measured.csv'),
      rows.map((row) => `${row.replace(/^[^,]+/, (time) => (Number(time) + 100 * copy).toFixed(4))}\n`).join(''),
    );
  }
}

if (process.argv[2]) {
  console.log(JSON.stringify(await measure(process.argv[2])));
} else {
  const folder = temporaryFolder();
  const command = [process.execPath, '--expose-gc', import.meta.filename, folder];
  const run = ([program, ...args]) => JSON.parse(execFileSync(program, args, { encoding: 'utf8' }));
  const canPin = process.platform === 'linux';
  const rows = [];
  for (const copies of [1, 10, 100, 1000]) {
    writeCase(folder, copies);
    const all = run(command);
    const one = canPin ? run(['taskset', '-c', '0', ...command]) : all;
    rows.push({ all, one });
  }
  rmSync(folder, { recursive: true });
  const perSample = ({ ms, samples }) => ms / samples;
  publish(
    'long records',
    rows.map(({ all, one }) => ({
      Samples: one.samples.toLocaleString('en'),
      "The fit's time per sample, relative to the first row": (perSample(one) / perSample(rows[0].one)).toFixed(2),
      [`Speed-up on ${availableParallelism()} cores`]: (one.ms / all.ms).toFixed(1),
      'The whole `iterate`, in fits': (one.commandMs / one.ms).toFixed(1),
      'MB added, on one core and on all': `${one.grown.toFixed(0)}, ${all.grown.toFixed(0)}`,
    })),
  );
}
