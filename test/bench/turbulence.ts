/** Output error beside filter error, on simulated flights in calm and rough air. Usage: [FLIGHTS] [AIRPLANE] */
import { rmSync } from 'node:fs';
import { openCase } from '../../dist/library.js';
import { AIRPLANES } from '../support/flight-simulator.ts';
import { compareEstimators, PITCH_DERIVATIVES } from '../support/turbulence.ts';
import { temporaryFolder } from './support.ts';

const GUSTS = { calm: 0, light: 3, moderate: 9 };
const [flights, airplane] = [Number(process.argv[2] ?? 200), AIRPLANES[process.argv[3] ?? 'trainer']];
const folder = temporaryFolder();
const percent = (fraction) => `${(100 * fraction).toFixed(1)}%`;
const rows = {};
for (const [air, gust] of Object.entries(GUSTS)) {
  for (const { estimator, errors, coverage, converged } of await compareEstimators(openCase, folder, {
    gust,
    flights,
    airplane,
  })) {
    rows[`${air}, ${estimator}`] = {
      ...Object.fromEntries(PITCH_DERIVATIVES.map((name, i) => [name, Number(errors[i].toFixed(2))])),
      coverage: percent(coverage),
      converged: percent(converged),
    };
  }
}
rmSync(folder, { recursive: true });
console.log(`Rms errors in percent, and how often 1.96 corrected bounds hold the truth, in ${flights} flights each:`);
console.table(rows);
