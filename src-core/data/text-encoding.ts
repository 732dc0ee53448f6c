export const WINDOWS_CODE_PAGE = 'windows-1252';
const SAMPLE_BYTES = 512;

/** The encoding of a text, or of its first part. What is not Unicode is taken for Windows' Western code page. */
export function detectEncoding(bytes: Uint8Array, isWhole: boolean): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';

  // Without a byte-order mark, UTF-16 shows as a zero in every second byte of its digits and Latin letters.
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let at = bytes.indexOf(0); at >= 0 && at < length; at = bytes.indexOf(0, at + 1)) zeros[at % 2]++;
  if (zeros[1] - zeros[0] > length / 4) return 'utf-16le';
  if (zeros[0] - zeros[1] > length / 4) return 'utf-16be';

  // A code page seldom forms a valid sequence by chance, while a stray byte in UTF-8 spoils only itself.
  const accented = new TextDecoder().decode(bytes, { stream: !isWhole }).replace(/[^\x80-\uffff]+/g, '');
  const validCount = accented.replaceAll('\ufffd', '').length;
  return validCount >= accented.length / 2 ? 'utf-8' : WINDOWS_CODE_PAGE;
}

/** The text without its byte-order mark. */
export const decodeText = (bytes: Uint8Array, encoding = detectEncoding(bytes, true)): string =>
  new TextDecoder(encoding).decode(bytes);

/** Western words have few accents in a row; another alphabet, read in the Western code page, has nothing else. */
export function warnOfCodePage(text: string, file: string, remedy: string): string[] {
  const garbled = /[\xc0-\xff]{3,}/.exec(text)?.[0];
  return garbled
    ? [
        `${file} is not in Unicode, so "${garbled}" may be garbled. If so, use ${remedy}, as with windows-1251, before you save.`,
      ]
    : [];
}

const BYTE_ORDER_MARK = '\ufeff';

/**
 * A new text for a file, in the file's own encoding and with its line ends. A code page that was read as the Western one
 * thus gets its own bytes back. Null if that code page cannot hold the text.
 */
export function encodeLike(old: Uint8Array, text: string): Uint8Array | null {
  const encoding = detectEncoding(old, true);
  const oldText = new TextDecoder(encoding, { ignoreBOM: true }).decode(old);
  const mark = oldText.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
  const whole = mark + (oldText.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text);
  if (encoding === 'utf-8') return new TextEncoder().encode(whole);
  if (encoding === WINDOWS_CODE_PAGE) {
    const page = decodeText(
      new Uint8Array(256).map((_, byte) => byte),
      encoding,
    );
    const bytes = [...whole].map((character) => page.indexOf(character));
    return bytes.includes(-1) ? null : Uint8Array.from(bytes);
  }
  const units = new DataView(new ArrayBuffer(2 * whole.length));
  for (let i = 0; i < whole.length; i++) units.setUint16(2 * i, whole.charCodeAt(i), encoding === 'utf-16le');
  return new Uint8Array(units.buffer);
}
