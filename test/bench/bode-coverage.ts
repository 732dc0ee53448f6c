/** How often `bode`'s bounds hold the truth, at each frequency that it draws. Usage: [RECORDS] [developed | CASE] */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { experiment, responseAt } from '../support/responses.ts';
import { csvOf } from '../support/tables.ts';
import { publish } from './publish.ts';
import { BLIND, DEVELOPED_ON } from './response-cases.ts';
import { rangeOf, temporaryFolder } from './support.ts';

const RECORDS = Number(process.argv[2] ?? 150);
/** The rules were developed on lower ones. */
const FIRST_SEED = 1001;
const choice = process.argv[3];
const cases = Object.entries(choice ? { ...DEVELOPED_ON, ...BLIND } : BLIND).filter(
  ([name]) => !choice || name === choice || (choice === 'developed' && name in DEVELOPED_ON),
);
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
  return (50 * total('held')) / total('drawn');
};

/** How likely a frequency is to lie outside 90 to 98%, if each gain and phase is held 95% of the time. */
function chanceOutside({ drawn }) {
  let [likelihood, inside] = [0.95 ** (2 * drawn), 0];
  for (let misses = 0; misses <= drawn / 5; misses++) {
    if (misses >= drawn / 25) inside += likelihood;
    likelihood *= (2 * drawn - misses) / (misses + 1) / 19;
  }
  return 1 - inside;
}

const rows = [];
for (const [name, test] of cases) {
  const [columnsFor, tallies] = [experiment(test), new Map()];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + RECORDS; seed++) {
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
    'all, %': percentOf(all).toFixed(1),
    'least, %': Math.min(...percents).toFixed(1),
    'most, %': Math.max(...percents).toFixed(1),
    'least at, rad/s': Number(usual[percents.indexOf(Math.min(...percents))].omega.toPrecision(2)),
    'under 90': percents.filter((percent) => percent < 90).length,
    'over 98': percents.filter((percent) => percent > 98).length,
    'outside by chance': usual.reduce((sum, tally) => sum + chanceOutside(tally), 0).toFixed(2),
    'seldom drawn': seldom.reduce((sum, { drawn }) => sum + drawn, 0),
    'of those, %': seldom.length > 0 ? percentOf(seldom).toFixed(0) : '',
  });
}
console.table(rows);
const total = (key) => rows.reduce((sum, row) => sum + Number(row[key]), 0);
publish('frequencies', [
  {
    Frequencies: total('frequencies'),
    'Under 90%': total('under 90'),
    'Over 98%': total('over 98'),
    'Expected outside by chance': total('outside by chance').toFixed(0),
    'Range, %': rangeOf(
      rows.flatMap((row) => [row['least, %'], row['most, %']]),
      0,
    ),
  },
]);
rmSync(folder, { recursive: true });
