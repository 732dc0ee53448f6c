/**
 * All that least squares needs of any number of rows A, as the upper triangle of a square: either the `products`
 * A'A, which are quick to sum, or the `triangle` R of A = QR, which keeps twice the digits.
 */
import { cholesky } from './cholesky.ts';
import { Factorization } from './factorization.ts';
import { foldRows } from './fold-rows.ts';
import { pivotedQr } from './qr.ts';
import { addOuterProducts } from './row-products.ts';

export type SummaryForm = 'products' | 'triangle';

export interface RowSummary {
  readonly values: Float64Array;
  /** From one row of the square to the next. */
  readonly stride: number;
}

export const emptySummary = (stride: number): RowSummary => ({ values: new Float64Array(stride * stride), stride });

/** The rows have the summary's stride, which `rowWidth` gave. */
export function addRows(form: SummaryForm, { values, stride }: RowSummary, rows: Float64Array, count: number): void {
  if (form === 'products') addOuterProducts(values, rows, count, stride);
  else foldRows(values, rows, count, stride, stride);
}

/** Adds another summary's rows, with their squares times `weight`. Its columns go to `places`, which must rise. */
export function addSummary(
  form: SummaryForm,
  into: RowSummary,
  { values, stride }: RowSummary,
  places: readonly number[],
  weight = 1,
): void {
  const isProducts = form === 'products';
  const target = isProducts ? into.values : new Float64Array(places.length * into.stride);
  const factor = isProducts ? weight : Math.sqrt(weight);
  for (let i = 0; i < places.length; i++) {
    const row = (isProducts ? places[i] : i) * into.stride;
    for (let j = i; j < places.length; j++) target[row + places[j]] += factor * values[i * stride + j];
  }
  if (!isProducts) foldRows(into.values, target, places.length, into.stride, into.stride);
}

/** Adds one row that has a value at each of `places`, which must rise. */
export function addRow(form: SummaryForm, into: RowSummary, row: ArrayLike<number>, places: readonly number[]): void {
  const entry = (i: number, j: number) => (form === 'products' ? row[i] * row[j] : i === 0 ? row[j] : 0);
  const own = emptySummary(places.length);
  places.forEach((_, i) => places.forEach((_, j) => (own.values[i * places.length + j] = entry(i, j))));
  addSummary(form, into, own, places);
}

/** The first `size` rows and columns of products, with the lower triangle filled in. */
export function symmetricPart({ values, stride }: RowSummary, size: number): Float64Array {
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) matrix[j * size + i] = matrix[i * size + j] = values[i * stride + j];
  }
  return matrix;
}

/** Factors A'A for the first `size` columns. */
export function factorize(form: SummaryForm, summary: RowSummary, size: number): Factorization {
  if (form === 'products') return cholesky(symmetricPart(summary, size));
  const columns = Array.from({ length: size }, (_, j) =>
    Float64Array.from({ length: size }, (_, i) => summary.values[i * summary.stride + j]),
  );
  return pivotedQr(columns, [...columns.keys()], new Float64Array(size)).factorization;
}
