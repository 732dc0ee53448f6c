/**
 * Householder's QR factorization (Golub and Van Loan, Matrix Computations, 5.2 and 5.4). It works on the rows
 * themselves, and so keeps the digits that forming their products would lose.
 */
import { Factorization } from './factorization.ts';
import { addScaled, dot } from './vectors.ts';

/**
 * A column is dependent if the sine of its angle to those before it is below this. The sensitivities' own rounding
 * error is not much smaller.
 */
const SMALLEST_SINE = 1e-11;

/**
 * Factors the `columns` in `subset`, the most independent first, and uses them up. `rightSide` is reflected with
 * them, and returned as Q' rightSide.
 */
export function pivotedQr(
  columns: readonly Float64Array[],
  subset: readonly number[],
  rightSide: Float64Array,
): { factorization: Factorization; projected: Float64Array } {
  const size = columns.length;
  const lengthFrom = (i: number, row: number) => Math.sqrt(dot(columns[i].subarray(row), columns[i].subarray(row)));
  const scales = Float64Array.from(columns, (_, i) => lengthFrom(i, 0));
  const lower = new Float64Array(size * size);
  const independent: number[] = [];
  const remaining = [...subset];
  for (let rank = 0; remaining.length > 0; rank++) {
    const sines = remaining.map((i) => lengthFrom(i, rank) / scales[i] || 0);
    const largest = Math.max(...sines);
    if (!(largest > SMALLEST_SINE)) break;
    const [best] = remaining.splice(sines.indexOf(largest), 1);
    independent.push(best);
    const mirror = columns[best].subarray(rank);
    const length = largest * scales[best] * (mirror[0] < 0 ? -1 : 1);
    mirror[0] += length;
    const reflect = (part: Float64Array) => addScaled(part, -dot(mirror, part) / mirror[0] / length, mirror);
    reflect(rightSide.subarray(rank));
    lower[best * size + rank] = -length / scales[best];
    for (const i of remaining) {
      reflect(columns[i].subarray(rank));
      lower[i * size + rank] = columns[i][rank] / scales[i] || 0;
    }
  }
  const factorization = new Factorization({ scales, independent, dependent: remaining, lower });
  return { factorization, projected: rightSide.slice(0, independent.length) };
}
