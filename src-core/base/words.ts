/** Splits a command into words. Quotes, single or double, keep a word whole; a doubled quote stands for itself. */
import { UserError } from './errors.ts';
import { withPlainMinus } from './numbers.ts';
import { quoted } from './wording.ts';

export interface Word {
  readonly text: string;
  readonly isQuoted: boolean;
  /** What joins it to the word before. */
  readonly joint: ' ' | ',' | '=';
}

const QUOTED = String.raw`"(?:[^"]|"")*"|'(?:[^']|'')*'`;
const WORD = new RegExp(String.raw`([\s,=]*)(${QUOTED}|[^\s,=]+)`, 'gy');
/** Here an equals sign parts only a plain key from its value, and a comma parts nothing. */
const FILE_WORD = new RegExp(String.raw`(\s*=\s*|\s*)(${QUOTED}|[a-z]+(?==)|\S+)`, 'giy');

function split(text: string, pattern: RegExp, comment = /^#/): Word[] {
  const words: Word[] = [];
  for (const [, before, raw] of text.matchAll(pattern)) {
    const joint = before.includes('=') ? '=' : before.includes(',') ? ',' : ' ';
    if (comment.test(raw) && joint === ' ') break;
    const quote = /^["']/.test(raw) ? raw[0] : '';
    if (quote && (raw.length < 2 || !raw.endsWith(quote)))
      throw new UserError(`The quote before ${quoted(raw.slice(1))} is not closed.`);
    words.push({
      text: quote ? raw.slice(1, -1).replaceAll(quote + quote, quote) : pattern === WORD ? withPlainMinus(raw) : raw,
      isQuoted: quote !== '',
      joint,
    });
  }
  return words;
}

/** Blanks, commas and equals signs all part words. A `#` that begins a word begins a comment. */
export const splitWords = (text: string): Word[] => split(text, WORD);

/** For commands that take file names, which may hold commas. */
export const splitFileWords = (text: string): Word[] => split(text, FILE_WORD);

/** For the names of history entries, in which a `#` before a digit begins no comment, as in `run #3`. */
export const splitNameWords = (text: string): Word[] => split(text, FILE_WORD, /^#(?!\d)/);

/** Any text as one word of a command. */
export function quoteWord(text: string): string {
  return /^[\p{L}\p{N}_./][\p{L}\p{N}_./\\:-]*$/u.test(text)
    ? text
    : `"${text.replace(/[\r\n]/g, ' ').replaceAll('"', '""')}"`;
}

export const splitLines = (text: string): string[] => text.split(/\r\n?|\n/);
