/** Numbers as people, spreadsheets and Fortran write them. */
import { finiteOrMissing } from '../../../signal/series.ts';

/** What a lone mark before three digits is, as in 1,234. Any other number shows that by itself. */
type Role = 'decimal' | 'thousands' | 'unknown';
export interface NumberStyle {
  readonly '.': Role;
  readonly ',': Role;
}

export const DECIMAL_POINT: NumberStyle = { '.': 'decimal', ',': 'thousands' };
export const DECIMAL_COMMA: NumberStyle = { '.': 'thousands', ',': 'decimal' };

const MISSING_MARK =
  /^(?:|[-–—?.]+|\*+|[+-]?(?:[qs]?nan(?:\(\w*\))?|inf(?:inity)?|∞|1[.,]#\w+)|n\/?a|n\.a\.|<na>|nat|null|none|nil|missing|#[\p{L}/0]*[!?]?|#+)$/iu;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’\u00a0\u202f\u2009])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?$/;
/** Fortran drops the letter of a three-digit exponent. */
const PLAIN = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:[ed]([+-]?\d+)|(?<=[.,]\d+)([+-]\d{3}))?$/i;
const LONGEST_NUMBER = 400;

/** What most cells hold. Asking this first spares them the slower questions. */
export const isPlainNumber = (text: string): boolean => /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d\d?)?$/.test(text);

export const isMissingMark = (text: string): boolean => MISSING_MARK.test(text);

function withPlainSigns(text: string): string {
  return text
    .replace(/^(?:'(.*)'|="(.*)")$/, '$1$2')
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/^\((\d.*)\)$/, '-$1')
    .replace(/^(\d.*)-$/, '-$1');
}

/** A cell's value, NaN if it says that there is none, and otherwise why it cannot be read. */
export function readNumber(cell: string, style: NumberStyle): number | 'text' | 'ambiguous' {
  if (cell.length > LONGEST_NUMBER) return 'text';
  if (isMissingMark(cell)) return NaN;
  if (/^(?:true|false)$/i.test(cell)) return Number(cell.length === 4);
  if (!/[\d\uff10-\uff19]/.test(cell)) return 'text';
  let text = withPlainSigns(cell);
  const mark = AMBIGUOUS.exec(text)?.[1];
  const role = mark === '.' || mark === ',' ? style[mark] : undefined;
  if (role === 'unknown') return 'ambiguous';
  const grouper = role === 'decimal' ? undefined : GROUPED.exec(text)?.[1];
  if (grouper) text = text.replaceAll(grouper, '');
  const match = PLAIN.exec(text);
  return match ? finiteOrMissing(Number(`${match[1].replace(',', '.')}e${match[2] ?? match[3] ?? 0}`)) : 'text';
}

/** Decides from the cells that leave no doubt what the doubtful ones mean. */
export function detectNumberStyle(cells: readonly string[]): NumberStyle {
  if (!cells.some((cell) => cell.includes(','))) return { '.': 'decimal', ',': 'unknown' };
  const decimals = new Set<string>();
  const groupers = new Set<string>();
  for (const cell of cells) {
    const text = withPlainSigns(cell.slice(0, LONGEST_NUMBER));
    if (AMBIGUOUS.test(text)) continue;
    const grouper = GROUPED.exec(text)?.[1];
    if (grouper) groupers.add(grouper);
    const plain = grouper ? text.replaceAll(grouper, '') : text;
    if (PLAIN.test(plain)) decimals.add(/[.,]/.exec(plain)?.[0] ?? '');
  }
  const roleOf = (mark: string): Role =>
    decimals.has(mark) ? 'decimal' : groupers.has(mark) ? 'thousands' : 'unknown';
  const [point, comma] = [roleOf('.'), roleOf(',')];
  // Where points are decimal and commas never are, 1,234 is over a thousand. The reverse is less sure: a program
  // may write its time with a point and its values in the user's locale.
  if (comma === 'unknown' && point === 'decimal') return DECIMAL_POINT;
  return { '.': point === 'unknown' && comma !== 'decimal' ? 'decimal' : point, ',': comma };
}

const [PLUS, MINUS, ZERO, LOWER_E] = [43, 45, 48, 101];
const EXACT_POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * The quick way for an everyday number with the decimal mark `markCode`; NaN for anything else. Large files need it.
 * An integer below 2^53 times or over an exact power of ten is rounded correctly, so the result is that of `Number`.
 */
export function readPlainNumber(line: string, start: number, end: number, markCode: number): number {
  if (start === end) return NaN;
  const isNegative = line.charCodeAt(start) === MINUS;
  let at = isNegative || line.charCodeAt(start) === PLUS ? start + 1 : start;
  let [whole, digits, markAt] = [0, 0, -1];
  for (; at < end; at++) {
    const code = line.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      whole = whole * 10 + (code - ZERO);
      digits++;
    } else if (code === markCode && markAt < 0) markAt = at;
    else break;
  }
  if (digits === 0) return NaN;
  let exponent = markAt < 0 ? 0 : markAt + 1 - at;
  if (at < end) {
    if ((line.charCodeAt(at) | 32) !== LOWER_E || end - at > 5) return NaN;
    exponent += readPlainNumber(line, at + 1, end, -1);
  }
  if (whole > Number.MAX_SAFE_INTEGER || !Number.isInteger(exponent) || Math.abs(exponent) >= EXACT_POWERS.length) {
    return finiteOrMissing(Number(line.slice(start, end).replace(',', '.')));
  }
  const size = exponent < 0 ? whole / EXACT_POWERS[-exponent] : whole * EXACT_POWERS[exponent];
  return isNegative ? -size : size;
}
