/** f(t) = sum(a[k] f(t - 1 - k)) + x(t), for each column of a run of rows. The width is one that `rowWidth` gave. */
import { rowCells, runOnRows } from '../linalg/row-engine.ts';
import { addScaled } from '../linalg/vectors.ts';
import { Code, DOUBLE, Op, PAIR, Type } from '../wasm/assembler.ts';

/** The filter has died away when a block adds this little to its energy. */
const NEGLIGIBLE_TAIL = 1e-6;

export class RowFilter {
  /** Whether the last rows still added much to any column's energy. */
  isRinging = false;
  private readonly oldestFirst: Float64Array;
  private readonly width: number;
  private readonly recent: Float64Array;
  private readonly energies: Float64Array;

  constructor(coefficients: readonly number[], width: number) {
    this.oldestFirst = new Float64Array(coefficients).reverse();
    this.width = width;
    this.recent = new Float64Array(coefficients.length * width);
    this.energies = new Float64Array(width);
  }

  apply(rows: Float64Array): void {
    const { oldestFirst, width, recent, energies } = this;
    const order = oldestFirst.length;
    if (order === 0 || rows.length === 0) return;
    const first = order + width + recent.length;
    const end = first + rows.length;
    const cells = rowCells(end);
    cells.set(oldestFirst);
    const added = cells.subarray(order, order + width).fill(0);
    cells.set(recent, first - recent.length);
    cells.set(rows, first);
    runOnRows(filterCode, order, width, recent.length, first, end);
    rows.set(cells.subarray(first, end));
    recent.set(cells.subarray(end - recent.length, end));
    addScaled(energies, 1, added);
    this.isRinging = added.some((energy, column) => energy > NEGLIGIBLE_TAIL * energies[column]);
  }

  reset(): void {
    this.recent.fill(0);
    this.energies.fill(0);
  }
}

/** The coefficients lie at 0. Then come the sums of squares, the earlier rows, and the new. Four columns go at a time. */
function filterCode(): Code {
  const code = new Code(Array.from({ length: 5 }, () => Type.i32));
  const [order, width, reach, at, end] = [0, 1, 2, 3, 4];
  const [column, coefficient, earlier, energy] = Array.from({ length: 4 }, () => code.local(Type.i32));
  const sums = [0, PAIR].map((offset) => ({ offset, sum: code.local(Type.v128) }));

  function addTerm(): void {
    for (const { offset, sum } of sums)
      code.get(coefficient).loadSplat(0).get(earlier).loadPair(offset).product().get(sum).addProduct().set(sum);
    code.increase(coefficient, DOUBLE).advance(earlier, width);
  }

  function filterFour(): void {
    for (const { offset, sum } of sums) code.get(at).loadPair(offset).set(sum);
    code.integer(0).set(coefficient).get(at).get(reach).op(Op.i32Subtract).set(earlier);
    code.repeat(coefficient, () => code.get(order), addTerm);
    code.get(order).get(column).op(Op.i32Add).set(energy);
    for (const { offset, sum } of sums) {
      code.get(at).get(sum).storePair(offset);
      code.get(energy).get(sum).get(sum).product().get(energy).loadPair(offset).addProduct().storePair(offset);
    }
    code.increase(at, 2 * PAIR).increase(column, 2 * PAIR);
  }

  function filterRow(): void {
    code.integer(0).set(column);
    code.repeat(column, () => code.get(width), filterFour);
  }

  return code.repeat(at, () => code.get(end), filterRow);
}
