/**
 * The least-squares problem at one point: with weighted sensitivities S and residuals r, a step d lowers the merit by
 * 2 descent' d - d' H d, where descent = S'r and H = S'S.
 */
import { cholesky } from '../linalg/cholesky.ts';
import { Factorization } from '../linalg/factorization.ts';
import { pivotedQr } from '../linalg/qr.ts';
import { type RowSummary, type SummaryForm, symmetricPart } from '../linalg/row-summary.ts';
import { addScaled, dot, multiply } from '../linalg/vectors.ts';

export interface LinearSystem {
  readonly form: SummaryForm;
  readonly descent: Float64Array;
  /** The diagonal of H. */
  readonly diagonal: Float64Array;
  /** The factors of H, which also give the covariance and show what is not determined. */
  readonly factorization: Factorization;
  /** step' H step */
  curvatureAlong(step: Float64Array): number;
  /** The best further step of the `free` unknowns after `taken`, with `damping` added to the diagonal of H. */
  solve(free: readonly number[], taken: Float64Array, damping?: Float64Array): Float64Array;
  /** The system after a step, if the sensitivities still hold there. */
  movedBy(step: Float64Array): LinearSystem;
  /** The system in which these unknowns have no effect, as though they were fixed. */
  holding(held: readonly number[]): LinearSystem;
}

/** Below this sine between columns, the normal equations keep fewer than seven digits. */
const ILL_CONDITIONED = 3e-5;

export const isIllConditioned = ({ factorization }: LinearSystem): boolean =>
  factorization.smallestSine < ILL_CONDITIONED;

/** From a summary of the rows [S r]. `extraDescent` is a part of the gradient that no row gives. */
export function linearSystem(form: SummaryForm, summary: RowSummary, extraDescent: Float64Array): LinearSystem {
  const size = extraDescent.length;
  const columnOf = (j: number) => extraDescent.map((_, i) => summary.values[i * summary.stride + j]);
  if (form === 'triangle')
    return new TriangularSystem(
      Array.from(extraDescent, (_, j) => columnOf(j)),
      columnOf(size),
      extraDescent,
    );
  return new NormalEquations(
    symmetricPart(summary, size),
    columnOf(size).map((part, i) => part + extraDescent[i]),
  );
}

class NormalEquations implements LinearSystem {
  readonly form = 'products';
  readonly descent: Float64Array;
  readonly diagonal: Float64Array;
  private readonly matrix: Float64Array;
  private factors: Factorization | undefined;

  constructor(matrix: Float64Array, descent: Float64Array, factors?: Factorization) {
    this.matrix = matrix;
    this.descent = descent;
    this.factors = factors;
    this.diagonal = descent.map((_, i) => matrix[i * descent.length + i]);
  }

  get factorization(): Factorization {
    return (this.factors ??= cholesky(this.matrix));
  }

  curvatureAlong(step: Float64Array): number {
    return dot(step, multiply(this.matrix, step));
  }

  solve(free: readonly number[], taken: Float64Array, damping?: Float64Array): Float64Array {
    const factors = damping || free.length < taken.length ? cholesky(this.matrix, free, damping) : this.factorization;
    return factors.solve(this.descentAfter(taken).map((part, i) => part - (damping?.[i] ?? 0) * taken[i]));
  }

  movedBy(step: Float64Array): LinearSystem {
    return new NormalEquations(this.matrix, this.descentAfter(step), this.factors);
  }

  holding(held: readonly number[]): LinearSystem {
    const size = this.descent.length;
    const matrix = this.matrix.map((entry, k) =>
      held.includes(k % size) || held.includes(Math.floor(k / size)) ? 0 : entry,
    );
    return new NormalEquations(
      matrix,
      this.descent.map((part, i) => (held.includes(i) ? 0 : part)),
    );
  }

  private descentAfter(step: Float64Array): Float64Array {
    return multiply(this.matrix, step).map((bend, i) => this.descent[i] - bend);
  }
}

/** S = QR, kept as the columns of R and as Q'r. */
class TriangularSystem implements LinearSystem {
  readonly form = 'triangle';
  readonly descent: Float64Array;
  readonly diagonal: Float64Array;
  private readonly columns: readonly Float64Array[];
  private readonly projected: Float64Array;
  private readonly extraDescent: Float64Array;
  private factors: Factorization | undefined;

  constructor(columns: readonly Float64Array[], projected: Float64Array, extraDescent: Float64Array) {
    this.columns = columns;
    this.projected = projected;
    this.extraDescent = extraDescent;
    this.descent = extraDescent.map((extra, i) => extra + dot(columns[i], projected));
    this.diagonal = Float64Array.from(columns, (column) => dot(column, column));
  }

  get factorization(): Factorization {
    const { columns, projected } = this;
    return (this.factors ??= pivotedQr(
      columns.map((column) => column.slice()),
      [...columns.keys()],
      projected.slice(),
    ).factorization);
  }

  curvatureAlong(step: Float64Array): number {
    const image = this.imageOf(step);
    return dot(image, image);
  }

  solve(free: readonly number[], taken: Float64Array, damping?: Float64Array): Float64Array {
    // Damping is one more row for each unknown.
    const roots = damping?.map(Math.sqrt) ?? new Float64Array();
    const stacked = (upper: Float64Array, lower: Float64Array) => Float64Array.of(...upper, ...lower);
    const { factorization, projected } = pivotedQr(
      this.columns.map((column, j) =>
        stacked(
          column,
          roots.map((root, i) => (i === j ? root : 0)),
        ),
      ),
      free,
      stacked(
        this.residualAfter(taken),
        roots.map((root, i) => -root * taken[i]),
      ),
    );
    addScaled(projected, 1, factorization.forward(this.extraDescent));
    return factorization.backward(projected);
  }

  movedBy(step: Float64Array): LinearSystem {
    return new TriangularSystem(this.columns, this.residualAfter(step), this.extraDescent);
  }

  holding(held: readonly number[]): LinearSystem {
    const columns = this.columns.map((column, j) => (held.includes(j) ? new Float64Array(column.length) : column));
    return new TriangularSystem(
      columns,
      this.projected,
      this.extraDescent.map((part, i) => (held.includes(i) ? 0 : part)),
    );
  }

  private imageOf(step: Float64Array): Float64Array {
    const image = new Float64Array(step.length);
    this.columns.forEach((column, j) => addScaled(image, step[j], column));
    return image;
  }

  private residualAfter(step: Float64Array): Float64Array {
    return this.imageOf(step).map((part, i) => this.projected[i] - part);
  }
}
