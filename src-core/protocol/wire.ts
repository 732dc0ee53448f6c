/**
 * Messages as bytes, for a transport that has no structured clone: a 4-byte length, that much JSON, then the contents
 * of the typed arrays. What JSON cannot hold stands in it as a string that starts with MARK and a letter.
 */
const MARK = '\0';
const HEADER_BYTES = 4;

/** The value with `convert` applied to its leaves. A replacer or reviver of JSON would take several times as long. */
function mapLeaves(value: unknown, convert: (leaf: unknown) => unknown): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return convert(value);
  const source = value as Record<string, unknown>;
  let result = source;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const mapped = mapLeaves(source[key], convert);
    if (mapped === source[key]) continue;
    // Little changes, so only what holds a change is copied.
    if (result === source) result = (Array.isArray(value) ? value.slice() : { ...value }) as typeof source;
    result[key] = mapped;
  }
  return result;
}

export function encode(message: unknown): Uint8Array<ArrayBuffer> {
  const blocks: Uint8Array[] = [];
  let blockBytes = 0;

  function marked(value: unknown): unknown {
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

  const json = new TextEncoder().encode(JSON.stringify(mapLeaves(message, marked)));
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
  return mapLeaves(JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_BYTES, jsonEnd))), (value) => {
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
