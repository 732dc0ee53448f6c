/** Gaussian elimination with row pivoting, for small square matrices that need not be symmetric. */

/**
 * Solves `matrix` X = `sides` in place: `sides` has `size` rows of `width` values, and `matrix` is used up.
 * A singular matrix leaves values that are not finite.
 */
export function solveInPlace(matrix: Float64Array, size: number, sides: Float64Array, width: number): void {
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(matrix[i * size + k]) > Math.abs(matrix[best * size + k])) best = i;
    if (best !== k) {
      swapRows(matrix, size, k, best);
      swapRows(sides, width, k, best);
    }
    for (let i = k + 1; i < size; i++) {
      const factor = matrix[i * size + k] / matrix[k * size + k];
      if (factor === 0) continue;
      subtractRow(matrix, size, i, k, factor);
      subtractRow(sides, width, i, k, factor);
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let j = 0; j < width; j++) sides[k * width + j] /= matrix[k * size + k];
    for (let i = 0; i < k; i++) subtractRow(sides, width, i, k, matrix[i * size + k]);
  }
}

function swapRows(values: Float64Array, width: number, a: number, b: number): void {
  for (let j = 0; j < width; j++) {
    const kept = values[a * width + j];
    values[a * width + j] = values[b * width + j];
    values[b * width + j] = kept;
  }
}

function subtractRow(values: Float64Array, width: number, from: number, row: number, factor: number): void {
  for (let j = 0; j < width; j++) values[from * width + j] -= factor * values[row * width + j];
}
