import { UserError } from '../../base/errors.ts';
import { unknownName } from '../../base/names.ts';
import { parseNumber } from '../../base/numbers.ts';
import { listed, quoted } from '../../base/wording.ts';
import type { ReadOptions } from '../recording.ts';
import { conversionFactor, parseUnit } from '../units.ts';

/** What a value must be, in words, and its checked form; undefined if it is not valid. */
interface ValueKind<Value> {
  readonly expected: string;
  readonly choices?: readonly string[];
  parse(text: string): Value | undefined;
}

const oneOf = <Word extends string>(...words: Word[]): ValueKind<Word> => ({
  expected: listed(words, 'or'),
  choices: words,
  parse: (text) => words.find((word) => word === text.toLowerCase()),
});

const numberThat = (expected: string, isValid: (value: number) => boolean): ValueKind<number> => ({
  expected,
  parse: (text) => [parseNumber(text) ?? NaN].find(isValid),
});

/** How many seconds one of this unit is; undefined if it is no unit of time. */
export const secondsPer = (unit: string): number | undefined => conversionFactor(parseUnit(unit), parseUnit('s'));

export function knownEncoding(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

const option = <Value>(kind: ValueKind<Value>, description: string) => ({ ...kind, description });
const aName = (thing: string): ValueKind<string> => ({
  expected: `the name of ${thing}`,
  parse: (text) => text || undefined,
});
const SECONDS = numberThat('a time in seconds', Number.isFinite);

const OPTIONS = {
  time: option({ expected: "a column's name", parse: (text) => text || undefined }, 'The column that holds time.'),
  timeunit: option(
    {
      expected: 's, ms, us, ns, min, h or day',
      choices: ['s', 'ms', 'us', 'ns', 'min', 'h', 'day'],
      parse: secondsPer,
    },
    'The unit of the time column: s, ms, us, ns, min, h or day.',
  ),
  rate: option(
    numberThat('a positive number of samples per second', (value) => value >= 1e-9 && value <= 1e9),
    'Samples per second. A table is then timed from 0 at this rate, whatever its time column says; a log is resampled to it.',
  ),
  from: option(SECONDS, 'Leaves out the samples before this time, in seconds.'),
  to: option(SECONDS, 'Leaves out the samples after this time, in seconds.'),
  repeats: option(
    oneOf('keep', 'drop', 'replicates'),
    'Of samples that share a time, drop keeps the first, and replicates keeps all as measurements of one moment.',
  ),
  wild: option(oneOf('keep', 'drop'), 'Whether to keep or drop a lone sample whose time is out of line.'),
  order: option(oneOf('file', 'time'), 'Whether the samples stay in the order of the file, or are sorted by time.'),
  missing: option(numberThat('a number', Number.isFinite), 'A number that stands for a missing value, such as -9999.'),
  separator: option(
    oneOf('comma', 'semicolon', 'tab', 'bar', 'blank'),
    'What separates the columns of a text table: comma, semicolon, tab, bar or blank.',
  ),
  decimal: option(oneOf('point', 'comma'), 'The decimal mark of a text table: point or comma.'),
  dates: option(oneOf('dmy', 'mdy'), 'Whether 01/02/2024 has the day first (dmy) or the month (mdy).'),
  skip: option(
    numberThat('a number of lines', (value) => Number.isInteger(value) && value >= 0),
    'The number of lines to ignore at the top of a text table.',
  ),
  encoding: option(
    { expected: 'an encoding such as utf-8, windows-1251 or shift_jis', parse: knownEncoding },
    'The encoding of a text table, such as windows-1251 or shift_jis.',
  ),
  sheet: option(aName('a sheet'), 'The sheet of a workbook, by name or number.'),
  variable: option(aName('a variable'), 'The one table, struct or matrix of a MAT-file that is wanted.'),
  maneuvers: option(
    aName('maneuvers'),
    "Those of a MAT-file's structs that are wanted as maneuvers, as in el_1,el_3 or el_*.",
  ),
};

/** The options, checked. `timeunit` is in seconds. */
export type Settings = { readonly [Key in keyof typeof OPTIONS]?: ReturnType<(typeof OPTIONS)[Key]['parse']> };

/** These take no abbreviation from an older key. */
const NEWER_KEYS = ['sheet', 'variable', 'maneuvers'];

export const READ_OPTIONS: readonly { key: string; description: string; choices?: readonly string[]; since: number }[] =
  Object.entries(OPTIONS).map(([key, { description, choices }]) => ({
    key,
    description,
    choices,
    since: NEWER_KEYS.includes(key) ? 2 : 1,
  }));

export function checkOptions(options: ReadOptions): Settings {
  const kinds = new Map<string, ValueKind<unknown>>(Object.entries(OPTIONS));
  const entries = Object.entries(options).map(([key, text]): [string, unknown] => {
    const kind = kinds.get(key);
    if (!kind) throw new UserError(unknownName('read option', key, kinds.keys()));
    const value = kind.parse(text.trim());
    if (value === undefined)
      throw new UserError(`The read option ${key} must be ${kind.expected}, not ${quoted(text)}.`);
    return [key, value];
  });
  return Object.fromEntries(entries);
}
