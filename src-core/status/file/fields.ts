/** The fields of a status file's records (manual, appendix A), both ways. */
import { isName } from '../../base/characters.ts';
import { UserError } from '../../base/errors.ts';
import { parseNumber } from '../../base/numbers.ts';
import { quoted } from '../../base/wording.ts';

export const KEYWORD_WIDTH = 8;
const WIDTHS = { name: 16, number: 16, logical: 2, clock: 14 } as const;
export type FieldKind = keyof typeof WIDTHS;

const DIGITS = 10;
const SECONDS_IN_100_HOURS = 360_000;

/** Fortran's G16.10, without the optional leading zero. */
export function numberField(value: number): string {
  const [mantissa, power] = Math.abs(value)
    .toExponential(DIGITS - 1)
    .split('e');
  const digits = mantissa.replace('.', '');
  const exponent = value === 0 ? 0 : Number(power) + 1;
  const sign = value < 0 ? '-' : ' ';
  if (exponent >= 0 && exponent <= DIGITS) return `${sign}${digits.slice(0, exponent)}.${digits.slice(exponent)}    `;
  const size = String(Math.abs(exponent)).padStart(2, '0');
  return `${sign}.${digits}${size.length > 2 ? '' : 'E'}${exponent < 0 ? '-' : '+'}${size}`;
}

export const logicalField = (value: boolean): string => (value ? ' T' : ' F');

/** A longer name pushes the record out of its columns, and is then read as blank-separated. */
export const nameField = (name: string): string => (name.length > WIDTHS.name ? `${name} ` : name.padEnd(WIDTHS.name));

export const fitsClock = (seconds: number): boolean => seconds >= 0 && seconds < SECONDS_IN_100_HOURS - 0.001;

/** hh.mm.ss.mmm */
export function clockText(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  const part = (unit: number, range: number, width: number) =>
    String(Math.floor(milliseconds / unit) % range).padStart(width, '0');
  return [part(3_600_000, 100, 2), part(60_000, 60, 2), part(1000, 60, 2), part(1, 1000, 3)].join('.');
}

const LOGICALS = new Map(
  ['t', 'true', 'f', 'false'].flatMap((word) =>
    [word, `.${word}`, `${word}.`, `.${word}.`].map((text) => [text, word[0] === 't']),
  ),
);

const PARSERS = {
  name: (text: string) => (isName(text) ? text : undefined),
  // Fortran drops the E from an exponent of three digits.
  number: (text: string) => parseNumber(text) ?? parseNumber(text.replace(/^([+-]?\d*\.\d*)([+-]\d{3})$/, '$1e$2')),
  logical: (text: string) => LOGICALS.get(text.toLowerCase()),
  clock(field: string) {
    // Fortran's I2 and I3 pad with blanks.
    const text = /^\d+(\.[ \d]\d){2}\.[ \d]{2}\d$/.test(field) ? field.replaceAll(' ', '0') : field;
    const parts = /^(\d+)[.:]([0-5]?\d)[.:]([0-5]?\d)(?:[.:](\d+))?$/.exec(text);
    return parts ? 3600 * Number(parts[1]) + 60 * Number(parts[2]) + Number(`${parts[3]}.${parts[4] ?? 0}`) : undefined;
  },
};

const DESCRIPTIONS = { name: 'a name', number: 'a number', logical: 'T or F', clock: 'a time like 10.42.18.508' };

export type Fields<Kinds extends readonly FieldKind[]> = { [I in keyof Kinds]: ReturnType<(typeof PARSERS)[Kinds[I]]> };

/**
 * A field that is blank, or past the record's end, is undefined. The record is read by column if its words keep to
 * the columns, else as blank-separated words, else by column with fields that touch.
 */
export function readFields<const Kinds extends readonly FieldKind[]>(line: string, kinds: Kinds): Fields<Kinds> {
  const isInColumns = /^\S+ *$/.test(line.slice(0, KEYWORD_WIDTH)) && !line.includes('\t');
  const { columns, touches } = cutIntoColumns(line, kinds);
  const byColumn = isInColumns ? parseFields(columns, kinds) : undefined;
  const hasLongExponent = () => columns.some((text) => /^-?0?\.\d{10}[+-]\d{3}$/.test(text));
  if (Array.isArray(byColumn) && (!touches || hasLongExponent())) return byColumn as Fields<Kinds>;

  const words = line
    .trim()
    .split(/[\s,]+|(?<=\d)(?=-\d*\.\d)/)
    .slice(1);
  const byWord = parseFields(words, kinds);
  if (typeof byWord !== 'number') return byWord as Fields<Kinds>;
  if (Array.isArray(byColumn)) return byColumn as Fields<Kinds>;
  const expected = byWord < kinds.length ? DESCRIPTIONS[kinds[byWord]] : 'the end of the record';
  throw new UserError(`expected ${expected}, but found ${quoted(words[byWord])}.`);
}

/** A last column holds whatever follows the fields. `touches` says whether a word runs over an edge. */
function cutIntoColumns(line: string, kinds: readonly FieldKind[]): { columns: string[]; touches: boolean } {
  let edge = KEYWORD_WIDTH;
  let touches = false;
  const columns = kinds.map((kind) => {
    const text = line.slice(edge, (edge += WIDTHS[kind])).trim();
    touches ||= line.slice(edge - 1, edge + 1).trim().length === 2;
    return text;
  });
  columns.push(line.slice(edge).trim());
  return { columns, touches };
}

/** The fields, or else the index of the first text that is not of its kind. */
function parseFields(texts: readonly string[], kinds: readonly FieldKind[]): unknown[] | number {
  const fields = kinds.map((kind, i) => (texts[i] ? PARSERS[kind](texts[i]) : undefined));
  const fault = texts.findIndex((text, i) => text !== '' && fields[i] === undefined);
  return fault < 0 ? fields : fault;
}
