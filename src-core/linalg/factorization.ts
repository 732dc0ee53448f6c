/**
 * Cholesky factorization of a symmetric matrix that may be singular. The matrix is first scaled to a unit diagonal,
 * so that units do not matter, and the largest remaining pivot is taken at each step. What is left when no pivot
 * stands above rounding error is *dependent*: a combination of the rest, which the data cannot tell from them.
 */

/** The squared sine of the angle between a column of sensitivities and all those before it. */
const SMALLEST_PIVOT = 2e-13;

export const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
};

export const multiply = (matrix: Float64Array, vector: Float64Array): Float64Array =>
  vector.map((_, i) => dot(vector, matrix.subarray(i * vector.length)));

export class Factorization {
  readonly independent: number[] = [];
  readonly dependent: number[];
  /** The square roots of the diagonal. */
  readonly scales: Float64Array;
  private readonly size: number;
  /** Row i of the lower factor, with its columns in the order of `independent`. */
  private readonly lower: Float64Array;

  /** Uses only the rows and columns in `subset`, and adds `damping` to the diagonal. */
  constructor(matrix: Float64Array, subset: readonly number[], damping?: Float64Array) {
    const size = (this.size = Math.round(Math.sqrt(matrix.length)));
    const lower = (this.lower = new Float64Array(size * size));
    const scales = (this.scales = new Float64Array(size).map((_, i) =>
      Math.sqrt(matrix[i * size + i] + (damping?.[i] ?? 0)),
    ));
    const pivots = scales.map((scale) => (scale > 0 ? 1 : 0));
    const remaining = (this.dependent = [...subset]);
    for (let rank = 0; remaining.length > 0; rank++) {
      const best = remaining.reduce((a, b) => (pivots[b] > pivots[a] ? b : a));
      if (!(pivots[best] > SMALLEST_PIVOT)) break;
      remaining.splice(remaining.indexOf(best), 1);
      this.independent.push(best);
      const root = (lower[best * size + rank] = Math.sqrt(pivots[best]));
      for (const i of remaining) {
        if (scales[i] === 0) continue;
        let entry = matrix[i * size + best] / scales[i] / scales[best];
        for (let k = 0; k < rank; k++) entry -= lower[i * size + k] * lower[best * size + k];
        lower[i * size + rank] = entry / root;
        pivots[i] -= (entry / root) ** 2;
      }
    }
  }

  /** The solution that is zero wherever a column is dependent or outside the subset. */
  solve(rightSide: ArrayLike<number>): Float64Array {
    const { independent, lower, scales, size } = this;
    const work = new Float64Array(independent.length);
    for (let k = 0; k < work.length; k++) {
      const row = independent[k] * size;
      let sum = rightSide[independent[k]] / scales[independent[k]];
      for (let j = 0; j < k; j++) sum -= lower[row + j] * work[j];
      work[k] = sum / lower[row + k];
    }
    const solution = new Float64Array(size);
    for (let k = work.length - 1; k >= 0; k--) {
      const row = independent[k] * size;
      const value = work[k] / lower[row + k];
      for (let j = 0; j < k; j++) work[j] -= lower[row + j] * value;
      solution[independent[k]] = value / scales[independent[k]];
    }
    return solution;
  }

  /** A generalized inverse. It is the true one in the rows and columns that no dependency touches. */
  inverse(): Float64Array {
    const { size } = this;
    const inverse = new Float64Array(size * size);
    const unit = new Float64Array(size);
    for (const i of this.independent) {
      unit[i] = 1;
      inverse.set(this.solve(unit), i * size);
      unit[i] = 0;
    }
    return inverse;
  }
}
