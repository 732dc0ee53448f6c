/** `design best` on the examples: its time in warm fits, its gain, and its predicted bounds against the scatter of flights. Usage: [FLIGHTS] */
import { cpSync, rmSync } from 'node:fs';
import { openCase } from '../../dist/library.js';
import { projectPath } from '../support/paths.ts';
import { publish } from './publish.ts';
import { median, rangeOf, temporaryFolder } from './support.ts';

const FLIGHTS = Number(process.argv[2] ?? 200);
const DESIGNS = {
  longitudinal: 'de amplitude=2 alpha=3 an=0.6',
  lateral: 'da dr seconds=12 amplitude=3 beta=3 phi=20',
};

const rows = [];
for (const [example, limits] of Object.entries(DESIGNS)) {
  const folder = temporaryFolder();
  cpSync(projectPath('resources/examples', example), folder, { recursive: true });
  const [times, fits] = [[], []];
  let planner;
  for (let round = 0; round < 30; round++) {
    await (planner = await openCase(folder)).run('iterate 100');
    times.push(planner.result().fitMs);
  }
  const start = performance.now();
  const printed = await planner.run(`design best ${limits}`);
  const warmFits = Math.round((performance.now() - start) / median(times));
  const { bounds } = planner.result().design;
  for (let seed = 1; seed <= FLIGHTS; seed++) {
    await planner.run(`simulate flight${seed}.csv seed=${seed}`);
    const flight = await openCase(folder);
    for (const command of [`read flight${seed}.csv`, 'iterate 100']) await flight.run(command);
    fits.push(flight.result().parameters);
  }
  const ratios = Object.keys(bounds)
    .filter((name) => /^c.*\D$/.test(name))
    .map((name) => {
      const values = fits.map((fit) => fit[name].value);
      const mean = values.reduce((sum, value) => sum + value) / FLIGHTS;
      return bounds[name] / Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (FLIGHTS - 1));
    });
  const gains = /In the geometric[^.]*\./.exec(JSON.stringify(printed))[0].match(/\d+%/g);
  rows.push({
    Example: example,
    'Bounds reduced, from the best doublet and 3-2-1-1': gains.join(', '),
    "Predicted bound over the estimates' scatter": rangeOf(ratios, 2),
    'Time, in warm fits': warmFits,
  });
  rmSync(folder, { recursive: true });
}
publish('planning', rows);
