/** The option `band`: `auto`, or two frequencies in rad/s with a comma between. */
import { UserError } from '../base/errors.ts';
import { keyOf } from '../base/names.ts';
import { parseNumber } from '../base/numbers.ts';
import { quoted } from '../base/wording.ts';

export type Band = readonly [low: number, high: number];

const UNITS: Partial<Record<string, number>> = { 'rad/s': 1, hz: 2 * Math.PI, hertz: 2 * Math.PI };

export function parseBand(text: string): string {
  if (keyOf(text) === 'auto') return 'auto';
  const [from = '', to = '', unit = 'rad/s', ...more] = text.split(',').filter(Boolean);
  const [low, high] = [from, to].map((word) => (parseNumber(word) ?? NaN) * (UNITS[keyOf(unit)] ?? NaN));
  if (more.length === 0 && low >= 0 && high > low && high < Infinity)
    return [low, high].map((edge) => Number(edge.toPrecision(10))).join();
  throw new UserError(
    `band must be auto, or a low and a higher frequency in rad/s or Hz, not ${quoted(text.replaceAll(',', ' '))}.`,
  );
}

/** Null for `auto`. */
export function givenBand(option: string): Band | null {
  const [low, high] = option.split(',').map(Number);
  return option === 'auto' ? null : [low, high];
}
