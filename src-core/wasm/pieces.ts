/**
 * Cuts long straight-line code into functions of their own. The runtime's optimizer needs time and memory that grow much
 * faster than a function's length: a gigabyte for a hundred thousand operations.
 */
import { Code, Type } from './assembler.ts';

const PIECE_BYTES = 4000;

export class Pieces {
  readonly bodies: Code[] = [];
  private readonly firstIndex: number;

  /** The bodies must be given these numbers in the module, from `firstIndex` on. */
  constructor(firstIndex: number) {
    this.firstIndex = firstIndex;
  }

  /**
   * Makes `caller` run what `emit` writes for each item. A piece sees the caller's first `sharedCount` locals, which must
   * be integers, under the same numbers. All else that passes between items must go through memory.
   */
  emitEach<Item>(
    caller: Code,
    sharedCount: number,
    items: readonly Item[],
    emit: (item: Item, code: Code) => void,
  ): void {
    let piece: Code | undefined;
    for (const item of items) {
      if (!piece || piece.length > PIECE_BYTES) {
        piece = new Code(Array.from({ length: sharedCount }, () => Type.i32));
        for (let local = 0; local < sharedCount; local++) caller.get(local);
        caller.call(this.firstIndex + this.bodies.push(piece) - 1);
      }
      emit(item, piece);
    }
  }
}
