import { UserError } from '../base/errors.ts';
import { DOUBLE, PAIR } from './assembler.ts';

export const PAGE = 65536;
const MOST_BYTES = 2 ** 31 - PAGE;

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

  /** The size of one element, where what was taken is laid out again and again. */
  get stride(): number {
    return Math.ceil(this.size / PAIR) * PAIR;
  }

  createMemory(): WebAssembly.Memory {
    if (this.size > MOST_BYTES) {
      throw new UserError('The active equations need over 2 GiB; use fewer states, responses or parameters.');
    }
    return new WebAssembly.Memory({ initial: Math.ceil(this.size / PAGE) + 1 });
  }
}
