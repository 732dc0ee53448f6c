export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** A square matrix, row by row, times a vector. */
export const multiply = (matrix: Float64Array, vector: Float64Array): Float64Array =>
  vector.map((_, i) => dot(vector, matrix.subarray(i * vector.length)));

/** into += factor * from */
export function addScaled(into: Float64Array, factor: number, from: Float64Array): void {
  for (let i = 0; i < into.length; i++) into[i] += factor * from[i];
}

export const sumOf = (values: Iterable<number>): number => [...values].reduce((sum, value) => sum + value, 0);

/** The symmetric matrix sum(v v'), row by row. */
export function sumOfOuterProducts(vectors: readonly Float64Array[], size: number): Float64Array {
  const sum = new Float64Array(size * size);
  for (const vector of vectors) {
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) sum[i * size + j] += vector[i] * vector[j];
  }
  return sum;
}

const SQUARINGS = 6;

/** The size of the largest eigenvalue, from a little above: the limit of |A^k|^(1/k). */
export function spectralRadius(rows: readonly (readonly number[])[]): number {
  let matrix = rows;
  let logarithm = 0;
  for (let k = 0; k <= SQUARINGS; k++) {
    const size = Math.sqrt(sumOf(matrix.flat().map((entry) => entry ** 2)));
    if (size === 0) return 0;
    logarithm += Math.log(size) / 2 ** k;
    if (k === SQUARINGS) break;
    const scaled = matrix.map((row) => row.map((entry) => entry / size));
    matrix = scaled.map((row) => row.map((_, j) => sumOf(row.map((entry, i) => entry * scaled[i][j]))));
  }
  return Math.exp(logarithm);
}
