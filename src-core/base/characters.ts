/** Classes of characters. A Unicode property is slow to compile, for a short run, so ASCII text does without them. */

const isAscii = (text: string) => !/[\x80-\uffff]/.test(text);

/** A letter or underscore, and then also digits, in any alphabet. */
export const isName = (text: string): boolean =>
  /^[A-Za-z_]\w*$/.test(text) || (!isAscii(text) && /^[\p{L}_][\p{L}\p{N}_]*$/u.test(text));

export const hasLetter = (text: string): boolean => /[A-Za-z]/.test(text) || (!isAscii(text) && /\p{L}/u.test(text));

export const lettersAndDigits = (text: string): string =>
  text.replace(isAscii(text) ? /[^A-Za-z\d]/g : /[^\p{L}\d]/gu, '');

const CONTROL = /[^\x20-\x7e\xa0-\uffff]/g;

export const controlsIn = (text: string): string[] => text.match(CONTROL) ?? [];

/** Replaces each control character, except those in `kept`. */
export const replaceControls = (text: string, replacement: string, kept = ''): string =>
  text.replace(CONTROL, (control) => (kept.includes(control) ? control : replacement));
