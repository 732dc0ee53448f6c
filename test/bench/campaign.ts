/** Times `pest batch` over many cases, on one core and on all, against a `pest run` for each. Usage: [CASES] */
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { PEST, projectPath } from '../support/paths.ts';
import { publish } from './publish.ts';
import { temporaryFolder } from './support.ts';

const count = Number(process.argv[2] ?? 1000);
const SINGLE_RUNS = Math.min(count, 30);
const EXAMPLES = ['longitudinal', 'lateral', 'unstable'];
const folder = temporaryFolder();

function secondsFor(...args) {
  const start = performance.now();
  execFileSync(process.execPath, [PEST, ...args], {
    cwd: folder,
    env: { PEST_USER_DATA: join(folder, 'user') },
    stdio: 'pipe',
  });
  return (performance.now() - start) / 1000;
}

function batchSeconds(jobs) {
  const seconds = secondsFor('batch', 'cases', '--do', 'fit', '--out', 'table.csv', '--jobs', `${jobs}`);
  const converged = readFileSync(join(folder, 'table.csv'), 'utf8').match(/^[^,]*,converged,/gm)?.length;
  if (converged !== count) throw new Error(`Only ${converged} of ${count} cases converged.`);
  return seconds;
}

try {
  writeFileSync(join(folder, 'fit'), 'iterate 100\n');
  for (let index = 0; index < count; index++) {
    const example = projectPath('resources/examples', EXAMPLES[index % EXAMPLES.length]);
    cpSync(example, join(folder, 'cases', `${index}`), { recursive: true });
  }
  const singles = Array.from({ length: SINGLE_RUNS }, (_, index) =>
    secondsFor('run', `cases/${index}`, '-c', 'iterate 100', '--json'),
  );
  const separate = (singles.reduce((sum, seconds) => sum + seconds) * count) / SINGLE_RUNS;
  const cores = availableParallelism();
  const rows = [
    ['`pest run` for each', separate],
    ['`pest batch`, one core', batchSeconds(1)],
    [`\`pest batch\`, ${cores} cores`, batchSeconds(cores)],
  ];
  console.log(`${count} cases; Node ${process.versions.node}; ${cpus()[0].model}`);
  publish('campaign', [
    Object.fromEntries(
      rows.map(([name, seconds]) => [name, `${(count / seconds).toFixed(0)} (${(separate / seconds).toFixed(1)})`]),
    ),
  ]);
} finally {
  rmSync(folder, { recursive: true });
}
