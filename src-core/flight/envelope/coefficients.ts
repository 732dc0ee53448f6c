/** The measured coefficients as time histories, for any model that has the standard aircraft's names for them. */
import { indexOfName } from '../../base/names.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { finiteOrMissing, missingValues } from '../../signal/series.ts';
import { measure } from './measure.ts';
import { valueIn } from './record.ts';

/** The signals, and then the constants, that each needs beyond the airspeed, the air and the area. */
const NEEDS: Record<string, readonly [signals: string[], constants: string[]]> = {
  normalForce: [['an'], ['mass']],
  axialForce: [['ax'], ['mass']],
  lift: [['an', 'ax', 'alpha'], ['mass']],
  drag: [['an', 'ax', 'alpha'], ['mass']],
  pitchMoment: [['q'], ['iy', 'chord']],
  sideForce: [['ay'], ['mass']],
  rollMoment: [
    ['p', 'r'],
    ['ix', 'span'],
  ],
  yawMoment: [
    ['p', 'r'],
    ['iz', 'span'],
  ],
};

export function measurableIn({ model, status, data }: Omit<Setup, 'data'> & { data: TimeHistory | null }): string[] {
  if (!data || !(data.signals.has('qbar') || data.signals.has('alt'))) return [];
  return Object.entries(NEEDS).flatMap(([name, [signals, constants]]) =>
    indexOfName(model.outline.lets ?? [], name) >= 0 &&
    ['v', ...signals].every((signal) => data.signals.has(signal)) &&
    ['area', ...constants].every((constant) => valueIn(status, constant, 1) > 0)
      ? name
      : [],
  );
}

export function measuredCoefficient(setup: Setup, name: string): Float64Array {
  const values = missingValues(setup.data.time.length);
  for (const maneuver of setup.data.maneuvers) values.set(measure(setup, maneuver, true)[name], maneuver.first);
  return values.map(finiteOrMissing);
}
