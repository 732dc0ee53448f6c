/** A letter or underscore, and then also digits, in any alphabet. */
export const isName = (text: string): boolean => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(text);

export const hasLetter = (text: string): boolean => /\p{L}/u.test(text);

export const lettersAndDigits = (text: string): string => text.replace(/[^\p{L}\d]/gu, '');

const CONTROL = /\p{Cc}/gu;

export const controlsIn = (text: string): string[] => text.match(CONTROL) ?? [];

/** Replaces each control character, except those in `kept`. */
export const replaceControls = (text: string, replacement: string, kept = ''): string =>
  text.replace(CONTROL, (control) => (kept.includes(control) ? control : replacement));
