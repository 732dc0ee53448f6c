/** The dynamic pressure against the airspeed, and the heading against the path through the air. */
import { otherUnits, type SensorFault } from '../../data/sensor-faults.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { deviationOf, medianOf, samplesIn, tabulate } from '../../signal/series.ts';
import { meanOver } from '../../status/windows.ts';
import { DEGREE } from '../constants.ts';

/** In slugs a cubic foot: at 70,000 ft, and on a very cold day at sea level. */
const [THINNEST, DENSEST] = [0.00014, 0.0031];
export const isAirDensity = (density: number): boolean => density > THINNEST && density < DENSEST;

/** NaN without both signals. */
export function airDensityOf({ signals, maneuvers }: TimeHistory): number {
  const [v, qbar] = ['v', 'qbar'].map((name) => signals.get(name)?.values);
  return v && qbar
    ? meanOver(qbar, maneuvers) /
        meanOver(
          v.map((speed) => speed ** 2 / 2),
          maneuvers,
        )
    : NaN;
}

export function findPressureUnit(data: TimeHistory): SensorFault[] {
  const density = airDensityOf(data);
  return isAirDensity(density)
    ? []
    : otherUnits({ name: 'qbar', unit: 'psf' }).filter(({ scale }) => isAirDensity(density / scale));
}

/** In degrees. An airplane may really fly so far sideways. */
const USUAL_SIDESLIP = 1.5;

/** In degrees: how far the heading would have to turn for there to be no sideslip on the whole. */
export function headingOffset({ signals, maneuvers }: TimeHistory, wind: readonly number[]) {
  const columns = ['vn', 've', 'vd', 'phi', 'theta', 'psi'].flatMap((name) => signals.get(name) ?? []);
  if (columns.length < 6) return undefined;
  const [north, east, down, phi, theta, psi] = columns.map(({ values }) => values);
  const samples = maneuvers.flatMap(samplesIn);
  const offsets = tabulate(samples.length, (k) => {
    const i = samples[k];
    const [n, e] = [north[i] - wind[0], east[i] - wind[1]];
    // In a bank, the angle of attack turns the nose off the path.
    const offPath = (theta[i] * DEGREE + Math.atan2(down[i], Math.hypot(n, e))) * Math.tan(phi[i] * DEGREE);
    const angle = psi[i] * DEGREE - Math.atan2(e, n) - offPath;
    return Math.abs(phi[i]) < 45 ? Math.atan2(Math.sin(angle), Math.cos(angle)) / DEGREE : NaN;
  });
  const value = medianOf(offsets);
  return deviationOf(offsets) < 20 ? { value, bound: USUAL_SIDESLIP } : undefined;
}
