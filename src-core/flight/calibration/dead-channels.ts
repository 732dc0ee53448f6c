/** Sensors that show nothing but noise, or are stuck, while the others show motion. */
import type { TimeHistory } from '../../data/time-history.ts';
import { smoothedDerivative } from '../../signal/filters.ts';
import { deviationOf, partOf } from '../../signal/series.ts';
import { stuckSensorsIn } from '../stuck-sensors.ts';
import { smoothed } from './gross-faults.ts';
import { GYROS, isMoving, liveliestStretches } from './record.ts';

/**
 * Each row has a signal, a witness that moves whenever it does, and the least deviation of the signal for each deg/s of
 * the witness. A witness that is an angle is differentiated first.
 */
const WITNESSES: readonly (readonly [signal: string, witness: string, least: number])[] = [
  ['p', 'phi', 0.05],
  ['q', 'theta', 0.05],
  ['r', 'psi', 0.05],
  ['r', 'beta', 0.02],
  ['phi', 'p', 0.02],
  ['theta', 'q', 0.02],
  ['alpha', 'q', 0.01],
  ['beta', 'r', 0.005],
  ['an', 'q', 0.001],
  ['ay', 'r', 0.00005],
];
/** A witness must move by this many deg/s to prove anything. */
const LEAST_WITNESS = 1;

export function findDeadChannels(data: TimeHistory): string[] {
  const slow = smoothed(data);
  const dead = WITNESSES.filter(([signal, witness, least]) => {
    const [own, other] = [signal, witness].map((name) => slow.signals.get(name)?.values);
    if (!own || !other) return false;
    const stretches = liveliestStretches(data, [witness], 2000);
    if (isMoving(data, signal, stretches) || !isMoving(data, witness, stretches)) return false;
    return stretches.some((stretch) => {
      const part = partOf(other, stretch);
      const motion = deviationOf(GYROS.includes(witness) ? part : smoothedDerivative(partOf(data.time, stretch), part));
      return motion > LEAST_WITNESS && deviationOf(partOf(own, stretch)) < least * motion;
    });
  });
  const stuck = stuckSensorsIn(data).filter(({ isDead }) => isDead);
  return [...new Set([...dead.map(([signal]) => signal), ...stuck.map(({ name }) => name)])];
}
