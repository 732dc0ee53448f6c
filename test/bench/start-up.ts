/** Times a whole `pest run` of a small case against a bare start of Node. Usage: [ROUNDS] */
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { PEST, projectPath, SYSTEM_NODE } from '../support/paths.ts';
import { publish } from './publish.ts';
import { median, temporaryFolder } from './support.ts';

const rounds = Number(process.argv[2] ?? 40);
const folder = temporaryFolder();
const FIT = [PEST, 'run', projectPath('resources/examples/longitudinal'), '-c', 'iterate 20', '--json'];

function millisecondsFor(node, args, userData = 'kept') {
  // Nothing is inherited: a setting such as NODE_EXTRA_CA_CERTS slows every start of Node, and would flatter us.
  const env = { PEST_USER_DATA: join(folder, userData) };
  const start = performance.now();
  execFileSync(node, args, { env, stdio: 'pipe' });
  return performance.now() - start;
}

try {
  const empty = join(folder, 'empty.cjs');
  writeFileSync(empty, '');
  console.log(`Medians of ${rounds} rounds; ${cpus()[0].model}`);
  const rows = [];
  for (const node of new Set([SYSTEM_NODE, process.execPath])) {
    const version = execFileSync(node, ['--version'], { encoding: 'utf8' }).trim();
    // Taken in turn, so that a change in the machine's load meets all three alike.
    const times = Array.from({ length: rounds }, (_, round) => [
      millisecondsFor(node, [empty]),
      millisecondsFor(node, FIT),
      millisecondsFor(node, FIT, `${version}-${round}`),
    ]);
    const [bare, usual, first] = [0, 1, 2].map((column) => median(times.map((row) => row[column])));
    const beside = (time) => `${time.toFixed(0)} (${(time / bare).toFixed(1)})`;
    rows.push({
      Node: parseInt(version.slice(1)),
      'Empty file': bare.toFixed(0),
      '`pest run`': beside(usual),
      'The first ever': beside(first),
    });
  }
  publish('start-up', rows);
} finally {
  rmSync(folder, { recursive: true });
}
