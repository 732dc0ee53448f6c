/** Output error beside filter error, on simulated flights in calm and rough air. Usage: [FLIGHTS] [AIRPLANE] */
import { rmSync } from 'node:fs';
import { openCase } from '../../dist/library.js';
import { AIRPLANES } from '../support/flight-simulator.ts';
import { compareEstimators } from '../support/turbulence.ts';
import { publish } from './publish.ts';
import { percent, rangeOf, temporaryFolder } from './support.ts';

const GUSTS = { calm: 0, light: 3, moderate: 9 };
const [flights, airplane] = [Number(process.argv[2] ?? 200), AIRPLANES[process.argv[3] ?? 'trainer']];
const folder = temporaryFolder();
const rows = [];
for (const [air, gust] of Object.entries(GUSTS)) {
  const compared = await compareEstimators(openCase, folder, { gust, flights, airplane });
  const cells = compared.map(({ estimator, errors, coverage, converged }) => {
    if (converged < 0.999)
      console.log(`In ${air} air, ${percent(converged, 1)} of the fits by ${estimator} converged.`);
    return [`\`${estimator}\``, `${rangeOf(errors, 1)}% (${percent(coverage)})`];
  });
  rows.push({ Air: air, ...Object.fromEntries(cells) });
}
rmSync(folder, { recursive: true });
publish('turbulence', rows);
