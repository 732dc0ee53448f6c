/** Writes MAT-files of level 5: little-endian and uncompressed, which every MATLAB, Octave and SciPy reads. */
import { UserError } from '../../../base/errors.ts';
import type { SignalTable } from '../../recording.ts';
import { concatenate } from '../binary.ts';
import { CLASS, ELEMENT, HEADER_BYTES } from './codes.ts';

export interface MatMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Row by row. */
  readonly values: ArrayLike<number>;
}

/** A column of structs, which all have the same fields. */
interface MatStructs {
  readonly records: readonly Readonly<Record<string, MatValue>>[];
}

/** A list of strings becomes a cell array. */
export type MatValue = MatMatrix | MatStructs | string | readonly string[];

const LONGEST_NAME = 63;
const FIELD_BYTES = 32;

export const encodeMat = (variables: Record<string, MatValue>): Uint8Array =>
  concatenate([header(), ...Object.entries(variables).map(([name, value]) => matrix(name, value))]);

/** One column vector for each signal. `alpha-hat` becomes `alpha_hat`, since a variable's name must be an identifier. */
export function writeMat({ time, signals }: SignalTable): Iterable<Uint8Array> {
  const vectors = new Map([['time', time]]);
  for (const { name, values } of signals) {
    const identifier = name
      .replace(/\W/g, '_')
      .replace(/^(?![a-z])/i, 'x')
      .slice(0, LONGEST_NAME);
    if (vectors.has(identifier))
      throw new UserError(`Two signals would be named ${identifier} in a MAT-file; write CSV.`);
    vectors.set(identifier, values);
  }
  return (function* () {
    yield header();
    for (const [name, values] of vectors) yield matrix(name, { rows: values.length, columns: 1, values });
  })();
}

function header(): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  bytes.set(new TextEncoder().encode('MATLAB 5.0 MAT-file, written by pEst Workstation'.padEnd(116)));
  bytes.set([0, 1, 0x49, 0x4d], HEADER_BYTES - 4);
  return bytes;
}

function matrix(name: string, value: MatValue): Uint8Array {
  const array = (arrayClass: number, dimensions: number[], contents: Uint8Array[]) =>
    element(ELEMENT.matrix, [
      element(ELEMENT.uint32, [Uint32Array.of(arrayClass, 0)]),
      element(ELEMENT.int32, [Int32Array.from(dimensions)]),
      element(ELEMENT.int8, [new TextEncoder().encode(name)]),
      ...contents,
    ]);
  if (typeof value === 'string') {
    const units = new Uint16Array(value.length).map((_, index) => value.charCodeAt(index));
    return array(CLASS.char, [value ? 1 : 0, value.length], [element(ELEMENT.utf16, [units])]);
  }
  if ('records' in value) {
    const fields = Object.keys(value.records[0] ?? {});
    const names = new TextEncoder().encode(fields.map((field) => field.padEnd(FIELD_BYTES, '\0')).join(''));
    return array(
      CLASS.struct,
      [value.records.length, 1],
      [
        // MATLAB expects this one in the short form, with its data inside its tag.
        concatenate([Uint16Array.of(ELEMENT.int32, 4), Int32Array.of(FIELD_BYTES)]),
        element(ELEMENT.int8, [names]),
        ...value.records.flatMap((record) => fields.map((field) => matrix('', record[field]))),
      ],
    );
  }
  if (!('rows' in value)) {
    const cells = value.map((text) => matrix('', text));
    return array(CLASS.cell, [value.length, 1], cells);
  }
  const { rows, columns, values } = value;
  const byColumn = new Float64Array(rows * columns).map(
    (_, at) => values[(at % rows) * columns + Math.floor(at / rows)],
  );
  return array(CLASS.double, [rows, columns], [element(ELEMENT.double, [byColumn])]);
}

function element(type: number, parts: readonly ArrayBufferView[]): Uint8Array {
  const size = parts.reduce((sum, part) => sum + part.byteLength, 0);
  return concatenate([Uint32Array.of(type, size), ...parts, new Uint8Array(-size & 7)]);
}
