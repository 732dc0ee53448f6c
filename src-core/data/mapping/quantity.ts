/** Values that carry their unit through an expression. */
import { UserError } from '../../base/errors.ts';
import { formatNumber } from '../../base/numbers.ts';
import { quoted } from '../../base/wording.ts';
import { tabulate } from '../../signal/series.ts';
import { conversionFactor, multiplyUnits, ONE, parseUnit, type Unit } from '../units.ts';

export type Values = Float64Array | number;

export interface Quantity {
  readonly values: Values;
  /** The unit's meanings. None where it is not known, and for a plain number. */
  readonly units: readonly Unit[];
  /** The unit as written; empty for one that was worked out. */
  readonly label: string;
  /** The size of the plain numbers that have multiplied it, which tells whether the user converted it by hand. */
  readonly gain: number;
}

export const withUnit = (values: Values, label = ''): Quantity => ({ values, units: parseUnit(label), label, gain: 1 });
export const ratio = (values: Values): Quantity => ({ values, units: [ONE], label: '', gain: 1 });
export const hasUnit = (quantity: Quantity): boolean => quantity.units.length > 0;

export const valueAt = (values: Values, sample: number): number =>
  typeof values === 'number' ? values : values[sample];

/** Sample by sample. What is computed from a missing value is missing, even a comparison. */
export function combine(operands: readonly Values[], compute: (...values: number[]) => number): Values {
  const row = operands.map(() => 0);
  const computeAt = (sample: number) => {
    for (let index = 0; index < row.length; index++) {
      row[index] = valueAt(operands[index], sample);
      if (Number.isNaN(row[index])) return NaN;
    }
    return compute(...row);
  };
  const column = operands.find((values) => typeof values !== 'number');
  return column ? tabulate(column.length, computeAt) : computeAt(0);
}

export function scaled(values: Values, factor: number): Values {
  if (typeof values === 'number') return values * factor;
  return factor === 1 ? values : values.map((value) => value * factor);
}

/** Gains that come of averaging and differencing. They convert nothing, and may stand beside a conversion. */
const PLAIN_GAINS = [1, 1 / 2, 2, 1 / 4, 4];
const distance = (a: number, b: number) => Math.abs(Math.log(a / b));
const isPlain = (gain: number) => PLAIN_GAINS.some((plain) => distance(gain, plain) < 1e-9);

/** Whether the quantity's gain is, within 1%, the factor that takes it to `target`. */
export function isConvertedByHand({ units, gain }: Quantity, target: Quantity): boolean {
  const factor = conversionFactor(units, target.units) ?? 1;
  return factor !== 1 && !isPlain(gain) && PLAIN_GAINS.some((plain) => distance(gain, plain * factor) < 0.01);
}

const describeUnit = ({ label }: Quantity): string => (label ? quoted(label) : 'the unit that the columns give');

/** What takes the quantity to the unit of `target`: 1 if either is unknown, or if the user has converted it. */
export function factorTo(quantity: Quantity, target: Quantity): number {
  if (!hasUnit(quantity) || !hasUnit(target) || isConvertedByHand(quantity, target)) return 1;
  const factor = conversionFactor(quantity.units, target.units);
  const conversion = `${describeUnit(quantity)} to ${describeUnit(target)}`;
  const remedy = 'say what the result is in with unit(EXPRESSION, "UNIT")';
  if (factor === undefined) throw new UserError(`cannot convert ${conversion}; take another column, or ${remedy}.`);
  const { gain } = quantity;
  if (!isPlain(gain) && distance(gain, factor) < distance(gain, 1)) {
    throw new UserError(
      `the factor ${formatNumber(gain)} may or may not be meant to convert ${conversion}; ${remedy}.`,
    );
  }
  return factor;
}

export const valuesIn = (quantity: Quantity, unit: string): Values =>
  scaled(quantity.values, factorTo(quantity, withUnit(0, unit)));

/** Combines quantities that must share a unit, as in a sum. One that has none is taken to be in that of the others. */
export function inCommonUnit(operands: readonly Quantity[], compute: (values: Values[]) => Values): Quantity {
  const known = operands.filter(hasUnit);
  const target = known.find((each) => !known.some((other) => isConvertedByHand(each, other))) ?? known.at(0);
  const values = compute(operands.map((each) => (target ? scaled(each.values, factorTo(each, target)) : each.values)));
  if (!target) return withUnit(values);
  const gains = known.filter((each) => !isConvertedByHand(each, target)).map(({ gain }) => gain);
  return { ...target, values, gain: gains.reduce((a, b) => (distance(b, 1) > distance(a, 1) ? b : a), 1) };
}

const isPlainNumber = (quantity: Quantity): quantity is Quantity & { values: number } =>
  typeof quantity.values === 'number' && !hasUnit(quantity);

/** The unit of `a` times `b` to a power, on values that are already computed. */
export function asProduct(values: Values, a: Quantity, b: Quantity, power: number): Quantity {
  if (isPlainNumber(b)) return { ...a, values, gain: a.gain * (Math.abs(b.values) || 1) ** power };
  if (isPlainNumber(a) && power === 1) return asProduct(values, b, a, 1);
  const left = isPlainNumber(a) ? { ...ratio(1), gain: Math.abs(a.values) || 1 } : a;
  const gain = left.gain * b.gain ** power;
  if (b.units[0] === ONE) return { ...left, values, gain };
  if (left.units[0] === ONE && power === 1) return { ...b, values, gain };
  // Radians come and go in products (w/V is an angle, q*V an acceleration), so the power of angle is left open.
  const units = left.units
    .slice(0, 2)
    .flatMap((first) => b.units.slice(0, 2).map((second) => multiplyUnits(first, second, power)))
    .map(({ scale, powers }) => ({ scale, powers: powers.with(-1, NaN) }));
  return { values, units, label: '', gain };
}

export const asPower = (values: Values, base: Quantity, exponent: Values): Quantity =>
  typeof exponent === 'number' && hasUnit(base) ? asProduct(values, ratio(1), base, exponent) : withUnit(values);
