/** A list of fixed-width fields that runs over several lines. Columns count from 0. */
export interface FieldLayout {
  readonly width: number;
  readonly firstLine: { readonly start: number; readonly count: number };
  readonly otherLines: { readonly start: number; readonly count: number };
}

const fields = (width: number, first: [number, number], other: [number, number]): FieldLayout => ({
  width,
  firstLine: { start: first[0], count: first[1] },
  otherLines: { start: other[0], count: other[1] },
});

export const UNIT_FIELDS = fields(16, [16, 4], [16, 4]);
export const ASC1 = { names: fields(16, [16, 4], [0, 5]), values: fields(20, [20, 3], [0, 4]), digits: 14 };
export const ASC2 = { names: fields(13, [13, 5], [0, 6]), values: fields(13, [13, 5], [0, 6]), digits: 7 };
/** F10.3 */
export const TIME_FIELD = { width: 10, decimals: 3 };

/** The line and column at which a field starts. */
export function placeOf({ width, firstLine, otherLines }: FieldLayout, field: number): { line: number; start: number } {
  if (field < firstLine.count) return { line: 0, start: firstLine.start + field * width };
  const later = field - firstLine.count;
  return {
    line: 1 + Math.floor(later / otherLines.count),
    start: otherLines.start + (later % otherLines.count) * width,
  };
}
