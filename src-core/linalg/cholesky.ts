/** Cholesky factorization with the largest remaining pivot at each step (Higham, Accuracy and Stability, 10.3). */
import { Factorization } from './factorization.ts';

/** The squared sine of the angle between a column and all those before it. Below this it is rounding error. */
const SMALLEST_PIVOT = 2e-13;

/** Uses only the rows and columns in `subset`, and adds `damping` to the diagonal. */
export function cholesky(matrix: Float64Array, subset?: readonly number[], damping?: Float64Array): Factorization {
  const size = Math.round(Math.sqrt(matrix.length));
  const lower = new Float64Array(size * size);
  const scales = new Float64Array(size).map((_, i) => Math.sqrt(matrix[i * size + i] + (damping?.[i] ?? 0)));
  const pivots = scales.map((scale) => (scale > 0 ? 1 : 0));
  const independent: number[] = [];
  const remaining = [...(subset ?? scales.keys())];
  for (let rank = 0; remaining.length > 0; rank++) {
    const best = remaining.reduce((a, b) => (pivots[b] > pivots[a] ? b : a));
    if (!(pivots[best] > SMALLEST_PIVOT)) break;
    remaining.splice(remaining.indexOf(best), 1);
    independent.push(best);
    const root = (lower[best * size + rank] = Math.sqrt(pivots[best]));
    for (const i of remaining) {
      if (!(scales[i] > 0)) continue;
      let entry = matrix[i * size + best] / scales[i] / scales[best];
      for (let k = 0; k < rank; k++) entry -= lower[i * size + k] * lower[best * size + k];
      lower[i * size + rank] = entry / root;
      pivots[i] -= (entry / root) ** 2;
    }
  }
  return new Factorization({ scales, independent, dependent: remaining, lower });
}
