/**
 * The catalogue of gross faults: a reversed sign, another unit, gravity taken out. A signal's size, the kinematics and a fit
 * each give their own evidence, and all name and mend a fault from here.
 */
import { sumOf } from '../linalg/vectors.ts';
import type { Signal, WantedSignal } from './time-history.ts';
import { convertValue } from './units.ts';

export interface SensorFault {
  readonly signal: string;
  readonly kind: 'sign' | 'unit' | 'gravity';
  /** The unit that is wanted, and the one that the numbers are in. */
  readonly wanted: string;
  readonly unit: string;
  /** measured = scale * (true + bias) */
  readonly scale: number;
  readonly bias: number;
}

/** The units in which a signal is often recorded by mistake, in place of the wanted one. */
function mistakenUnits(wanted: string): string[] {
  const [, angle, per] = /^(deg|rad)(.*)$/.exec(wanted) ?? [];
  if (angle) return [(angle === 'deg' ? 'rad' : 'deg') + per];
  if (wanted === 'ft/s') return ['kt', 'm/s'];
  if (wanted === 'psf') return ['Pa'];
  return wanted === 'g' ? ['m/s^2', 'ft/s^2'] : [];
}

export const reversedSign = ({ name, unit }: WantedSignal): SensorFault => ({
  signal: name,
  kind: 'sign',
  wanted: unit,
  unit,
  scale: -1,
  bias: 0,
});

export const withoutGravity = (signal: WantedSignal): SensorFault => ({
  ...reversedSign(signal),
  kind: 'gravity',
  scale: 1,
  bias: -1,
});

export const otherUnits = (signal: WantedSignal): SensorFault[] =>
  mistakenUnits(signal.unit).map((unit) => ({
    ...reversedSign(signal),
    kind: 'unit',
    unit,
    scale: convertValue(1, signal.unit, unit),
  }));

export const unitInWords = (unit: string): string =>
  unit.startsWith('rad') ? 'radians' : unit.startsWith('deg') ? 'degrees' : unit;

export function describeFault({ signal, kind, wanted, unit }: SensorFault): string {
  if (kind === 'sign') return `${signal} has its sign reversed.`;
  if (kind === 'gravity') return `${signal} has had gravity taken out: it should be 1 g in level flight.`;
  return `${signal} is in ${unitInWords(unit)}, and not in ${unitInWords(wanted)}.`;
}

export const scaleOf = (signal: string, faults: readonly SensorFault[]): number =>
  faults.filter((fault) => fault.signal === signal).reduce((product, { scale }) => product * scale, 1);

/** The expression of a signal without its faults. */
export function mendedExpression(
  name: string,
  { expression, source, hasKnownUnit }: Signal,
  faults: readonly SensorFault[],
): string {
  const of = (kind: SensorFault['kind']) => faults.find((fault) => fault.signal === name && fault.kind === kind);
  const unit = of('unit')?.unit;
  // A column that was converted from a wrong label only needs that label taken away.
  const labelled = unit ? `unit(${expression}, "${source === expression ? unit : ''}")` : expression;
  const signed = of('sign')
    ? `-${/^\w+(\([^()]*\))?$|^"[^"]*"$/.test(labelled) ? labelled : `(${labelled})`}`
    : labelled;
  return of('gravity') ? `${signed} + ${hasKnownUnit || unit ? 'unit(1, "g")' : '1'}` : signed;
}

export const mendingCommand = (name: string, signal: Signal, faults: readonly SensorFault[]): string =>
  `map ${name} = ${mendedExpression(name, signal, faults)}`;

export const biasOf = (signal: string, faults: readonly SensorFault[]): number =>
  sumOf(faults.map((fault) => (fault.signal === signal ? fault.bias : 0)));
