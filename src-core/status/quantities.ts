/**
 * Quantities in messages. A message is plain text in the model's units, which may be kept and shown later in others. So it
 * writes each quantity with `quantity`, and whatever shows it calls `textInShownUnits`.
 */
import { indexOfName } from '../base/names.ts';
import { clamp, formatNumber } from '../base/numbers.ts';
import { CONVERTED_SYMBOLS, shownUnit, type UnitChoice } from './shown-units.ts';

export const quantity = (value: number, unit: string, digits?: number): string =>
  `${formatNumber(value, digits)} ${unit}`.trim();

/** A quantity in the unit that is declared for this name. */
export const quantityOf = (
  declared: readonly { name: string; unit: string }[],
  name: string,
  value: number,
  digits?: number,
): string => quantity(value, declared[indexOfName(declared, name)]?.unit ?? '', digits);

const NUMBER = String.raw`(?<![\p{L}\d_.^/])-?\d+(?:\.\d+)?(?:e[+-]?\d+)?`;
const POWER = String.raw`(?:\^-?\d+)?(?![\p{L}\d_])`;
/** After a blank only a known symbol continues the unit, since any other word is the rest of the sentence. */
const UNIT = String.raw`(?:1|\p{L}+)${POWER}(?: (?:${[...CONVERTED_SYMBOLS, 's'].join('|')})${POWER})*(?:/\p{L}+${POWER})*`;
/** What stands in quotes is the user's own text, and stays as it is. */
const QUOTE_OR_QUANTITY = new RegExp(`"[^"]*"|(${NUMBER}) (${UNIT})`, 'gu');

/** A converted number keeps its count of digits, within these limits: `2 ft` may mean 2.00, and more would show rounding. */
const [FEWEST_DIGITS, MOST_DIGITS] = [3, 5];

export function textInShownUnits(text: string, choice: UnitChoice): string {
  return text.replace(QUOTE_OR_QUANTITY, (whole, number: string | undefined, modelUnit: string) => {
    if (number === undefined) return whole;
    const { unit, factor } = shownUnit(modelUnit, choice);
    if (factor === 1) return whole;
    const digits = number.replace(/e.*|\D/g, '').replace(/^0+/, '').length;
    return quantity(factor * Number(number), unit, clamp(digits, FEWEST_DIGITS, MOST_DIGITS));
  });
}
