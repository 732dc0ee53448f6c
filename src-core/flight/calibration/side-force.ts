/**
 * A reversed ay. An accelerometer far ahead also reads with the sideslip, so the sideslip's rate is regressed on ay with
 * the yaw acceleration beside it, which takes up any distance.
 */
import { reversedSign, type SensorFault } from '../../data/sensor-faults.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { cholesky } from '../../linalg/cholesky.ts';
import { sumOfOuterProducts } from '../../linalg/vectors.ts';
import { inEachRun, smoothedDerivative } from '../../signal/filters.ts';
import { lineThrough, tabulate } from '../../signal/series.ts';
import { smoothed } from './gross-faults.ts';
import { checkableStates, isMoving, liveliestStretches } from './record.ts';

const [RADIAN, GRAVITY] = [Math.PI / 180, 32.174];
/** Of ay on the sideslip; and the highest factor on ay, which should be 1. */
const [LEAST_R_SQUARED, HIGHEST_FACTOR] = [0.25, -0.3];

export function findReversedSideForce(data: TimeHistory): SensorFault[] {
  const stretches = liveliestStretches(data, ['r', 'beta'], 4000);
  if (!checkableStates(data).includes('beta') || !isMoving(data, 'ay', stretches)) return [];
  const slow = smoothed(data);
  const [beta, p, r, phi, ay, v, alpha] = ['beta', 'p', 'r', 'phi', 'ay', 'v', 'alpha'].map(
    (name) => slow.signals.get(name)?.values ?? new Float64Array(data.time.length),
  );
  const samples = stretches.flatMap(({ first, last }) => Array.from({ length: last - first + 1 }, (_, i) => first + i));
  const [slip, load] = [beta, ay].map((values) => tabulate(samples.length, (i) => values[samples[i]]));
  const { slope, rSquared } = lineThrough(slip, load);
  if (!(slope > 0 && rSquared > LEAST_R_SQUARED)) return [];
  const [betaRate, yawAcceleration] = [beta, r].map((values) =>
    inEachRun(data.time, stretches, values, smoothedDerivative),
  );
  const rows = samples.map((i) => {
    const turn = GRAVITY / v[i] / RADIAN;
    const rest =
      r[i] * Math.cos(alpha[i] * RADIAN) - p[i] * Math.sin(alpha[i] * RADIAN) - turn * Math.sin(phi[i] * RADIAN);
    return Float64Array.of(turn * ay[i], betaRate[i], yawAcceleration[i], 1, rest);
  });
  const products = sumOfOuterProducts(rows, 5);
  const [factor] = cholesky(products, [0, 1, 2, 3]).solve(products.subarray(20));
  return factor < HIGHEST_FACTOR ? [reversedSign({ name: 'ay', unit: 'g' })] : [];
}
