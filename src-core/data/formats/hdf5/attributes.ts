import { type Cursor, NUMBER_TYPES } from '../binary.ts';
import { type Hdf5File, MESSAGE, type Messages } from './file.ts';

const { uint8, uint16, uint32, uint64 } = NUMBER_TYPES;
const TYPE_CLASS = { text: 3, variableLength: 9 };
const LONGEST_VALUE = 100;

/** An object's attributes by name. One that is no text has an empty value. */
export function attributesOf(file: Hdf5File, messages: Messages): Map<string, string> {
  return new Map(messages(MESSAGE.attribute).map((message) => readAttribute(file, message)));
}

function readAttribute(file: Hdf5File, message: Cursor): [name: string, value: string] {
  const version = message.number(uint8);
  message.skip(1);
  const sizes = [0, 1, 2].map(() => message.number(uint16));
  message.skip(version === 3 ? 1 : 0);
  const [name, datatype] = sizes.map((size) => message.take(version === 1 ? padded(size) : size));
  const typeClass = datatype.number(uint8) & 15;
  const isVariableText = typeClass === TYPE_CLASS.variableLength && (datatype.number(uint8) & 15) === 1;
  const value = isVariableText ? heapObject(file, message) : typeClass === TYPE_CLASS.text ? message : undefined;
  return [name.text(name.remaining), value?.text(Math.min(LONGEST_VALUE, value.remaining)) ?? ''];
}

const padded = (size: number) => 8 * Math.ceil(size / 8);

/** A text of variable length lies in a global heap, under a number. */
function heapObject(file: Hdf5File, reference: Cursor): Cursor | undefined {
  if (reference.remaining === 0 || reference.number(uint32) === 0) return undefined;
  const heap = file.at(reference.number(uint64), 'GCOL');
  const wanted = reference.number(uint32);
  heap.skip(4 + uint64.size);
  for (let number; (number = heap.number(uint16)) !== 0;) {
    heap.skip(6);
    const size = heap.number(uint64);
    if (number === wanted) return heap.take(size);
    heap.skip(padded(size));
  }
  return undefined;
}
