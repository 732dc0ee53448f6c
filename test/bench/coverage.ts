/**
 * How often a 95% interval holds the truth. Each trial adds fresh noise to a simulated maneuver and fits it whole.
 * Usage: node test/bench/coverage.ts [TRIALS] [PART OF A NOISE'S NAME]
 */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { coverageOf, decayCoverages, NOISES } from '../support/coverage.ts';
import { temporaryFolder } from './support.ts';

const trials = Number(process.argv[2] ?? 1000);
const folder = temporaryFolder();
const percent = (fraction) => `${(100 * fraction).toFixed(1)}%`;
const rows = {};
for (const example of ['longitudinal', 'lateral']) {
  for (const [name, noise] of Object.entries(NOISES).filter(([name]) => name.includes(process.argv[3] ?? ''))) {
    const source = join(import.meta.dirname, '../../resources/examples', example);
    const { plain, corrected, lowest, highest } = await coverageOf(openCase, source, folder, noise, trials);
    rows[`${example}, ${name}`] = {
      plain: percent(plain),
      corrected: percent(corrected),
      'by parameter': `${percent(lowest)} to ${percent(highest)}`,
    };
  }
}
for await (const { name, plain, corrected } of decayCoverages(openCase, folder, trials))
  rows[name] = { plain: percent(plain), corrected: percent(corrected) };
rmSync(folder, { recursive: true });
console.log(`Coverage of value +/- 1.96 bounds, in ${trials} trials each:`);
console.table(rows);
