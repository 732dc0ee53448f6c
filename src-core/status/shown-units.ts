/** The units in which tables, charts and the report show values. Commands, files and JSON keep the model's. */
import { indexOfName } from '../base/names.ts';
import { convertValue } from '../data/units.ts';
import type { Options } from './options.ts';

export type UnitChoice = Pick<Options, 'units' | 'derivatives'>;

export const MODEL_UNITS: UnitChoice = { units: 'model', derivatives: 'model' };

export interface ShownUnit {
  readonly unit: string;
  /** Times a value in the model's unit. */
  readonly factor: number;
}

const US_AND_SI = [
  ['ft', 'm'],
  ['ft/s', 'm/s'],
  ['ft/s^2', 'm/s^2'],
  ['ft^2', 'm^2'],
  ['slug', 'kg'],
  ['slug ft^2', 'kg m^2'],
  ['lbf', 'N'],
  ['psf', 'Pa'],
  ['rad/s/ft', 'rad/s/m'],
];

export function shownUnit(unit: string, { units, derivatives }: UnitChoice): ShownUnit {
  if (unit === '1/deg' && derivatives === 'per-radian') return { unit: '1/rad', factor: 180 / Math.PI };
  if (unit === '1/rad' && derivatives === 'per-degree') return { unit: '1/deg', factor: Math.PI / 180 };
  const other = units === 'model' ? undefined : US_AND_SI.find((pair) => pair.includes(unit))?.[units === 'US' ? 0 : 1];
  return other && other !== unit ? { unit: other, factor: convertValue(1, unit, other) } : { unit, factor: 1 };
}

/** The same, for the one of some declarations that has this name. */
export const shownUnitOf = (
  declared: readonly { name: string; unit: string }[],
  name: string,
  choice: UnitChoice,
): ShownUnit => shownUnit(declared[indexOfName(declared, name)]?.unit ?? '', choice);

/** A value as it is shown. What is not known stays so. */
export const inUnit = <Value extends number | null | undefined>(value: Value, { factor }: ShownUnit): number | Value =>
  typeof value === 'number' ? value * factor : value;
