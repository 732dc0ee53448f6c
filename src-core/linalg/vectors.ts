export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** A square matrix, row by row, times a vector. */
export function multiply(matrix: Float64Array, vector: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (let i = 0; i < vector.length; i++) {
    let sum = 0;
    for (let j = 0; j < vector.length; j++) sum += vector[j] * matrix[i * vector.length + j];
    product[i] = sum;
  }
  return product;
}

/** into += factor * from */
export function addScaled(into: Float64Array, factor: number, from: Float64Array): void {
  for (let i = 0; i < into.length; i++) into[i] += factor * from[i];
}

export function sumOf(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

/** The symmetric matrix sum(v v'), row by row. */
export function sumOfOuterProducts(vectors: readonly Float64Array[], size: number): Float64Array {
  const sum = new Float64Array(size * size);
  for (const vector of vectors) {
    for (let i = 0; i < size; i++) for (let j = i; j < size; j++) sum[i * size + j] += vector[i] * vector[j];
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) sum[i * size + j] = sum[j * size + i];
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
