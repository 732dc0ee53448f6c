/** Where the accelerometers and vanes are, fore and aft: given, unknown, or not said. */
import { formatNumber } from '../base/numbers.ts';
import type { ParameterStatus, Status } from '../status/status.ts';

/** The prior's deviation for an unknown position, in spans. */
const SPREAD = 0.15;

/** Each accelerometer, and the vane that sees the same motion. */
export const SENSOR_PAIRS = [
  ['an', 'alpha'],
  ['ay', 'beta'],
];

/** The span, or where a pitch fit has none, seven chords. */
export function sizeOf({ constants }: Pick<Status, 'constants'>): number {
  const [span, chord] = ['span', 'chord'].map((name) => constants.find((each) => each.name === name)?.value ?? 0);
  return span || 7 * chord;
}

/** A position is unknown if it has a wide prior. */
export const isPositionUnknown = ({ prior }: Pick<ParameterStatus, 'prior'>, size: number): boolean =>
  (prior ?? 0) > 0.01 * size;

/** Residuals that are not white overrule any prior, so limits keep it on the airplane. A vane may be on a boom. */
export function unknownPositionCommand(name: string, size: number, isVane = false): string {
  const spread = SPREAD * size * (isVane ? 2 : 1);
  const reach = formatNumber(2 * spread, 2);
  return `param ${name} 0 predicted=0 prior=${formatNumber(spread, 2)} min=-${reach} max=${reach}`;
}

export const knownPositionCommand = (name: string): string => `param ${name} 0 +off prior=none min=none max=none`;
