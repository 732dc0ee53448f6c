/**
 * exp(M) - I, and its derivatives along given directions, by Taylor's series with scaling and squaring.
 * Leaving out I keeps the digits of a short step. Matrices are square, and stored by rows.
 */
import { addScaled, sumOf } from './vectors.ts';

export function matrixProduct(a: Float64Array, b: Float64Array): Float64Array {
  const size = Math.round(Math.sqrt(a.length));
  const result = new Float64Array(a.length);
  for (let i = 0; i < size; i++)
    for (let k = 0; k < size; k++) {
      const factor = a[i * size + k];
      for (let j = 0; factor !== 0 && j < size; j++) result[i * size + j] += factor * b[k * size + j];
    }
  return result;
}

export interface MatrixWithSlopes {
  readonly value: Float64Array;
  readonly slopes: readonly Float64Array[];
}

const scaled = ({ value, slopes }: MatrixWithSlopes, factor: number): MatrixWithSlopes => ({
  value: value.map((entry) => factor * entry),
  slopes: slopes.map((slope) => slope.map((entry) => factor * entry)),
});

/** `factor` times a, plus a b. */
function plusProduct(factor: number, a: MatrixWithSlopes, b: MatrixWithSlopes): MatrixWithSlopes {
  const result = scaled(a, factor);
  addScaled(result.value, 1, matrixProduct(a.value, b.value));
  result.slopes.forEach((slope, k) => {
    addScaled(slope, 1, matrixProduct(a.slopes[k], b.value));
    addScaled(slope, 1, matrixProduct(a.value, b.slopes[k]));
  });
  return result;
}

/** The matrix is halved until its norm is this small, where this many terms of the series are exact to rounding. */
const [TERMS, LARGEST_NORM] = [10, 0.1];
const MOST_HALVINGS = 100;

/** Gives exp(matrix * time) - I, with its derivatives. */
export function exponentialLessOne(matrix: MatrixWithSlopes, time: number): MatrixWithSlopes {
  const norm = time * sumOf(matrix.value.map(Math.abs));
  const halvings = Math.min(Math.max(Math.ceil(Math.log2(norm / LARGEST_NORM)), 0), MOST_HALVINGS);
  const step = time / 2 ** halvings;
  let sum = scaled(matrix, step / TERMS);
  for (let term = TERMS - 1; term > 0; term--) sum = plusProduct(1, scaled(matrix, step / term), sum);
  for (let k = 0; k < halvings; k++) sum = plusProduct(2, sum, sum);
  return sum;
}
