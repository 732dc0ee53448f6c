/** MAT-files of level 5, which MATLAB writes as -v6 and, compressed, as -v7. */
import { LIMITS } from '../../../base/limits.ts';
import { keyOf } from '../../../base/names.ts';
import { decodeText } from '../../text-encoding.ts';
import { Cursor, failDamaged, NUMBER_TYPES, type NumberType } from '../binary.ts';
import { inflate } from '../inflate.ts';
import { byteText, type Contents, type Reading } from '../reader.ts';
import { CLASS, ELEMENT, HEADER_BYTES } from './codes.ts';
import { signalsOf } from './signals.ts';
import { DEEPEST_STRUCT, LONGEST_TEXT, type MatArray, noVariables, type Variables } from './variables.ts';

const { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float, double } = NUMBER_TYPES;
/** By element type. MATLAB stores an array in the smallest type that holds it, whatever its class. */
const STORED_TYPES: Record<number, NumberType | undefined> = {
  1: int8,
  2: uint8,
  3: int16,
  4: uint16,
  5: int32,
  6: uint32,
  7: float,
  9: double,
  12: int64,
  13: uint64,
};
const TAG_BYTES = 8;
/** Enough for an array's class, dimensions and name. */
const ARRAY_HEAD_BYTES = 512;
const COMPLEX_FLAG = 0x800;
/** A longer struct array or cell array is a list of records, and no set of signals. */
const MOST_ELEMENTS = 200;

export async function readMat5(reading: Reading): Promise<Contents> {
  const bytes = reading.wholeFile();
  const file = new Cursor(bytes, byteText(bytes, HEADER_BYTES - 2, 2) === 'IM', reading);
  file.skip(HEADER_BYTES);
  const variables = noVariables();
  let room: number = LIMITS.dataFileBytes;
  while (file.remaining > 0) {
    reading.progress(file.at / bytes.length);
    let element = nextElement(file);
    if (element.type === ELEMENT.compressed) {
      const unpacked = await unpack(element.data, room);
      if (unpacked instanceof Cursor) {
        room -= unpacked.remaining;
        element = nextElement(unpacked);
      } else variables.arrays.push(unpacked);
    }
    if (element.type === ELEMENT.matrix) collect(element.data, undefined, 0, variables);
  }
  return signalsOf(variables, reading);
}

function nextElement(cursor: Cursor): { type: number; data: Cursor } {
  const tag = cursor.number(uint32);
  const smallSize = tag >>> 16;
  if (smallSize > 0) return { type: tag & 0xffff, data: cursor.take(4).take(smallSize) };
  const data = cursor.take(cursor.number(uint32));
  if (tag !== ELEMENT.compressed) cursor.skip(Math.min(cursor.remaining, -data.remaining & 7));
  return { type: tag, data };
}

/** Looks at the start of a compressed variable first, since a small file can unpack to any size. */
async function unpack({ bytes, isLittleEndian, reading }: Cursor, room: number): Promise<Cursor | MatArray> {
  const head = new Cursor(await inflate(bytes, ARRAY_HEAD_BYTES, reading), isLittleEndian, reading);
  const [type, size] = [head.number(uint32), TAG_BYTES + head.number(uint32)];
  if (type === ELEMENT.matrix && size > LIMITS.samples) {
    const arrayClass = nextElement(head).data.number(uint32) & 0xff;
    const dimensions = isNumeric(arrayClass) ? readDimensions(nextElement(head).data) : [];
    const longest = Math.max(0, ...dimensions);
    if (longest > LIMITS.samples) {
      const { data: name } = nextElement(head);
      // It is too long to be a signal, which is an error only if the file's signals are of its length.
      const read = () => reading.failTooManySamples();
      return { path: name.text(name.remaining), dimensions, read };
    }
  }
  if (size > room) reading.fail('unpacked, it is larger than the limit of 2 GiB; save fewer variables.');
  return new Cursor(await inflate(bytes, size, reading), isLittleEndian, reading);
}

const isNumeric = (arrayClass: number) => arrayClass >= CLASS.double && arrayClass <= CLASS.uint64;
const readDimensions = (sizes: Cursor) => [...sizes.numbers(uint32, 0, Math.min(32, sizes.remaining >> 2))];

/** `place` is the path of an array within another; one at the top goes by its own name. */
function collect(cursor: Cursor, place: string | undefined, depth: number, variables: Variables): void {
  if (cursor.remaining === 0 || depth > DEEPEST_STRUCT) return;
  const flags = nextElement(cursor).data.number(uint32);
  const arrayClass = flags & 0xff;
  const sizes = arrayClass === CLASS.opaque ? undefined : nextElement(cursor).data;
  const { data: name } = nextElement(cursor);
  const path = place ?? name.text(name.remaining);
  // The variable with no name holds the insides of the objects.
  if (path === '') return;
  if (!sizes || arrayClass === CLASS.object) {
    const { data: className } = nextElement(cursor);
    const isText =
      !sizes && className.text(className.remaining) === 'MCOS' && nextElement(cursor).data.text(3) === 'str';
    if (!isText) variables.objects.push(path);
    return;
  }
  const dimensions = readDimensions(sizes);
  const count = dimensions.reduce((a, b) => a * b, 1);

  if (arrayClass === CLASS.struct || arrayClass === CLASS.cell) {
    const fields = arrayClass === CLASS.struct ? readFieldNames(cursor).map((field) => `.${field}`) : [''];
    for (let index = 0; index < count && count <= MOST_ELEMENTS; index++) {
      const element = count === 1 ? path : `${path}_${index + 1}`;
      for (const field of fields) collect(nextElement(cursor).data, element + field, depth + 1, variables);
    }
  } else if (arrayClass === CLASS.char && dimensions[0] === 1 && count > 0 && count <= LONGEST_TEXT) {
    variables.texts.set(keyOf(path), readCharacters(nextElement(cursor), count));
  } else if (isNumeric(arrayClass) && !(flags & COMPLEX_FLAG) && count > 1) {
    const { type, data } = nextElement(cursor);
    const kind = STORED_TYPES[type];
    if (!kind || data.remaining !== count * kind.size)
      failDamaged(cursor.reading, 'an array is not of its stated size');
    else variables.arrays.push({ path, dimensions, read: (...part) => data.numbers(kind, ...part) });
  }
}

/** MATLAB stores characters in two bytes each, or as UTF-8. */
function readCharacters({ type, data }: { type: number; data: Cursor }, count: number): string {
  const isWide = type !== ELEMENT.utf8 && data.remaining === 2 * count;
  return isWide
    ? String.fromCharCode(...data.numbers(uint16, 0, count))
    : decodeText(data.bytes.subarray(0, 4 * count));
}

function readFieldNames(cursor: Cursor): string[] {
  const width = nextElement(cursor).data.number(uint32);
  const { data } = nextElement(cursor);
  return Array.from({ length: width > 0 ? data.remaining / width : 0 }, () => data.text(width));
}
