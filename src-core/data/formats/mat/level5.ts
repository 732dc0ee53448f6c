/** MAT-files of level 5, which MATLAB writes as -v6 and, compressed, as -v7. */
import { LIMITS } from '../../../base/limits.ts';
import { decodeText } from '../../text-encoding.ts';
import { Cursor, failDamaged, NUMBER_TYPES, type NumberType } from '../binary.ts';
import { inflate } from '../inflate.ts';
import { byteText, type Contents, type Reading } from '../reader.ts';
import { CLASS, ELEMENT, HEADER_BYTES } from './codes.ts';
import { Collector } from './collect.ts';
import { Subsystem } from './objects.ts';
import { countOf, fieldOf, itemOf, OTHER, type Value } from './value.ts';
import { LONGEST_TEXT } from './variables.ts';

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
const MOST_FAULTS = 100;

export async function readMat5(reading: Reading): Promise<Contents> {
  const bytes = reading.wholeFile();
  const file = new Cursor(bytes, byteText(bytes, HEADER_BYTES - 2, 2) === 'IM', reading);
  file.skip(HEADER_BYTES);
  const room = { bytes: LIMITS.dataFileBytes };
  const stored: Stored[] = [];
  for (let isWhole = true; isWhole && file.remaining > 0;) {
    const element = await reading.skippingFaults('the rest of the file', () => Promise.resolve(nextElement(file)));
    const variable =
      element && (await reading.skippingFaults(`variable ${stored.length + 1}`, () => storedVariable(element, room)));
    if (variable) stored.push(variable);
    isWhole = element !== undefined && reading.faults.length < MOST_FAULTS;
  }
  // The variable with no name holds the insides of the objects.
  const collector = new Collector(reading, () =>
    subsystemOf(
      stored.findLast(({ name }) => name === ''),
      file,
    ),
  );
  for (const [index, { name, open }] of stored.entries()) {
    reading.progress(index / stored.length);
    if (name !== '') await collector.addVariable(name, open);
  }
  return collector.finish();
}

interface Stored {
  readonly name: string;
  readonly open: () => Promise<Value>;
  /** The array itself, however long it is. */
  readonly unpack: () => Promise<Cursor>;
}

function nextElement(cursor: Cursor): { type: number; data: Cursor } {
  const tag = cursor.number(uint32);
  const smallSize = tag >>> 16;
  if (smallSize > 0) return { type: tag & 0xffff, data: cursor.take(4).take(smallSize) };
  const data = cursor.take(cursor.number(uint32));
  if (tag !== ELEMENT.compressed) cursor.skip(Math.min(cursor.remaining, -data.remaining & 7));
  return { type: tag, data };
}

/** Looks only at the start of a compressed variable, since a small file can unpack to any size. */
async function storedVariable(
  { type, data }: { type: number; data: Cursor },
  room: { bytes: number },
): Promise<Stored | undefined> {
  const { bytes, isLittleEndian, reading } = data;
  const cursorOn = (part: Uint8Array) => new Cursor(part, isLittleEndian, reading);
  const isPacked = type === ELEMENT.compressed;
  const start = cursorOn(isPacked ? await inflate(bytes, ARRAY_HEAD_BYTES, reading) : bytes);
  const [innerType, size] = isPacked ? [start.number(uint32), TAG_BYTES + start.number(uint32)] : [type, bytes.length];
  if (innerType !== ELEMENT.matrix || start.remaining === 0) return undefined;
  const { name, arrayClass, dimensions } = readHead(start);
  async function unpack(): Promise<Cursor> {
    if (!isPacked) return cursorOn(bytes);
    if (size > room.bytes) reading.fail('unpacked, it is larger than the limit of 2 GiB; save fewer variables.');
    room.bytes -= size;
    return nextElement(cursorOn(await inflate(bytes, size, reading))).data;
  }
  // One that is too long to be a signal is an error only if the file's signals are of its length.
  const tooLong: Value = { kind: 'numbers', dimensions, read: () => reading.failTooManySamples() };
  const isTooLong = isNumeric(arrayClass) && Math.max(0, ...dimensions) > LIMITS.samples;
  return { name, unpack, open: async () => (isTooLong ? tooLong : valueOf(await unpack())) };
}

