/** Plain text for the console. */

const LINE_WIDTH = 100;

/** Aligns rows of cells. A column is set to the right where `isRight` says so. */
export function alignColumns(
  rows: readonly (readonly string[])[],
  isRight: (column: number) => boolean = () => false,
): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const pad = (cell: string, column: number) =>
    isRight(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

export interface TextColumn<Item> {
  readonly heading: string;
  readonly cell: (item: Item, index: number) => string;
  readonly isNumber?: boolean;
}

/** A table with headings. A column that is `false`, or that has nothing in it, is left out. */
export function textTable<Item>(items: readonly Item[], columns: readonly (TextColumn<Item> | false)[]): string[] {
  const filled = columns
    .filter((column) => column !== false)
    .map((column) => ({ ...column, cells: [column.heading, ...items.map(column.cell)] }))
    .filter(({ cells }) => cells.some((cell, row) => row > 0 && cell !== ''));
  const rows = Array.from({ length: items.length + 1 }, (_, row) => filled.map(({ cells }) => cells[row]));
  return alignColumns(rows, (column) => filled[column].isNumber ?? false);
}

/** As many items to a line as fit. */
export function flow(items: readonly string[], indent = '', separator = '  '): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + separator.length + item.length <= LINE_WIDTH)
      lines[lines.length - 1] += separator + item;
    else lines.push(indent + item);
  }
  return lines;
}
