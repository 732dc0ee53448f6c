/** The pieces of grammar that commands share: switches, numbers and file names. */
import { hasLetter } from '../../base/characters.ts';
import { UserError } from '../../base/errors.ts';
import { candidatesFor, type Keyword, matchKeyword } from '../../base/keywords.ts';
import { indexOfName, keyOf, unknownName } from '../../base/names.ts';
import { parseNumber } from '../../base/numbers.ts';
import { quoted } from '../../base/wording.ts';
import { splitFileWords, splitNameWords, type Word } from '../../base/words.ts';
import { READ_OPTIONS } from '../../data/formats/index.ts';
import { knownEncoding } from '../../data/formats/options.ts';
import type { ReadOptions } from '../../data/recording.ts';
import type { DataFile } from '../../status/status.ts';

export const ON: Keyword = {
  name: 'on',
  synonyms: ['active', 'activate', 'yes', 'vary', 'varying', 'enable', 'enabled', 'true'],
};
export const OFF: Keyword = {
  name: 'off',
  synonyms: ['inactive', 'deactivate', 'disable', 'disabled', 'no', 'false', 'fix', 'fixed'],
};

const isSwitch = ({ text, isQuoted }: Word): boolean =>
  !isQuoted && /^[+-]/.test(text) && hasLetter([...text][1] ?? '');

/** Takes the switches out of `words`. A minus inverts a switch, and `off` is `on` inverted. */
export function takeSwitches(
  words: readonly Word[],
  known: readonly Keyword[],
): { switches: Map<string, boolean>; rest: Word[] } {
  const switches = new Map<string, boolean>();
  for (const { text } of words.filter(isSwitch)) {
    if (candidatesFor(text.slice(1), known).length === 0)
      throw new UserError(
        unknownName(
          'switch',
          text,
          known.map(({ name }) => `+${name}`),
        ),
      );
    const found = matchKeyword('switch', text.slice(1), known);
    switches.set(found === OFF ? ON.name : found.name, text.startsWith('+') !== (found === OFF));
  }
  return { switches, rest: words.filter((word) => !isSwitch(word)) };
}

export function expectNoMore(words: readonly Word[], usage: string): void {
  if (words.length > 0) throw new UserError(`Unexpected ${quoted(words[0].text)}; use ${usage}.`);
}

export function numberFrom(
  text: string | undefined,
  what: string,
  range = 'a number',
  isValid: (value: number) => boolean = () => true,
): number {
  const value = parseNumber(text ?? '');
  if (value !== undefined && isValid(value)) return value;
  throw new UserError(`${what} must be ${range}${text === undefined ? '' : `, not ${quoted(text)}`}.`);
}

/** The item with exactly this name, whatever its case. The refusal suggests the nearest. */
export function itemNamed<Item extends { name: string }>(kind: string, items: readonly Item[], typed: string): Item {
  const index = indexOfName(items, typed);
  if (index >= 0) return items[index];
  const names = items.map(({ name }) => name);
  throw new UserError(unknownName(kind, typed, names));
}

/** A window or a maneuver, counted from 1. */
export function ordinalFrom(text: string | undefined, what: string, most: number): number {
  return numberFrom(
    text,
    `The ${what} number`,
    most === 1 ? '1' : `from 1 to ${most}`,
    (value) => Number.isInteger(value) && value >= 1 && value <= most,
  );
}

/** The one file name that a command takes, if it is given. */
export function fileFrom(words: string | readonly Word[], usage: string): string | undefined {
  const [file, ...more] = typeof words === 'string' ? splitFileWords(words) : words;
  expectNoMore(more, `${usage}, with quotes around a name that has blanks`);
  if (file?.text.trim() === '') throw new UserError(`The file name is empty; use ${usage}.`);
  return file?.text;
}

export function required<Value>(value: Value | undefined, usage: string): Value {
  if (value === undefined) throw new UserError(`Something is missing; use ${usage}.`);
  return value;
}

/** `FILE key=value ...`, where the file may be left out. */
export function dataFileFrom(words: readonly Word[], fallback: string | undefined, usage: string): DataFile {
  const hasFile = words.length > 0 && words[1]?.joint !== '=';
  const options = readOptionsFrom(words.slice(hasFile ? 1 : 0), usage);
  return { file: required(hasFile ? fileFrom([words[0]], usage) : fallback, usage), options };
}

export function readOptionsFrom(pairs: readonly Word[], usage: string): ReadOptions {
  const keys = READ_OPTIONS.map(({ key, since }) => ({ name: key, since }));
  const options: Record<string, string> = {};
  for (let i = 0; i < pairs.length; i += 2) {
    if (!pairs[i + 1] || (pairs[i + 1].joint !== '=' && candidatesFor(pairs[i].text, keys).length === 0)) {
      expectNoMore(pairs.slice(i), `${usage}, with quotes around a name that has blanks`);
    }
    options[keyOf(matchKeyword('option', pairs[i].text, keys).name)] = pairs[i + 1].text;
  }
  return options;
}

/** Takes each `key=value` out of `words`. */
export function takeKeys(
  all: readonly Word[],
  known: readonly Keyword[],
): { keys: Map<string, string>; words: Word[] } {
  const isKey = (i: number) => all[i + 1]?.joint === '=';
  const pairs = all.flatMap(({ text }, i): [string, string][] =>
    isKey(i) ? [[matchKeyword('key', text, known).name, all[i + 1].text]] : [],
  );
  return { keys: new Map(pairs), words: all.filter((word, i) => !isKey(i) && word.joint !== '=') };
}

/** `[FILE] [encoding=NAME]`, for a status or a command file. */
export function textFileFrom(text: string, usage: string): { file: string | undefined; encoding: string | undefined } {
  const { keys, words } = takeKeys(splitFileWords(text), [{ name: 'encoding' }]);
  const label = keys.get('encoding');
  const encoding = label && knownEncoding(label);
  if (label !== undefined && !encoding)
    throw new UserError(`${quoted(label)} is no encoding; use one such as windows-1251 or shift_jis.`);
  return { file: fileFrom(words, usage), encoding };
}

/** An entry's name may be several words, with or without quotes. */
export function nameFrom(words: string | readonly Word[]): string | undefined {
  const parts = (typeof words === 'string' ? splitNameWords(words) : words).map(
    ({ text, joint }) => (joint === '=' ? '=' : ' ') + text,
  );
  return parts.join('').trim() || undefined;
}
