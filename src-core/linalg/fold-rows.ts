/**
 * Adds rows to the triangle of a QR factorization, by one Householder reflection for each column (Golub and Van Loan,
 * Matrix Computations, 5.2). With t the triangle's row j, and x the rows' column j:
 *
 *   length = sign(t[j]) sqrt(t[j]^2 + x'x)      head = t[j] + length      t[j] = -length
 *   for each later column y:   share = (head t[k] + x'y) / head / length      t[k] -= head share      y -= share x
 */
import { Code, DOUBLE, Op, PAIR, PairOp, Type } from '../wasm/assembler.ts';
import { rowCells, runOnRows } from './row-engine.ts';

/** Columns that are reflected at a time. Each row is padded with as many zeros. */
const GROUP = 8;

/**
 * Makes the upper triangle R into the one whose R'R is larger by the products of `count` rows. Both arrays have `stride`
 * values to a row, of which the first `columns` count.
 */
export function foldRows(
  triangle: Float64Array,
  rows: Float64Array,
  count: number,
  stride: number,
  columns: number,
): void {
  if (count === 0 || columns === 0) return;
  const width = columns + GROUP;
  const [first, end] = [columns * width, (columns + count) * width];
  const cells = rowCells(end).fill(0, 0, end);
  for (let i = 0; i < columns; i++) cells.set(triangle.subarray(i * stride + i, i * stride + columns), i * width + i);
  for (let i = 0; i < count; i++) cells.set(rows.subarray(i * stride, i * stride + columns), first + i * width);
  runOnRows(foldCode, first, end, width, columns);
  for (let i = 0; i < columns; i++) triangle.set(cells.subarray(i * width + i, i * width + columns), i * stride + i);
}

/** The triangle lies at 0, and the rows follow it. */
function foldCode(): Code {
  const code = new Code(Array.from({ length: 4 }, () => Type.i32));
  const [first, end, width, columns] = [0, 1, 2, 3];
  const [j, k, top, row, at] = Array.from({ length: 5 }, () => code.local(Type.i32));
  const [entry, squares, length, head] = Array.from({ length: 4 }, () => code.local(Type.f64));
  const shares = Array.from({ length: GROUP / 2 }, () => code.local(Type.v128));
  const pushSum = (a: number, b: number) => code.get(a).get(b).op(Op.i32Add);
  const pushTwice = (local: number) => code.get(local).pairOp(PairOp.splat);

  /** Sets `entry` to x, and `at` to the group, for each row in which x is not zero. */
  function forEachRow(act: () => void): void {
    const visit = (): void => {
      pushSum(row, j).load(0).set(entry).get(entry).double(0).op(Op.notEqual);
      code.when(() => (pushSum(row, k).set(at), act())).advance(row, width);
    };
    code.get(first).set(row);
    code.repeat(row, () => code.get(end), visit);
  }

  const subtractShares = (factor: number) =>
    shares.forEach((share, i) => {
      const offset = i * PAIR;
      code.get(at).get(at).loadPair(offset);
      pushTwice(factor).get(share).pairOp(PairOp.multiply).pairOp(PairOp.subtract).storePair(offset);
    });

  function reflectGroup(): void {
    for (const share of shares) code.double(0).pairOp(PairOp.splat).set(share);
    forEachRow(() =>
      shares.forEach((share, i) => {
        pushTwice(entry)
          .get(at)
          .loadPair(i * PAIR);
        code.pairOp(PairOp.multiply).get(share).pairOp(PairOp.add).set(share);
      }),
    );
    pushSum(top, k).set(at);
    shares.forEach((share, i) => {
      pushTwice(head)
        .get(at)
        .loadPair(i * PAIR);
      code.pairOp(PairOp.multiply).get(share).pairOp(PairOp.add);
      pushTwice(head).pairOp(PairOp.divide);
      pushTwice(length).pairOp(PairOp.divide).set(share);
    });
    subtractShares(head);
    forEachRow(() => subtractShares(entry));
    code.increase(k, GROUP * DOUBLE);
  }

  function reflect(): void {
    pushSum(top, j).load(0).set(head);
    code.get(head).get(head).op(Op.multiply).get(squares).op(Op.add).op(Op.sqrt).set(length);
    code.get(head).double(0).op(Op.less);
    code.when(() => code.get(length).op(Op.negate).set(length));
    code.get(head).get(length).op(Op.add).set(head);
    pushSum(top, j).get(length).op(Op.negate).store(0);
    code.get(j).set(k).increase(k, DOUBLE);
    code.repeat(k, () => code.get(columns), reflectGroup);
  }

  function foldColumn(): void {
    code.double(0).set(squares);
    forEachRow(() => code.get(entry).get(entry).op(Op.multiply).get(squares).op(Op.add).set(squares));
    code.get(squares).double(0).op(Op.notEqual).when(reflect);
    code.increase(j, DOUBLE).advance(top, width);
  }

  return code.repeat(j, () => code.get(columns), foldColumn);
}
