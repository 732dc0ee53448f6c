import { finiteOrMissing, tabulate } from '../../signal/series.ts';
import { byteText, type Reading } from './reader.ts';

export interface NumberType {
  readonly size: number;
  get(view: DataView, at: number, isLittleEndian: boolean): number;
}

const type = (size: number, get: NumberType['get']): NumberType => ({ size, get });

export const NUMBER_TYPES = {
  int8: type(1, (view, at) => view.getInt8(at)),
  uint8: type(1, (view, at) => view.getUint8(at)),
  int16: type(2, (view, at, little) => view.getInt16(at, little)),
  uint16: type(2, (view, at, little) => view.getUint16(at, little)),
  int32: type(4, (view, at, little) => view.getInt32(at, little)),
  uint32: type(4, (view, at, little) => view.getUint32(at, little)),
  int64: type(8, (view, at, little) => Number(view.getBigInt64(at, little))),
  uint64: type(8, (view, at, little) => Number(view.getBigUint64(at, little))),
  float: type(4, (view, at, little) => finiteOrMissing(view.getFloat32(at, little))),
  double: type(8, (view, at, little) => finiteOrMissing(view.getFloat64(at, little))),
};

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** A text that ends at its first zero byte, without its padding. */
export const fieldText = (bytes: Uint8Array, start: number, length: number): string =>
  byteText(bytes, start, length).split('\0', 1)[0].trim();

export function concatenate(parts: readonly ArrayBufferView[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0));
  let offset = 0;
  for (const { buffer, byteOffset, byteLength } of parts) {
    whole.set(new Uint8Array(buffer, byteOffset, byteLength), offset);
    offset += byteLength;
  }
  return whole;
}

export const failDamaged = (reading: Reading, fault: string): never =>
  reading.fail(`the file is damaged or cut short (${fault}); get a fresh copy, or save it again.`);

/** Reads through bytes in order. No length that a file states is trusted: past the end, the file is damaged. */
export class Cursor {
  at = 0;
  readonly bytes: Uint8Array;
  readonly isLittleEndian: boolean;
  readonly reading: Reading;
  private readonly view: DataView;

  constructor(bytes: Uint8Array, isLittleEndian: boolean, reading: Reading) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.isLittleEndian = isLittleEndian;
    this.reading = reading;
  }

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  number(kind: NumberType): number {
    return kind.get(this.view, this.skip(kind.size), this.isLittleEndian);
  }

  text(length: number): string {
    return fieldText(this.bytes, this.skip(length), length);
  }

  /** A cursor on the next `length` bytes. */
  take(length: number): Cursor {
    const start = this.skip(length);
    return new Cursor(this.bytes.subarray(start, start + length), this.isLittleEndian, this.reading);
  }

  /** `count` numbers, from number `first` on in steps of `stride`, wherever the cursor is. */
  numbers(kind: NumberType, first: number, count: number, stride = 1): Float64Array {
    return tabulate(count, (index) => kind.get(this.view, (first + index * stride) * kind.size, this.isLittleEndian));
  }

  /** Returns where the skipped bytes start. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.remaining)) failDamaged(this.reading, 'a record runs past its end');
    this.at += length;
    return this.at - length;
  }
}
