import { csvCell } from '../../../base/csv.ts';
import type { SignalTable } from '../../recording.ts';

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

/** Numbers are the shortest that read back exactly; a missing one is an empty cell. */
export function writeTextTable({ time, signals }: SignalTable, separator: string): Iterable<string> {
  const header = ['time', ...signals.map(({ name }) => csvCell(name))].join(separator);
  return inPieces(`${header}\n`, time.length, (sample) => {
    let row = String(time[sample]);
    for (const { values } of signals) row += Number.isFinite(values[sample]) ? separator + values[sample] : separator;
    return `${row}\n`;
  });
}
