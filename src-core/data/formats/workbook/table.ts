/** Tells a sheet's table from the notes and scratch cells that stand beside it. */
import { runsOf } from '../../../signal/series.ts';
import { kindOf } from '../text/layout.ts';

interface Tally {
  values: number;
  /** Whether text stands above its first value. */
  isHeaded: boolean;
  /** From 0. */
  firstRow: number;
}

interface Table {
  /** One for each row of the sheet, all as wide, and with no margin. */
  readonly lines: string[];
  /** Whether this column of the sheet is part of it. */
  readonly has: (column: number) => boolean;
  /** The first cell of a column of numbers that was left out. */
  readonly stray: string | undefined;
}

/** So few numbers in a column are a note. */
const MOST_IN_NOTE = 1;

/**
 * Empty columns part a sheet into blocks. A block is of the table if one of its columns is at least half as full of
 * values as the fullest. So is any other column of values under a heading, such as a slow signal.
 */
export function tableIn(lines: readonly string[]): Table {
  const tallies = talliesOf(lines);
  const fullest = tallies.reduce((most, tally) => Math.max(most, tally?.values ?? 0), 0);
  const kept = new Set<number>();
  for (const { first, last } of runsOf({ first: 0, last: tallies.length - 1 }, (column) => !!tallies[column])) {
    const block = tallies.slice(first, last + 1).filter((tally) => tally !== undefined);
    const isFull = block.some(({ values }) => values >= fullest / 2);
    for (const [index, { values, isHeaded }] of block.entries())
      if (isFull || (isHeaded && values > MOST_IN_NOTE)) kept.add(first + index);
  }
  const [margin, end] = kept.size > 0 ? [Math.min(...kept), Math.max(...kept) + 1] : [0, 0];
  const stray = tallies.findIndex((tally, column) => tally && tally.values > MOST_IN_NOTE && !kept.has(column));
  const trimmed = (line: string) => {
    const cells = line.split('\t');
    return Array.from({ length: end - margin }, (_, i) => (kept.has(margin + i) ? (cells[margin + i] ?? '') : ''));
  };
  return {
    lines: lines.map((line) => line && trimmed(line).join('\t')),
    has: (column) => kept.has(column),
    stray: stray < 0 ? undefined : cellName(stray, tallies[stray]?.firstRow ?? 0),
  };
}

function talliesOf(lines: readonly string[]): (Tally | undefined)[] {
  const tallies: (Tally | undefined)[] = [];
  for (const [row, line] of lines.entries()) {
    for (const [column, cell] of line.split('\t').entries()) {
      if (cell === '') continue;
      const tally = (tallies[column] ??= { values: 0, isHeaded: false, firstRow: row });
      if (kindOf(cell) !== 'text') tally.values++;
      else if (tally.values === 0) tally.isHeaded = true;
    }
  }
  return tallies;
}

/** As in `D402`, from a column and a row that count from 0. */
export function cellName(column: number, row: number): string {
  let letters = '';
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26))
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  return `${letters}${row + 1}`;
}
