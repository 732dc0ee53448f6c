import { DOUBLE, PAIR } from './assembler.ts';

export const PAGE = 65536;

/** Hands out the addresses of arrays of doubles, in bytes, each aligned for pairs. */
export class Arena {
  size = 0;

  take(doubles: number): number {
    const address = Math.ceil(this.size / PAIR) * PAIR;
    this.size = address + doubles * DOUBLE;
    return address;
  }

  takeOne(): number {
    return (this.size += DOUBLE) - DOUBLE;
  }

  /** The bytes from one element to the next, when this arena describes one element of an array. */
  get stride(): number {
    return Math.ceil(this.size / PAIR) * PAIR;
  }
}
