import { csvCell } from '../../../base/csv.ts';
import type { SignalTable } from '../../recording.ts';
import { splitHeading } from './heading.ts';

export interface TextTable extends SignalTable {
  /** Only on request, since a program that reads the file may look its columns up by their bare names. */
  readonly hasUnitsInHeader?: boolean;
}

const PIECE_CHARACTERS = 1 << 16;

/** Joins the text of `count` rows into pieces of a size fit for writing. */
export function* inPieces(header: string, count: number, rowAt: (row: number) => string): Iterable<string> {
  let piece = header;
  for (let row = 0; row < count; row++) {
    piece += rowAt(row);
    if (piece.length < PIECE_CHARACTERS) continue;
    yield piece;
    piece = '';
  }
  if (piece) yield piece;
}

/** A unit that would be read back as a part of the name is left out. */
function headingOf(name: string, unit: string): string {
  const heading = `${name} [${unit}]`;
  return unit !== '' && splitHeading(heading).name === name ? heading : name;
}

/** Numbers are the shortest that read back exactly; a missing one is an empty cell. */
export function writeTextTable({ time, signals, hasUnitsInHeader }: TextTable, separator: string): Iterable<string> {
  const header = [{ name: 'time', unit: 's' }, ...signals]
    .map(({ name, unit }) => csvCell(hasUnitsInHeader ? headingOf(name, unit) : name))
    .join(separator);
  return inPieces(`${header}\n`, time.length, (sample) => {
    let row = String(time[sample]);
    for (const { values } of signals) row += Number.isFinite(values[sample]) ? separator + values[sample] : separator;
    return `${row}\n`;
  });
}
