/**
 * H = D L L' D, for a symmetric matrix that may be singular. D scales H to a unit diagonal, so that units do not
 * matter, and L is triangular once its rows are in the order of their pivots. What is left when no pivot stands
 * above rounding error is *dependent*: a combination of the rest. `cholesky.ts` and `qr.ts` find the factors.
 */
import { sumOfOuterProducts } from './vectors.ts';

interface Factors {
  /** D: the square roots of the diagonal. */
  readonly scales: Float64Array;
  /** In the order of their pivots. */
  readonly independent: readonly number[];
  readonly dependent: readonly number[];
  /** L: `[row * size + k]`, where k counts along `independent`. */
  readonly lower: Float64Array;
}

export class Factorization implements Factors {
  readonly scales: Float64Array;
  readonly independent: readonly number[];
  readonly dependent: readonly number[];
  readonly lower: Float64Array;

  constructor(factors: Factors) {
    ({ scales: this.scales, independent: this.independent, dependent: this.dependent, lower: this.lower } = factors);
  }

  /** The sine of the smallest angle between a column and those before it. Columns of zeros do not count. */
  get smallestSine(): number {
    const { independent, dependent, lower, scales } = this;
    if (dependent.some((i) => scales[i] > 0)) return 0;
    return independent.reduce((least, i, k) => Math.min(least, Math.abs(lower[i * scales.length + k])), 1);
  }

  /** The solution that is zero wherever a column is dependent or was left out. */
  solve(rightSide: ArrayLike<number>): Float64Array {
    return this.backward(this.forward(rightSide));
  }

  /** Solves D L y = rightSide. */
  forward(rightSide: ArrayLike<number>): Float64Array {
    const { independent, lower, scales } = this;
    const work = new Float64Array(independent.length);
    for (let k = 0; k < work.length; k++) {
      const row = independent[k] * scales.length;
      let sum = rightSide[independent[k]] / scales[independent[k]];
      for (let j = 0; j < k; j++) sum -= lower[row + j] * work[j];
      work[k] = sum / lower[row + k];
    }
    return work;
  }

  /** Solves L' D x = work, and uses `work` up. */
  backward(work: Float64Array): Float64Array {
    const { independent, lower, scales } = this;
    const solution = new Float64Array(scales.length);
    for (let k = work.length - 1; k >= 0; k--) {
      const row = independent[k] * scales.length;
      const value = work[k] / lower[row + k];
      for (let j = 0; j < k; j++) work[j] -= lower[row + j] * value;
      solution[independent[k]] = value / scales[independent[k]];
    }
    return solution;
  }

  /** The multiples of the independent columns whose sum is this dependent one. */
  multiplesFor(dependent: number): Float64Array {
    const { independent, lower, scales } = this;
    return this.backward(
      Float64Array.from(independent, (_, k) => scales[dependent] * lower[dependent * scales.length + k]),
    );
  }

  /** Vectors u with H = sum(u u'). */
  roots(): Float64Array[] {
    const { independent, lower, scales } = this;
    return independent.map((_, k) => scales.map((scale, i) => scale * lower[i * scales.length + k]));
  }

  /** A generalized inverse. It is the true one in the rows and columns that no dependency touches. */
  inverse(): Float64Array {
    const roots = this.independent.map((_, k) => this.backward(new Float64Array(k + 1).fill(1, k)));
    return sumOfOuterProducts(roots, this.scales.length);
  }
}
