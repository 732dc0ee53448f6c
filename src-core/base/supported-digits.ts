/**
 * An estimate is written as far as its bound supports: to the bound's first digit, or to its second where the first is
 * 1 or 2. Rounding then moves it by a sixth of the bound at most.
 */
import { formatNumber } from './numbers.ts';

/** Exact data would support any number. */
const MOST_DIGITS = 7;
/** With no bound. */
const PLAIN_DIGITS = 5;
const MOST_DECIMALS = 7;

const powerOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** Trailing zeros stay, since they are known. */
export function supportedDigits(value: number, bound: number | null | undefined): string {
  if (!bound || !Number.isFinite(bound) || !Number.isFinite(value)) return formatNumber(value, PLAIN_DIGITS);
  const last = Math.max(powerOf(bound / 3), value === 0 ? -Infinity : powerOf(value) + 1 - MOST_DIGITS);
  const units = Math.round(value / 10 ** last);
  const rounded = Number(`${units}e${last}`);
  if (last >= -MOST_DECIMALS && Math.abs(rounded) < 1e7) return rounded.toFixed(Math.max(-last, 0));
  return units === 0 ? '0' : rounded.toExponential(String(Math.abs(units)).length - 1).replace('+', '');
}
