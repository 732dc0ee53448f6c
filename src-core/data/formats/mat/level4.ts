import { Cursor, failDamaged, NUMBER_TYPES } from '../binary.ts';
import type { Contents, Reading } from '../reader.ts';
import { signalsOf } from './signals.ts';
import { noVariables } from './variables.ts';

const { double, float, int32, int16, uint16, uint8 } = NUMBER_TYPES;
/** By the tens digit of a variable's type. Its last digit is 0 for numbers, 1 for text and 2 for a sparse matrix. */
const PRECISIONS = [double, float, int32, int16, uint16, uint8];

export function readMat4(reading: Reading): Contents {
  const bytes = reading.wholeFile();
  const cursor = new Cursor(bytes, bytes[2] === 0 && bytes[3] === 0, reading);
  const variables = noVariables();
  while (cursor.remaining > 0) {
    const [type, rows, columns, isComplex, nameLength] = [0, 1, 2, 3, 4].map(() => cursor.number(NUMBER_TYPES.uint32));
    const kind = PRECISIONS.at(Math.floor(type / 10) % 100) ?? failDamaged(reading, `unknown type ${type}`);
    const path = cursor.text(nameLength);
    const data = cursor.take(rows * columns * kind.size * (isComplex ? 2 : 1));
    if (type % 10 !== 0 || isComplex) continue;
    variables.arrays.push({ path, dimensions: [rows, columns], read: (...part) => data.numbers(kind, ...part) });
  }
  return signalsOf(variables, reading);
}
