/**
 * How often a 95% interval holds the truth. Each trial adds fresh noise to a simulated maneuver and fits it whole.
 * Usage: node test/bench/coverage.ts [TRIALS] [PART OF A NOISE'S NAME]
 */
import { rmSync } from 'node:fs';
import { openCase } from '../../dist/library.js';
import { coverageOf, decayCoverages, NOISES } from '../support/coverage.ts';
import { projectPath } from '../support/paths.ts';
import { publish } from './publish.ts';
import { percent, rangeOf, temporaryFolder } from './support.ts';

const trials = Number(process.argv[2] ?? 1000);
const folder = temporaryFolder();
const rows = [];
for (const [name, noise] of Object.entries(NOISES).filter(([name]) => name.includes(process.argv[3] ?? ''))) {
  const both = [];
  for (const example of ['longitudinal', 'lateral'])
    both.push(await coverageOf(openCase, projectPath('resources/examples', example), folder, noise, trials));
  rows.push({
    Noise: name,
    Plain: both.map(({ plain }) => percent(plain)).join(', '),
    Corrected: both.map(({ corrected }) => percent(corrected)).join(', '),
    'By parameter': `${rangeOf(
      both.flatMap(({ lowest, highest }) => [100 * lowest, 100 * highest]),
      0,
    )}%`,
  });
}
publish('coverage', rows);
for await (const { name, plain, corrected } of decayCoverages(openCase, folder, trials))
  console.log(`${name}: plain ${percent(plain, 1)}, corrected ${percent(corrected, 1)}`);
rmSync(folder, { recursive: true });
