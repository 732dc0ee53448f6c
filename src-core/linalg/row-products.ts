/** The two products that long runs of rows need, in WebAssembly. Every width is one that `rowWidth` gave. */
import { Code, DOUBLE, PAIR, PairOp, Type } from '../wasm/assembler.ts';
import { accumulateCode } from './outer-products.ts';
import { rowCells, runOnRows } from './row-engine.ts';

/** products += rows' rows, in at least the upper triangle. */
export function addOuterProducts(products: Float64Array, rows: Float64Array, count: number, width: number): void {
  if (count === 0) return;
  const [first, end] = [width * width, (width + count) * width];
  const cells = rowCells(end);
  cells.set(products);
  cells.set(rows.subarray(0, count * width), first);
  runOnRows(accumulateCode, first, end, width, 0, width);
  products.set(cells.subarray(0, first));
}

/** The product of rows that are `stride` apart with a matrix, whose height says how much of each row counts. It lasts until the next call. */
export function rowsTimes(rows: Float64Array, stride: number, matrix: Float64Array, width: number): Float64Array {
  const first = matrix.length + rows.length;
  const end = first + (rows.length / stride) * width;
  const cells = rowCells(end);
  cells.set(matrix);
  cells.set(rows, matrix.length);
  runOnRows(multiplyCode, matrix.length, width, stride, first, end);
  return cells.subarray(first, end);
}

/** The matrix lies at 0, and the rows follow it. Four columns of the result go at a time. */
function multiplyCode(): Code {
  const code = new Code(Array.from({ length: 5 }, () => Type.i32));
  const [matrixEnd, width, stride, result, end] = [0, 1, 2, 3, 4];
  const [row, column, left, right] = Array.from({ length: 4 }, () => code.local(Type.i32));
  const [factor, ...sums] = Array.from({ length: 3 }, () => code.local(Type.v128));

  function addTerm(): void {
    code.get(left).loadSplat(0).set(factor);
    sums.forEach((sum, i) =>
      code
        .get(factor)
        .get(right)
        .loadPair(i * PAIR)
        .product()
        .get(sum)
        .addProduct()
        .set(sum),
    );
    code.increase(left, DOUBLE).advance(right, width);
  }

  function findFour(): void {
    for (const sum of sums) code.double(0).pairOp(PairOp.splat).set(sum);
    code.get(row).set(left).get(column).set(right);
    code.repeat(right, () => code.get(matrixEnd), addTerm);
    sums.forEach((sum, i) =>
      code
        .get(result)
        .get(sum)
        .storePair(i * PAIR),
    );
    code.increase(result, 2 * PAIR).increase(column, 2 * PAIR);
  }

  function findRow(): void {
    code
      .integer(0)
      .set(column)
      .repeat(column, () => code.get(width), findFour)
      .advance(row, stride);
  }

  return code
    .get(matrixEnd)
    .set(row)
    .repeat(result, () => code.get(end), findRow);
}
