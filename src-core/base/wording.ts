/** The pieces of messages. */
import { replaceControls } from './characters.ts';

export const LONGEST_QUOTE = 60;

/** Users' text inside a message: short, on one line, and free of characters that would drive a terminal. */
export function quoted(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return `"${replaceControls(shown, '?')}"`;
}

/** "a", "a and b", "a, b and c"; a long list ends in a count. */
export function listed(names: readonly string[], conjunction = 'and', most = 12): string {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** "1 window", "2 windows". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The unit of a rate of change. */
export const perSecond = (unit: string): string => (unit.endsWith('/s') ? `${unit}^2` : `${unit || '1'}/s`);

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
