import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AIRPLANES, constantsCommand, fly, MANEUVERS } from './flight-simulator.ts';
import { csvOf } from './tables.ts';

export const PITCH_DERIVATIVES = ['cNorma', 'cma', 'cmq', 'cmde'];
const SETTINGS = { 'output-error': ['set weights auto'], 'filter-error': ['set estimator filter-error'] };

/** Fits the same simulated pitch maneuvers by both estimators, from the preset. Gives each one's rms errors in percent, and its coverage. */
export async function compareEstimators(openCase, folder, { gust, flights, airplane = AIRPLANES.trainer }) {
  const tallies = Object.keys(SETTINGS).map((estimator) => ({
    estimator,
    squares: PITCH_DERIVATIVES.map(() => 0),
    held: 0,
    converged: 0,
  }));
  for (let seed = 1; seed <= flights; seed++) {
    writeFileSync(join(folder, 'measured.csv'), csvOf(fly({ airplane, maneuver: MANEUVERS.pitch, gust, seed })));
    for (const tally of tallies) {
      const flight = await openCase(folder);
      for (const command of [
        'set msgLevel 0',
        constantsCommand(airplane),
        'preset longitudinal',
        ...SETTINGS[tally.estimator],
        'iterate 100',
      ])
        await flight.run(command);
      const { parameters, converged } = flight.result();
      tally.converged += Number(converged);
      PITCH_DERIVATIVES.forEach((name, i) => {
        const error = parameters[name].value - airplane.derivatives[name];
        tally.squares[i] += (error / airplane.derivatives[name]) ** 2;
        tally.held += Number(Math.abs(error) < 1.96 * parameters[name].correctedBound);
      });
    }
  }
  return tallies.map(({ estimator, squares, held, converged }) => ({
    estimator,
    converged: converged / flights,
    coverage: held / flights / PITCH_DERIVATIVES.length,
    errors: squares.map((sum) => 100 * Math.sqrt(sum / flights)),
  }));
}
