/**
 * Most tables hold nothing but numbers that JSON could hold too. The runtime's own parser reads those at full speed
 * from the first row on, where our code would need thousands of rows to be optimized.
 */
import type { Separator } from './cells.ts';

/** Undefined unless every line is `width` finite numbers with decimal points. */
export function readPlainRows(lines: readonly string[], separator: Separator, width: number): number[][] | undefined {
  const text = (separator === ' ' ? lines.map((line) => line.trim().replace(/[ \t]+/g, ' ')) : lines).join('\n');
  if (new RegExp(`[^-+.0-9eE \n${separator}]`).test(text)) return undefined;
  const isSound = (row: number[]) => row.length === width && !row.includes(Infinity) && !row.includes(-Infinity);
  try {
    const listed = separator === ',' ? text : text.replaceAll(separator, ',');
    const rows = JSON.parse(`[[${listed.replaceAll('\n', '],[')}]]`) as number[][];
    return rows.every(isSound) ? rows : undefined;
  } catch {
    return undefined;
  }
}
