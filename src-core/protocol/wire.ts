/**
 * Messages as bytes, for a transport that has no structured clone: a 4-byte length, that much JSON, then the contents
 * of the typed arrays. What JSON cannot hold stands in it as a string that starts with MARK and a letter.
 */
const MARK = '\0';
const HEADER_BYTES = 4;

export function encode(message: unknown): Uint8Array<ArrayBuffer> {
  const blocks: Uint8Array[] = [];
  let blockBytes = 0;

  function replace(_key: string, value: unknown): unknown {
    if (typeof value === 'string') return value.startsWith(MARK) ? `${MARK}s${value}` : value;
    if (Object.is(value, -0)) return `${MARK}n-0`;
    if (typeof value === 'number') return Number.isFinite(value) ? value : `${MARK}n${value}`;
    if (!ArrayBuffer.isView(value)) return value;
    if (!(value instanceof Float64Array || value instanceof Uint8Array)) {
      throw new TypeError('Only Float64Array and Uint8Array can be sent.');
    }
    blocks.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    blockBytes += value.byteLength;
    return `${MARK}${value instanceof Float64Array ? 'f' : 'b'}${blockBytes - value.byteLength},${blockBytes}`;
  }

  const json = new TextEncoder().encode(JSON.stringify(message, replace));
  const bytes = new Uint8Array(HEADER_BYTES + json.length + blockBytes);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  let offset = HEADER_BYTES;
  for (const block of [json, ...blocks]) {
    bytes.set(block, offset);
    offset += block.length;
  }
  return bytes;
}

/** Throws if the bytes are not a message. */
export function decode(bytes: Uint8Array): unknown {
  const jsonEnd = HEADER_BYTES + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_BYTES, jsonEnd)), (_key, value: unknown) => {
    if (typeof value !== 'string' || !value.startsWith(MARK)) return value;
    const [kind, rest] = [value[1], value.slice(2)];
    if (kind === 's') return rest;
    if (kind === 'n') return Number(rest);
    const [start, end] = rest.split(',').map(Number);
    // A copy, because a Float64Array must start at a multiple of 8.
    const block = new Uint8Array(bytes.subarray(jsonEnd + start, jsonEnd + end));
    return kind === 'f' ? new Float64Array(block.buffer) : block;
  });
}
