/**
 * A thread's kernels take turns in one memory. Each memory reserves gigabytes of addresses, and under Electron's sandbox
 * all threads together get only about 124. All start at address 0, so that equal code stays equal and is optimised once.
 */
import { UserError } from '../base/errors.ts';
import { PAGE } from './arena.ts';

const [LEAST_BYTES, MOST_BYTES] = [2 ** 24, 2 ** 31 - PAGE];

export class SharedMemory {
  readonly memory: WebAssembly.Memory;
  private occupant: object | null = null;

  constructor(bytes: number) {
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) + 1 });
  }

  /** If another has used it since, the first `bytes` are cleared, and it returns true. */
  occupy(occupant: object, bytes: number): boolean {
    if (this.occupant === occupant) return false;
    new Uint8Array(this.memory.buffer, 0, bytes).fill(0);
    this.occupant = occupant;
    return true;
  }
}

let largest: SharedMemory | undefined;

/** One that is too small is replaced, since growing it would detach every view of it. */
export function memoryFor(bytes: number): SharedMemory {
  if (bytes > MOST_BYTES)
    throw new UserError('The active equations need over 2 GiB; use fewer states, responses or parameters.');
  if (!largest || largest.memory.buffer.byteLength < bytes + PAGE)
    largest = new SharedMemory(Math.min(Math.max(2 * bytes, LEAST_BYTES), MOST_BYTES));
  return largest;
}
