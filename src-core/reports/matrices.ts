/** Matrices in the forms that exported files need. */
import type { MatMatrix } from '../data/formats/mat/write.ts';

export const rowsOf = (square: Float64Array, size: number): number[][] =>
  Array.from({ length: size }, (_, i) => [...square.subarray(i * size, (i + 1) * size)]);

export const asMatrix = (rows: readonly (readonly number[])[], columns = rows[0]?.length ?? 0): MatMatrix => ({
  rows: rows.length,
  columns,
  values: rows.flat(),
});

export const asColumn = (values: readonly (number | null)[]): MatMatrix =>
  asMatrix(
    values.map((value) => [value ?? NaN]),
    1,
  );

/** One line for each key. NaN becomes null. */
export function jsonText(record: object): string {
  const lines = Object.entries(record).map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  return `{\n${lines.join(',\n')}\n}\n`;
}
