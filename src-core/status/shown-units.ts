/** The units in which tables, charts and the report show values. Commands, files and JSON keep the model's. */
import { indexOfName } from '../base/names.ts';
import { powersOf, productOf, PURE_NUMBER, unitText } from '../base/unit-powers.ts';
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
  ['slug', 'kg'],
  ['lbf', 'N'],
  ['psf', 'Pa'],
];
const ANGLES = ['deg', 'rad'];

export const CONVERTED_SYMBOLS: readonly string[] = US_AND_SI.flat();

export function shownUnit(unit: string, { units, derivatives }: UnitChoice): ShownUnit {
  const powers = [...(powersOf(unit) ?? [])];
  // A derivative is a pure number per angle, or per a product of angles.
  const isDerivative = powers.every(([symbol, power]) => ANGLES.includes(symbol) && power < 0);
  const shownSymbol = (symbol: string): string => {
    if (isDerivative) return { model: symbol, 'per-degree': 'deg', 'per-radian': 'rad' }[derivatives];
    const pair = units === 'model' ? undefined : US_AND_SI.find((each) => each.includes(symbol));
    return pair?.[units === 'US' ? 0 : 1] ?? symbol;
  };
  if (powers.every(([symbol]) => shownSymbol(symbol) === symbol)) return { unit, factor: 1 };
  let [shown, factor] = [PURE_NUMBER, 1];
  for (const [symbol, power] of powers) {
    shown = productOf(shown, new Map([[shownSymbol(symbol), power]]));
    factor *= convertValue(1, symbol, shownSymbol(symbol)) ** power;
  }
  return { unit: unitText(shown), factor };
}

/** The shown unit of the declaration with this name. */
export const shownUnitOf = (
  declared: readonly { name: string; unit: string }[],
  name: string,
  choice: UnitChoice,
): ShownUnit => shownUnit(declared[indexOfName(declared, name)]?.unit ?? '', choice);

/** A value as it is shown. What is not known stays so. */
export const inUnit = <Value extends number | null | undefined>(value: Value, { factor }: ShownUnit): number | Value =>
  typeof value === 'number' ? value * factor : value;

const SUPERSCRIPTS: Record<string, string> = { '2': '²', '3': '³' };

export const prettyUnit = (unit: string): string =>
  unit.replace(/\^([23])(?![\d.])/g, (_, power: string) => SUPERSCRIPTS[power]);
