/** The short cuts for ASCII must agree with Unicode's own classes. */
import { expect, test } from 'vitest';
import { hasLetter, isName, lettersAndDigits, replaceControls } from '../../src-core/base/characters.ts';

const CHARACTERS = [...Array.from({ length: 0x500 }, (_, code) => String.fromCharCode(code)), '時', '𝛼', '😀'];

test.each([
  [isName, (text) => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(text)],
  [hasLetter, (text) => /\p{L}/u.test(text)],
  [lettersAndDigits, (text) => text.replace(/[^\p{L}\d]/gu, '')],
  [(text) => replaceControls(text, '?', '\t'), (text) => text.replace(/[^\P{Cc}\t]/gu, '?')],
])('class %#', (ours, unicode) => {
  const texts = CHARACTERS.flatMap((each) => [each, `_${each}`, `${each}1`]);
  expect(texts.map((text) => ours(text))).toEqual(texts.map(unicode));
});
