/** The air that a record flew in, against the standard atmosphere. */
import { airDensity } from '../../data/mapping/atmosphere.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { columnOf } from '../../estimators/problem/columns.ts';
import { partOf, quantile, type SampleRange } from '../../signal/series.ts';

const [METRES_IN_FOOT, SLUG_DENSITY] = [0.3048, 515.3788];

/** In slugs a cubic foot, at a height in feet. */
export const standardDensity = (height: number): number => airDensity(height * METRES_IN_FOOT) / SLUG_DENSITY;

/** The height in feet at which standard air has this density. It holds up to 65,000 ft. */
export function densityAltitude(density: number): number {
  const [ratio, atTropopause] = [density / standardDensity(0), standardDensity(36089) / standardDensity(0)];
  return ratio > atTropopause ? 145442 * (1 - ratio ** 0.234969) : 36089 - 20806 * Math.log(ratio / atTropopause);
}

/** The density that `qbar` and `v` give, over the standard one at `alt`. It is 1 if one of them is lacking. */
export function densityFactorIn(data: TimeHistory, range: SampleRange): number {
  if (!['qbar', 'v', 'alt'].every((name) => data.signals.has(name))) return 1;
  const [qbar, v, alt] = ['qbar', 'v', 'alt'].map((name) => partOf(columnOf(data, name, false), range));
  return quantile(v.length, (i) => (2 * qbar[i]) / v[i] ** 2 / standardDensity(alt[i])) || 1;
}

/** A density factor outside this range would need air some 70 K off the standard, so a signal must be wrong. */
export const isPossibleDay = (factor: number): boolean => factor > 0.75 && factor < 1.33;

export const hasSoundAltitude = (data: TimeHistory, stretches: readonly SampleRange[]): boolean =>
  data.signals.has('alt') && stretches.every((stretch) => isPossibleDay(densityFactorIn(data, stretch)));
