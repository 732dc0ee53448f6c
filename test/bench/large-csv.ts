/** Opens a large CSV file of simulated signals, and prints the time and memory that took. Usage: node large-csv.ts [MB] */
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assemble } from '../../src-core/data/assemble.ts';
import { readRecording } from '../../src-core/data/formats/index.ts';
import { publish } from './publish.ts';

const NAMES = 'v alpha beta theta phi ax ay an p q r pdot qdot rdot de da dr qbar mach alt'.split(' ');
const MEGABYTE = 1e6;

function writeFlight(path, megabytes) {
  const file = openSync(path, 'w');
  let size = writeSync(file, `time,${NAMES}\n`);
  for (let sample = 0; size < megabytes * MEGABYTE;) {
    let piece = '';
    for (const end = sample + 1000; sample < end; sample++) {
      piece += `${sample / 100},${NAMES.map((_, signal) => (10 * Math.sin(sample / (signal + 7))).toPrecision(7))}\n`;
    }
    size += writeSync(file, piece);
  }
  closeSync(file);
}

async function measure(path) {
  const file = openSync(path, 'r');
  const read = (offset, length) => {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, readSync(file, bytes, 0, length, offset));
  };
  const { size } = statSync(path);
  const [memoryBefore, start] = [process.memoryUsage.rss(), performance.now()];
  const recording = await readRecording({ name: path, size, read }, {}, () => {});
  const { time } = assemble(
    [recording],
    NAMES.map((name) => ({ name, unit: '' })),
    [],
    1,
  );
  const inMegabytes = (bytes) => Math.round(bytes / MEGABYTE);
  const numbers = 8 * time.length * (NAMES.length + 1);
  const memory = 1024 * process.resourceUsage().maxRSS - memoryBefore;
  return {
    'File, MB': inMegabytes(size),
    Samples: time.length.toLocaleString('en'),
    Seconds: ((performance.now() - start) / 1000).toFixed(1),
    'Peak memory added, MB': inMegabytes(memory),
    'Times the size of the numbers': (memory / numbers).toFixed(2),
  };
}

const [argument = '200', path] = process.argv.slice(2);
if (argument === '--measure') console.log(JSON.stringify(await measure(path)));
else {
  // A process of its own, so that writing the file does not count toward the peak.
  const folder = mkdtempSync(join(tmpdir(), 'pest-bench-'));
  try {
    writeFlight(join(folder, 'large.csv'), Number(argument));
    const call = [import.meta.filename, '--measure', join(folder, 'large.csv')];
    publish('large file', [JSON.parse(execFileSync(process.execPath, call, { encoding: 'utf8' }))]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
