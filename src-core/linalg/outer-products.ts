/** The normal equations' inner loop: the sum of row' * row over a block, in tiles of 4 by 4 that stay in registers. */
import { Code, DOUBLE, Op, PAIR, Type } from '../wasm/assembler.ts';

const TILE = 4;

const inWholeTiles = (columns: number): number => Math.ceil(columns / TILE) * TILE;

/** Room for the sensitivities and the residual. */
export const rowWidth = (freeCount: number): number => inWholeTiles(freeCount + 1);

/** Takes the first row's address, the end, the bytes of a row, the products' address, and the bytes in use. */
export function accumulateCode(): Code {
  const code = new Code(Array.from({ length: 5 }, () => Type.i32));
  const [first, end, stride, products, usedBytes] = [0, 1, 2, 3, 4];
  const [i, j, left, right, target] = Array.from({ length: 5 }, () => code.local(Type.i32));
  const [factor, ...rightPairs] = Array.from({ length: 3 }, () => code.local(Type.v128));
  const allSums = Array.from({ length: TILE }, () =>
    rightPairs.map((_, pair) => ({ sum: code.local(Type.v128), pair })),
  );

  /** Leaves out the pairs that lie below the diagonal, or past the last column in use. */
  function addTile(isDiagonal: boolean, pairCount: number): void {
    const sums = allSums.map((row, k) => row.slice(isDiagonal ? k >> 1 : 0, pairCount));
    const forTile = (act: (sum: number, offset: number) => void): void => {
      code.get(products).get(j).op(Op.i32Add).set(target);
      for (const row of sums) {
        for (const { sum, pair } of row) act(sum, pair * PAIR);
        code.advance(target, stride);
      }
    };
    const addRow = (): void => {
      rightPairs.slice(0, pairCount).forEach((local, pair) =>
        code
          .get(right)
          .loadPair(pair * PAIR)
          .set(local),
      );
      sums.forEach((row, k) => {
        if (row.length > 0)
          code
            .get(left)
            .loadSplat(k * DOUBLE)
            .set(factor);
        for (const { sum, pair } of row)
          code.get(factor).get(rightPairs[pair]).product().get(sum).addProduct().set(sum);
      });
      code.advance(left, stride);
      code.advance(right, stride);
    };
    forTile((sum, offset) => code.get(target).loadPair(offset).set(sum));
    code.get(first).get(i).op(Op.i32Add).set(left);
    code.get(first).get(j).op(Op.i32Add).set(right);
    code.repeat(left, () => code.get(end), addRow);
    forTile((sum, offset) => code.get(target).get(sum).storePair(offset));
  }

  function addFullOrHalfTile(isDiagonal: boolean): void {
    code.get(j).integer(PAIR).op(Op.i32Add).get(usedBytes).op(Op.i32Less);
    code.either(
      () => addTile(isDiagonal, 2),
      () => addTile(isDiagonal, 1),
    );
  }

  function addBand(): void {
    code.get(i).set(j);
    code.repeat(
      j,
      () => code.get(stride),
      () => {
        code.get(i).get(j).op(Op.i32Less);
        code.either(
          () => addFullOrHalfTile(false),
          () => addFullOrHalfTile(true),
        );
        code.increase(j, TILE * DOUBLE);
      },
    );
    code.get(products).get(stride).integer(TILE).op(Op.i32Multiply).op(Op.i32Add).set(products);
    code.increase(i, TILE * DOUBLE);
  }

  return code.repeat(i, () => code.get(stride), addBand);
}
