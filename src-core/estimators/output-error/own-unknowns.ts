/**
 * One window's own unknowns, o, taken out of its normal equations, which leaves those of the shared ones, s (Schur's complement):
 *
 *   H = Hss - Hso G,   g = gs - Hso inverse(Hoo) go,   G = inverse(Hoo) Hos
 *
 * If the shared unknowns then move by d, the best own ones move by -G d.
 */
import { cholesky } from '../../linalg/cholesky.ts';
import type { RowSummary } from '../../linalg/row-summary.ts';
import { dot } from '../../linalg/vectors.ts';

/** Places among a kernel's free variables. */
export interface Columns {
  readonly shared: readonly number[];
  readonly own: readonly number[];
}

export interface Elimination {
  /** The step that takes the own unknowns to their best values, and how much it should lower the merit. */
  readonly step: Float64Array;
  readonly fall: number;
  /** For each shared unknown, its column of G. */
  readonly gains: readonly Float64Array[];
  /** The diagonal of inverse(Hoo); NaN for what is not determined. */
  readonly variances: Float64Array;
  /** Adds H and g to products that have a column for each shared unknown, and then the residual's. */
  addTo(total: RowSummary): void;
}

/** `products` has a column for each free variable, and then the residual's. `held` are own unknowns that rest on a limit. */
export function eliminate(
  { values, stride }: RowSummary,
  { shared, own }: Columns,
  held: readonly number[],
): Elimination {
  const at = (i: number, j: number) => values[Math.min(i, j) * stride + Math.max(i, j)];
  const size = own.length;
  const factors = cholesky(
    new Float64Array(size * size).map((_, k) => at(own[Math.floor(k / size)], own[k % size])),
    [...own.keys()].filter((k) => !held.includes(k)),
  );
  const columns = [...shared, stride - 1];
  const crossed = columns.map((column) => Float64Array.from(own, (i) => at(i, column)));
  const solved = crossed.map((column) => factors.solve(column));
  const inverse = factors.inverse();
  return {
    step: solved[shared.length],
    fall: dot(solved[shared.length], crossed[shared.length]),
    gains: solved.slice(0, -1),
    variances: Float64Array.from(own, (_, k) => inverse[k * (size + 1)] || NaN),
    addTo(total) {
      for (let i = 0; i < columns.length; i++)
        for (let j = i; j < columns.length; j++)
          total.values[i * total.stride + j] += at(columns[i], columns[j]) - dot(crossed[i], solved[j]);
    },
  };
}
