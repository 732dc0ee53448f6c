/** inverse(s - A) = (conj(s) - A) inverse(A A - 2 Re(s) A + |s|^2), which needs no complex elimination. */
import type { Complex } from '../../linalg/complex.ts';
import { matrixProduct } from '../../linalg/exponential.ts';
import { solveInPlace } from '../../linalg/lu.ts';

/** Returns a function that writes inverse(s - A) into a complex matrix, by rows. */
export function resolventOf(dynamics: Float64Array): (s: Complex, into: Float64Array) => void {
  const [squared, n] = [matrixProduct(dynamics, dynamics), Math.round(Math.sqrt(dynamics.length))];
  const matrix = new Float64Array(n * n);
  return ([re, im], into) => {
    for (let at = 0; at < n * n; at++) {
      matrix[at] = squared[at] - 2 * re * dynamics[at];
      into[2 * at] = -dynamics[at];
      into[2 * at + 1] = 0;
    }
    for (let at = 0; at < n * n; at += n + 1) {
      matrix[at] += re * re + im * im;
      into[2 * at] += re;
      into[2 * at + 1] = -im;
    }
    solveInPlace(matrix, n, into, 2 * n);
  };
}
