/**
 * The part of HDF5 that MAT-files use, after the HDF Group's File Format Specification. It is read here because the
 * reference library can loop for ever on a damaged file. This file finds objects and their header messages.
 */
import { Cursor, failDamaged, NUMBER_TYPES } from '../binary.ts';
import type { Reading } from '../reader.ts';

const { uint8, uint16, uint32, uint64 } = NUMBER_TYPES;

export const MESSAGE = {
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  link: 6,
  layout: 8,
  filters: 11,
  attribute: 12,
  continuation: 16,
  symbolTable: 17,
} as const;

/** Every bit of an address that leads nowhere is set. */
export const NOWHERE = 2 ** 64;
const SHARED_FLAG = 2;
const CHECKSUM_BYTES = 4;
/** No structure is smaller, so a sound file cannot hold more than one for each so many bytes. */
const SMALLEST_STRUCTURE = 4;

/** An object's header messages of one type, each from its start. */
export type Messages = (type: number) => Cursor[];

/** A size that takes 1, 2, 4 or 8 bytes, as the two lowest flags say. */
export const readSize = (cursor: Cursor, flags: number): number =>
  cursor.number([uint8, uint16, uint32, uint64][flags & 3]);

export class Hdf5File {
  readonly reading: Reading;
  /** From the superblock on, which is where addresses count from. */
  private readonly bytes: Uint8Array;
  private stepsLeft: number;

  constructor(bytes: Uint8Array, reading: Reading) {
    this.bytes = bytes;
    this.reading = reading;
    this.stepsLeft = bytes.length / SMALLEST_STRUCTURE;
  }

  /** The address of the root group. */
  root(): number {
    const version = this.at(8).number(uint8);
    const sizes = this.at(version < 2 ? 13 : 9);
    if (version > 3 || sizes.number(uint16) !== 0x0808) this.failUnsupported('kind of superblock');
    return this.at([64, 68, 36, 36][version]).number(uint64);
  }

  /** A cursor at an address, past the signature if one must be there. */
  at(address: number, signature = ''): Cursor {
    this.step();
    const cursor = new Cursor(this.bytes.subarray(address), true, this.reading);
    if (cursor.text(signature.length) !== signature) failDamaged(this.reading, `no ${signature} where one must be`);
    return cursor;
  }

  /** Counts a structure. Links that go round in a circle soon use up the count. */
  step(): void {
    if (--this.stepsLeft < 0) failDamaged(this.reading, 'its structures refer to each other in a circle');
  }

  failUnsupported(feature: string): never {
    return this.reading.fail(`it has an HDF5 ${feature} that MATLAB does not write, or is damaged; save it with -v7.`);
  }

  messagesOf(address: number): Messages {
    const { first, isOld, hasOrder } = this.headerAt(address);
    const found: { type: number; bytes: Uint8Array }[] = [];
    const blocks = [first];
    const prefixBytes = isOld ? 8 : hasOrder ? 6 : 4;
    for (const block of blocks) {
      while (block.remaining >= prefixBytes) {
        this.step();
        const prefix = block.take(prefixBytes);
        const type = prefix.number(isOld ? uint16 : uint8);
        const body = block.take(prefix.number(uint16));
        if (type === MESSAGE.continuation) {
          const [next, size] = [body.number(uint64), body.number(uint64)];
          blocks.push(isOld ? this.at(next).take(size) : this.at(next, 'OCHK').take(size - 4 - CHECKSUM_BYTES));
        } else if (!(prefix.number(uint8) & SHARED_FLAG)) found.push({ type, bytes: body.bytes });
      }
    }
    return (wanted) =>
      found.filter(({ type }) => type === wanted).map(({ bytes }) => new Cursor(bytes, true, this.reading));
  }

  /** The leaves of a B-tree of version 1, each with the key before it. */
  leavesOf(root: number, keyBytes: number): { key: Cursor; address: number }[] {
    const leaves = [];
    const nodes = [root];
    for (const address of nodes) {
      const node = this.at(address, 'TREE');
      node.skip(1);
      const [level, count] = [node.number(uint8), node.number(uint16)];
      node.skip(2 * uint64.size);
      for (let index = 0; index < count; index++) {
        this.step();
        const child = { key: node.take(keyBytes), address: node.number(uint64) };
        if (level === 0) leaves.push(child);
        else nodes.push(child.address);
      }
    }
    return leaves;
  }

  private headerAt(address: number): { first: Cursor; isOld: boolean; hasOrder: boolean } {
    const old = this.at(address);
    if (old.number(uint8) === 1) {
      old.skip(7);
      const size = old.number(uint32);
      old.skip(4);
      return { first: old.take(size), isOld: true, hasOrder: false };
    }
    const header = this.at(address, 'OHDR');
    header.skip(1);
    const flags = header.number(uint8);
    const [timeBytes, limitBytes] = [flags & 32 ? 16 : 0, flags & 16 ? 4 : 0];
    header.skip(timeBytes + limitBytes);
    return { first: header.take(readSize(header, flags)), isOld: false, hasOrder: (flags & 4) !== 0 };
  }
}
