/** Matrix algebra on nodes. Zeros cost nothing, so a sparse model gives a sparse filter. */
import type { Graph, Node } from './graph.ts';

export type Vector = readonly Node[];
export type Matrix = readonly Vector[];

export class Algebra {
  readonly graph: Graph;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  sum(...terms: Node[]): Node {
    return terms.reduce((total, term) => this.graph.apply('+', total, term), this.graph.zero);
  }

  times(...factors: (Node | number)[]): Node {
    const { graph } = this;
    return factors.reduce<Node>(
      (total, factor) => graph.apply('*', total, typeof factor === 'number' ? graph.constant(factor) : factor),
      graph.one,
    );
  }

  dot(a: Vector, b: Vector): Node {
    const { zero } = this.graph;
    let total = zero;
    for (let i = 0; i < a.length; i++) {
      if (a[i] === zero || b[i] === zero) continue;
      this.graph.countVisits(1);
      total = this.sum(total, this.times(a[i], b[i]));
    }
    return total;
  }

  /** Each entry is kept. */
  matrix(size: number, entry: (i: number, j: number) => Node): Matrix {
    return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => this.graph.keep(entry(i, j))));
  }

  /** Both halves are the same nodes, so rounding cannot part them. */
  symmetric(size: number, upperEntry: (i: number, j: number) => Node): Matrix {
    const rows: Node[][] = [];
    for (let i = 0; i < size; i++)
      rows.push(Array.from({ length: size }, (_, j) => (j < i ? rows[j][i] : this.graph.keep(upperEntry(i, j)))));
    return rows;
  }

  product(a: Matrix, b: Matrix): Matrix {
    return this.matrix(a.length, (i, j) => this.dot(a[i], columnOf(b, j)));
  }

  /** outer inner outer' + added */
  sandwich(outer: Matrix, inner: Matrix, added: Matrix): Matrix {
    const half = this.product(outer, inner);
    return this.symmetric(outer.length, (i, j) => this.sum(this.dot(half[i], outer[j]), added[i][j]));
  }

  /** exp(factor A), by the first terms of its series. */
  exponential(a: Matrix, factor: Node, order: number): Matrix {
    const identity = (i: number, j: number) => (i === j ? this.graph.one : this.graph.zero);
    let series = this.matrix(a.length, identity);
    for (let k = order; k >= 1; k--) {
      const before = series;
      series = this.matrix(a.length, (i, j) =>
        this.sum(identity(i, j), this.times(factor, 1 / k, this.dot(a[i], columnOf(before, j)))),
      );
    }
    return series;
  }
}

const columnOf = (matrix: Matrix, j: number): Vector => matrix.map((row) => row[j]);
