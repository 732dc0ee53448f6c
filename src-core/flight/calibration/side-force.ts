/**
 * A reversed ay. What the other sensors say of the side force is regressed on ay, with the yaw acceleration beside it, which
 * takes up any distance fore or aft. The factor on ay should be 1.
 */
import { reversedSign, type SensorFault } from '../../data/sensor-faults.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { cholesky } from '../../linalg/cholesky.ts';
import { sumOfOuterProducts } from '../../linalg/vectors.ts';
import { inEachRun, smoothedDerivative } from '../../signal/filters.ts';
import { lineThrough, samplesIn, tabulate } from '../../signal/series.ts';
import { DEGREE, GRAVITY } from '../constants.ts';
import { smoothed } from './gross-faults.ts';
import { checkableStates, isMoving, liveliestStretches } from './record.ts';

/** The least R squared of ay on the sideslip, and of the ground velocity's side force on ay. */
const LEAST_R_SQUARED = 0.25;
/**
 * ay is taken as reversed if its factor is below this. It is well under zero, so that a poor regression proves nothing.
 */
const HIGHEST_FACTOR = -0.3;

export function findReversedSideForce(data: TimeHistory): SensorFault[] {
  const hasVane = checkableStates(data).includes('beta');
  const hasTrack = ['vn', 've', 'vd', 'psi', 'theta', 'phi', 'r'].every((name) => data.signals.has(name));
  const stretches = liveliestStretches(data, hasVane ? ['r', 'beta'] : ['ay'], hasVane ? 4000 : 1000);
  if (!(hasVane || hasTrack) || !isMoving(data, 'ay', stretches)) return [];
  const { signals } = smoothed(data);
  const samples = stretches.flatMap(samplesIn);
  const whole = (name: string) => signals.get(name)?.values ?? new Float64Array(data.time.length);
  const picked = (values: Float64Array) => tabulate(samples.length, (i) => values[samples[i]]);
  const rows = (hasVane ? rowsByVane : rowsByTrack)({
    valuesOf: (name) => picked(whole(name)),
    ratesOf: (name) => picked(inEachRun(data.time, stretches, whole(name), smoothedDerivative)),
  });
  if (rows.length === 0) return [];
  const products = sumOfOuterProducts(rows, 5);
  const [factor] = cholesky(products, [0, 1, 2, 3]).solve(products.subarray(20));
  return factor < HIGHEST_FACTOR ? [reversedSign({ name: 'ay', unit: 'g' })] : [];
}

interface Signals {
  readonly valuesOf: (name: string) => Float64Array;
  readonly ratesOf: (name: string) => Float64Array;
}

/** Each row is ay's part, three other regressors, and what they must explain. There are none where ay is not suspect. */
function rowsByVane({ valuesOf, ratesOf }: Signals): Float64Array[] {
  const [beta, p, r, phi, ay, v, alpha] = ['beta', 'p', 'r', 'phi', 'ay', 'v', 'alpha'].map(valuesOf);
  const { slope, rSquared } = lineThrough(beta, ay);
  if (!(slope > 0 && rSquared > LEAST_R_SQUARED)) return [];
  const [betaRate, yawAcceleration] = ['beta', 'r'].map(ratesOf);
  return Array.from(ay, (load, i) => {
    const turn = GRAVITY / v[i] / DEGREE;
    const rest =
      r[i] * Math.cos(alpha[i] * DEGREE) - p[i] * Math.sin(alpha[i] * DEGREE) - turn * Math.sin(phi[i] * DEGREE);
    return Float64Array.of(turn * load, betaRate[i], yawAcceleration[i], 1, rest);
  });
}

/** The same from the change of the ground velocity, which no wind affects. The roll rate takes up a skew of the bank angle. */
function rowsByTrack({ valuesOf, ratesOf }: Signals): Float64Array[] {
  const [ay, phi, theta, psi] = ['ay', 'phi', 'theta', 'psi'].map(valuesOf);
  const [north, east, down, rollRate, yawAcceleration] = ['vn', 've', 'vd', 'phi', 'r'].map(ratesOf);
  const sideways = ay.map((_, i) => {
    const [bank, pitch, heading] = [phi[i] * DEGREE, theta[i] * DEGREE, psi[i] * DEGREE];
    const ahead = north[i] * Math.cos(heading) + east[i] * Math.sin(heading);
    const right = east[i] * Math.cos(heading) - north[i] * Math.sin(heading);
    const below = ahead * Math.sin(pitch) + (down[i] - GRAVITY) * Math.cos(pitch);
    return (right * Math.cos(bank) + below * Math.sin(bank)) / GRAVITY;
  });
  return lineThrough(ay, sideways).rSquared > LEAST_R_SQUARED
    ? Array.from(ay, (load, i) => Float64Array.of(load, rollRate[i], yawAcceleration[i], 1, sideways[i]))
    : [];
}
