import { EigenvalueDecomposition } from 'ml-matrix';

export interface Eigenvalue {
  readonly real: number;
  readonly imaginary: number;
}

export function eigenvaluesOf(matrix: number[][]): Eigenvalue[] {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues.map((real, i) => ({ real, imaginary: imaginaryEigenvalues[i] }));
}
