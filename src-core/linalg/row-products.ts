/** The two products that long runs of rows need, in WebAssembly. Every width is one that `rowWidth` gave. */
import { PAGE } from '../wasm/arena.ts';
import { assemble, Code, DOUBLE, PAIR, PairOp, Type } from '../wasm/assembler.ts';
import { accumulateCode } from './outer-products.ts';

type Exported = (...bytes: number[]) => void;

/** So that a thread seldom needs a second memory. */
const FEWEST_CELLS = 2 ** 19;

let engine: { cells: Float64Array; accumulate: Exported; multiply: Exported } | undefined;

function engineFor(length: number): NonNullable<typeof engine> {
  if (engine && engine.cells.length >= length) return engine;
  // A new memory, since growing one slows every typed array in the program.
  const memory = new WebAssembly.Memory({ initial: Math.ceil((2 * Math.max(length, FEWEST_CELLS) * DOUBLE) / PAGE) });
  const { exports } = new WebAssembly.Instance(assemble(new Map(), [accumulateCode(), multiplyCode()]), {
    host: { memory },
  });
  const [accumulate, multiply] = Object.values(exports) as Exported[];
  return (engine = { cells: new Float64Array(memory.buffer), accumulate, multiply });
}

/** products += rows' rows, in at least the upper triangle. */
export function addOuterProducts(products: Float64Array, rows: Float64Array, count: number, width: number): void {
  if (count === 0) return;
  const [first, end] = [width * width, (width + count) * width];
  const { cells, accumulate } = engineFor(end);
  cells.set(products);
  cells.set(rows.subarray(0, count * width), first);
  accumulate(first * DOUBLE, end * DOUBLE, width * DOUBLE, 0, width * DOUBLE);
  products.set(cells.subarray(0, first));
}

/** The product of rows that are `stride` apart with a matrix, whose height says how much of each row counts. It lasts until the next call. */
export function rowsTimes(rows: Float64Array, stride: number, matrix: Float64Array, width: number): Float64Array {
  const first = matrix.length + rows.length;
  const end = first + (rows.length / stride) * width;
  const { cells, multiply } = engineFor(end);
  cells.set(matrix);
  cells.set(rows, matrix.length);
  multiply(...[matrix.length, width, stride, first, end].map((cell) => cell * DOUBLE));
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