/**
 * The subsystem is a small MAT-file of its own, with one struct, whose field MCOS is an object that holds the cells.
 */
async function subsystemOf(stored: Stored | undefined, { isLittleEndian, reading }: Cursor): Promise<Subsystem> {
  const array = (await stored?.unpack()) ?? failDamaged(reading, 'the contents of its objects are lacking');
  readHead(array);
  const inner = nextElement(array).data;
  inner.skip(TAG_BYTES);
  const wrapper = await fieldOf(valueOf(nextElement(inner).data), 'MCOS');
  const cells = wrapper.kind === 'object' ? await wrapper.reference() : OTHER;
  return new Subsystem(cells, await itemOf(cells, 0), isLittleEndian, reading);
}

const isNumeric = (arrayClass: number) => arrayClass >= CLASS.double && arrayClass <= CLASS.uint64;

function nextText(cursor: Cursor): string {
  const { data } = nextElement(cursor);
  return data.text(Math.min(data.remaining, LONGEST_TEXT));
}

function readHead(cursor: Cursor) {
  const flags = nextElement(cursor).data.number(uint32);
  const arrayClass = flags & 0xff;
  const sizes = arrayClass === CLASS.opaque ? undefined : nextElement(cursor).data;
  const dimensions = sizes ? [...sizes.numbers(uint32, 0, Math.min(32, sizes.remaining >> 2))] : [];
  return { arrayClass, dimensions, isComplex: (flags & COMPLEX_FLAG) !== 0, name: nextText(cursor) };
}

function valueOf(cursor: Cursor): Value {
  if (cursor.remaining === 0) return OTHER;
  const { arrayClass, dimensions, isComplex } = readHead(cursor);
  const count = countOf({ dimensions });
  if (arrayClass === CLASS.object || arrayClass === CLASS.opaque) {
    if (arrayClass === CLASS.opaque) nextText(cursor);
    const [className, inside] = [nextText(cursor), elementsOf(cursor)];
    return { kind: 'object', className: arrayClass === CLASS.opaque ? className : '', reference: () => inside(0) };
  }
  if (arrayClass === CLASS.cell) return { kind: 'cell', count, item: elementsOf(cursor) };
  if (arrayClass === CLASS.struct) {
    const [fields, element] = [readFieldNames(cursor), elementsOf(cursor)];
    return {
      kind: 'struct',
      count,
      fields,
      field: (name, index) => element(index * fields.length + fields.indexOf(name)),
    };
  }
  if (arrayClass === CLASS.char && dimensions[0] === 1 && count > 0 && count <= LONGEST_TEXT)
    return { kind: 'text', text: readCharacters(nextElement(cursor), count) };
  if (!isNumeric(arrayClass) || count === 0) return OTHER;
  const { type, data } = nextElement(cursor);
  const stored = STORED_TYPES[type];
  if (!stored || data.remaining !== count * stored.size)
    return failDamaged(cursor.reading, 'an array is not of its stated size');
  return { kind: 'numbers', dimensions, isComplex, read: (...part) => data.numbers(stored, ...part) };
}

/** The arrays that follow one another from here, by their number. */
function elementsOf(cursor: Cursor): (index: number) => Promise<Value> {
  const starts: number[] = [];
  const seeker = new Cursor(cursor.bytes, cursor.isLittleEndian, cursor.reading);
  return (index) => {
    while (starts.length <= index) {
      starts.push(cursor.at);
      nextElement(cursor);
    }
    seeker.at = starts[index];
    return Promise.resolve(valueOf(nextElement(seeker).data));
  };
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
