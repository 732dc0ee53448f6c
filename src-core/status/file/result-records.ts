/** The `result` records of a status file: a checksum and a JSON text, in pieces between bars so that no line is long. */

const PIECE = /.{1,70}/g;
const CHECKSUM_DIGITS = 8;

/** FNV-1a. */
function checksumOf(text: string): string {
  let sum = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  return (sum >>> 0).toString(16).padStart(CHECKSUM_DIGITS, '0');
}

/** Cuts the JSON into the records' pieces. They are ASCII, so that a change of the file's encoding cannot harm them. */
export function resultPieces(json: string): string[] {
  const ascii = json.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return ((checksumOf(ascii) + ascii).match(PIECE) ?? []).map((piece) => `|${piece}|`);
}

/** Null if the records have been edited or cut short. */
export function joinedResult(pieces: readonly string[]): string | null {
  const text = pieces.map((piece) => piece.slice(1, -1)).join('');
  const json = text.slice(CHECKSUM_DIGITS);
  return checksumOf(json) === text.slice(0, CHECKSUM_DIGITS) ? json : null;
}
