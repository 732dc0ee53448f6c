/** How often `bode`'s bounds hold the truth, at each frequency that it draws. Usage: [RECORDS] [developed] */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { experiment, responseAt } from '../support/responses.ts';
import { csvOf } from '../support/tables.ts';
import { BLIND, DEVELOPED_ON } from './response-cases.ts';
import { temporaryFolder } from './support.ts';

const RECORDS = Number(process.argv[2] ?? 150);
const folder = temporaryFolder();

/** The standard aircraft's names make the second input a control. */
async function bodeOf({ time, u, y, v, injected }) {
  const columns = { time, da: u, p: y, ...(v && { dr: v }), ...(injected && { injected }) };
  writeFileSync(join(folder, 'measured.csv'), csvOf(columns).replaceAll('NaN', ''));
  const flight = await openCase(folder);
  if (injected) await flight.run('set reference injected');
  await flight.run('bode p da');
  return flight.result().frequencyResponse;
}

const percentOf = (tallies) => {
  const total = (key) => tallies.reduce((sum, tally) => sum + tally[key], 0);
  return Math.round((50 * total('held')) / total('drawn'));
};

const rows = [];
for (const [name, test] of Object.entries(process.argv[3] === 'developed' ? DEVELOPED_ON : BLIND)) {
  const [columnsFor, tallies] = [experiment(test), new Map()];
  for (let seed = 1; seed <= RECORDS; seed++) {
    const { frequency, gain, phase, gainBound, phaseBound } = await bodeOf(columnsFor(seed));
    frequency.forEach((omega, i) => {
      const truth = responseAt(test.system, omega, test.isHeld || test.feedback ? 1 / (test.rate ?? 50) : 0);
      const turns = (phase[i] - truth.phase) / 360;
      const place = Math.round(60 * Math.log10(omega));
      const tally = tallies.get(place) ?? { omega, drawn: 0, held: 0 };
      tally.drawn++;
      tally.held += Number(Math.abs(gain[i] - truth.gain) < 1.96 * gainBound[i]);
      tally.held += Number(360 * Math.abs(turns - Math.round(turns)) < 1.96 * phaseBound[i]);
      tallies.set(place, tally);
    });
  }
  // A frequency that is seldom drawn has too few trials to be judged alone.
  const all = [...tallies.values()];
  const [usual, seldom] = [true, false].map((wanted) => all.filter(({ drawn }) => drawn >= RECORDS / 2 === wanted));
  const percents = usual.map((tally) => percentOf([tally]));
  rows.push({
    name,
    frequencies: usual.length,
    'all, %': percentOf(all),
    'least, %': Math.min(...percents),
    'at, rad/s': Number(usual[percents.indexOf(Math.min(...percents))].omega.toPrecision(2)),
    'under 90': percents.filter((percent) => percent < 90).length,
    'over 98': percents.filter((percent) => percent > 98).length,
    'seldom drawn, %': seldom.length > 0 ? percentOf(seldom) : '',
  });
}
console.table(rows);
rmSync(folder, { recursive: true });
