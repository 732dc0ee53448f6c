/** How often `review` is right, on simulated flights that are clean or have one seeded fault. Usage: [FLIGHTS] [FIRST SEED] */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../dist/library.js';
import { FAULTS } from '../support/faults.ts';
import { AIRPLANES, constantsCommand, fly, MANEUVERS } from '../support/flight-simulator.ts';
import { projectPath } from '../support/paths.ts';
import { seeded } from '../support/random.ts';
import { csvOf } from '../support/tables.ts';
import { median, temporaryFolder } from './support.ts';

const AXES = {
  longitudinal: { maneuver: MANEUVERS.pitch, derivatives: ['cNorma', 'cma', 'cmq', 'cmde'] },
  lateral: { maneuver: MANEUVERS.lateral, derivatives: ['cyb', 'clb', 'clp', 'clda', 'cnb', 'cnr', 'cndr'] },
};
const KINDS = [...Object.keys(FAULTS), 'gusts'];
const [flights, firstSeed] = [Number(process.argv[2] ?? 100), Number(process.argv[3] ?? 1)];
const folder = temporaryFolder();
const tallies = {};

async function tally(kind, seed) {
  const random = seeded(seed);
  const [airplane, axis] = [random.pick(Object.values(AIRPLANES)), random.pick(Object.keys(AXES))];
  const gust = kind === 'gusts' ? 0.3 + 6 * random.uniform() : 0;
  const columns = fly({ airplane, maneuver: AXES[axis].maneuver, gust, seed });
  writeFileSync(join(folder, 'measured.csv'), csvOf({ ...columns, ...FAULTS[kind]?.(columns, random, axis) }));
  const flight = await openCase(folder);
  for (const command of [constantsCommand(airplane), `preset ${axis}`, 'set weights auto', 'iterate 100', 'review'])
    await flight.run(command);
  const isWrong = ({ parameters }) =>
    AXES[axis].derivatives.some(
      (name) => !(Math.abs(parameters[name].value - airplane.derivatives[name]) < 3 * parameters[name].correctedBound),
    );
  const before = flight.result();
  if (before.verdict !== 'sound') await flight.run('review +apply');
  const after = flight.result();
  const own = (tallies[kind] ??= { flights: 0, sound: 0, wrong: 0, 'sound, yet wrong': 0, 'right after +apply': 0 });
  own.flights++;
  own.sound += Number(before.verdict === 'sound');
  own.wrong += Number(isWrong(before));
  own['sound, yet wrong'] += Number(before.verdict === 'sound' && isWrong(before));
  own['right after +apply'] += Number(!isWrong(after));
  if (process.env.PEST_SHOW_FIGURES)
    console.log(kind, seed, axis, before.verdict, isWrong(before), isWrong(after), before.findings[0]?.message);
}

for (let i = 0; i < flights; i++) {
  await tally('clean', firstSeed + i);
  await tally(KINDS[i % KINDS.length], 100_000 + firstSeed + i);
}
rmSync(folder, { recursive: true });
console.table(tallies);

const times = { fit: [], review: [] };
for (let round = 0; round < 15; round++) {
  const flight = await openCase(projectPath('resources/examples/longitudinal'));
  await flight.run('iterate 20');
  const began = performance.now();
  await flight.run('review');
  times.review.push(performance.now() - began);
  times.fit.push(flight.result().fitMs);
}
console.log(
  `A review of the longitudinal example takes ${(median(times.review) / median(times.fit)).toFixed(0)} warm fits.`,
);
