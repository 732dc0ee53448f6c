import { EigenvalueDecomposition } from 'ml-matrix';

export interface Root {
  readonly real: number;
  readonly imaginary: number;
}

export function rootsOf(matrix: number[][]): Root[] {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues.map((real, i) => ({ real, imaginary: imaginaryEigenvalues[i] }));
}
