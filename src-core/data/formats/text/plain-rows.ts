/**
 * Most rows hold nothing but numbers that JSON could hold too. The runtime's own parser reads those at full speed from
 * the first row on, where our code would need thousands of rows to be optimized.
 */
import type { Separator } from './cells.ts';

/** Too short to overflow. */
const NUMBER = String.raw`-?(?:0|[1-9]\d{0,99})(?:\.\d+)?(?:[eE][+-]?\d\d?)?`;

/** The reader gives undefined for any other row, and for one that has not `width` cells. */
export function plainRowReader(separator: Separator, width: number): (row: string) => number[] | undefined {
  const between = separator === ' ' ? '[ \t]+' : ` *[${separator}] *`;
  const plain = new RegExp(`^ *${NUMBER}(?:${between}${NUMBER})* *$`);
  const separators = new RegExp(between, 'g');
  return (row) => {
    if (!plain.test(row)) return undefined;
    const values = JSON.parse(`[${separator === ',' ? row : row.trim().replace(separators, ',')}]`) as number[];
    return values.length === width ? values : undefined;
  };
}
