/**
 * Working memory with one operation, a matrix product with free strides, which also serves as filter and as lagged sum.
 * In JavaScript, each such loop would take longer to be optimized than a small fit takes in all.
 */
import { inWholeTiles, TILE } from '../../linalg/outer-products.ts';
import { PAGE } from '../../wasm/arena.ts';
import { assemble, Code, DOUBLE, Op, PAIR, Type } from '../../wasm/assembler.ts';

/** Enough for most fits. A page costs nothing until it is used. */
const SPARE_PAGES = 16;

/**
 * `to[i * width + j] += sum over k of factors[i * factorShift + k] * from[i * fromShift + k * fromStep + j]`.
 * `to`, `factors` and `from` are places in the cells. Each row i is finished before the next begins.
 */
export interface Product {
  readonly to: number;
  readonly rows: number;
  /** In whole tiles, as a kernel's rows are. */
  readonly width: number;
  readonly terms: number;
  readonly factors: number;
  readonly factorShift: number;
  readonly from: number;
  readonly fromShift: number;
  readonly fromStep: number;
}

interface Engine {
  readonly buffer: ArrayBuffer;
  readonly run: (...bytes: number[]) => void;
}

let shared: Engine | undefined;

/** All scratches share one memory, so each is good only until the next is made. */
export class Scratch<Part extends string> {
  /** Zero at first. */
  readonly cells: Float64Array;
  /** Where each part begins. */
  readonly at = {} as Record<Part, number>;
  private readonly run: Engine['run'];

  constructor(lengths: Record<Part, number>) {
    // The first tile is for `dot`.
    let end = TILE;
    for (const part in lengths) {
      this.at[part] = end;
      end += inWholeTiles(lengths[part]);
    }
    // A tile may be read from the last cell on.
    end += TILE;
    // To grow the memory would detach its buffer, after which the runtime checks every typed array more slowly.
    if (!shared || shared.buffer.byteLength < end * DOUBLE) shared = startEngine(2 * end * DOUBLE);
    this.cells = new Float64Array(shared.buffer, 0, end).fill(0);
    this.run = shared.run;
  }

  add({ to, rows, width, terms, factors, factorShift, from, fromShift, fromStep }: Product): void {
    if (rows <= 0 || width <= 0 || terms <= 0) return;
    this.run(to * DOUBLE, (to + rows * width) * DOUBLE, width * DOUBLE, terms * DOUBLE, factors * DOUBLE, factorShift * DOUBLE, from * DOUBLE, fromShift * DOUBLE, fromStep * DOUBLE); // prettier-ignore
  }

  dot(factors: number, from: number, terms: number): number {
    this.cells.fill(0, 0, TILE);
    this.add({ to: 0, rows: 1, width: TILE, terms, factors, factorShift: 0, from, fromShift: 0, fromStep: 1 });
    return this.cells[0];
  }
}

function startEngine(bytes: number): Engine {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) + SPARE_PAGES });
  const { exports } = new WebAssembly.Instance(assemble(new Map(), [productCode()]), { host: { memory } });
  return { buffer: memory.buffer, run: exports[0] as Engine['run'] };
}

function productCode(): Code {
  const code = new Code(Array.from({ length: 9 }, () => Type.i32));
  const [to, end, width, terms, factors, factorShift, from, fromShift, fromStep] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const [column, term, source] = Array.from({ length: 3 }, () => code.local(Type.i32));
  const [factor, ...sums] = Array.from({ length: 3 }, () => code.local(Type.v128));
  const pushSum = (a: number, b: number) => code.get(a).get(b).op(Op.i32Add);

  function addTerm(): void {
    pushSum(factors, term).loadSplat(0).set(factor);
    sums.forEach((sum, i) =>
      code
        .get(factor)
        .get(source)
        .loadPair(i * PAIR)
        .product()
        .get(sum)
        .addProduct()
        .set(sum),
    );
    code.advance(source, fromStep).increase(term, DOUBLE);
  }

  function addTile(): void {
    sums.forEach((sum, i) =>
      code
        .get(to)
        .loadPair(i * PAIR)
        .set(sum),
    );
    pushSum(from, column).set(source).integer(0).set(term);
    code.repeat(term, () => code.get(terms), addTerm);
    sums.forEach((sum, i) =>
      code
        .get(to)
        .get(sum)
        .storePair(i * PAIR),
    );
    code.increase(to, TILE * DOUBLE).increase(column, TILE * DOUBLE);
  }

  function addRow(): void {
    code
      .integer(0)
      .set(column)
      .repeat(column, () => code.get(width), addTile);
    code.advance(factors, factorShift).advance(from, fromShift);
  }

  return code.repeat(to, () => code.get(end), addRow);
}
