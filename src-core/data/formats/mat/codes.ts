/** The codes of level 5, from MathWorks' "MAT-File Format". */
export const HEADER_BYTES = 128;

export const ELEMENT = {
  int8: 1,
  int32: 5,
  uint32: 6,
  double: 9,
  matrix: 14,
  compressed: 15,
  utf8: 16,
  utf16: 17,
} as const;

export const CLASS = { cell: 1, struct: 2, object: 3, char: 4, double: 6, uint64: 15, opaque: 17 } as const;

/** Level 4 has no signature, so its first header must be sound: a known type, real or complex, and a name that ends. */
export function isMatLevel4(head: string): boolean {
  return [true, false].some((isLittleEndian) => {
    const word = (index: number) =>
      [0, 1, 2, 3].reduce(
        (sum, byte) => 256 * sum + head.charCodeAt(4 * index + (isLittleEndian ? 3 - byte : byte)),
        0,
      );
    const isType = /^00[0-5][0-2]$/.test(String(word(0) - (isLittleEndian ? 0 : 1000)).padStart(4, '0'));
    return isType && word(3) <= 1 && word(4) > 1 && /^[a-z_]/i.test(head.slice(20)) && head[19 + word(4)] === '\0';
  });
}
