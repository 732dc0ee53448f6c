/** Finds the columns' names and units among the lines above the data. */
import { hasLetter } from '../../../base/characters.ts';
import { keyOf } from '../../../base/names.ts';
import { isNoUnit } from '../../units.ts';
import { secondsPer } from '../options.ts';
import type { Reading } from '../reader.ts';
import { type Heading, timeRank } from '../time-column.ts';
import { unitFromName } from '../../unit-suffix.ts';
import { COMMENT_MARK, splitCells } from './cells.ts';
import { isKnownUnit, LONGEST_HEADING, namesTime, splitHeading } from './heading.ts';
import { kindOf, type Layout } from './layout.ts';
import type { Line } from './lines.ts';
import { isDate, isStamp } from './stamps.ts';

interface Row extends Line {
  readonly cells: readonly string[];
}

const BRACKETED = /^[[({<（［]\s*(.*?)\s*[\])}>）］]$/;

const QUALIFIER = /^(?:left|right|port|starboard|inboard|outboard|raw|filtered|measured|commanded|true|corrected)$/i;

/** No header stands further above its data than this. */
const MOST_HEADER_LINES = 100;

const withoutBrackets = (cell: string) => BRACKETED.exec(cell)?.[1] ?? cell;

/** One heading for each column; undefined if the table has no header. */
export function readHeadings(preamble: readonly Line[], layout: Layout, reading: Reading): Heading[] | undefined {
  const width = layout.holdsValues.length;
  const rows: Row[] = preamble
    .filter(({ text }) => hasLetter(text) || /[°%]/.test(text))
    .slice(-MOST_HEADER_LINES)
    .map((line) => ({
      ...line,
      cells: withRowNumbers(splitHeaderLine(line.text, layout), layout).map((cell) => cell.slice(0, LONGEST_HEADING)),
    }));
  const valueColumns = layout.holdsValues.filter(Boolean).length;
  const wordy = rows.filter(({ cells }) => cells.filter((cell) => kindOf(cell) === 'text').length > valueColumns / 2);
  const candidates = wordy.some((row) => !isUnitRow(row)) ? wordy.filter((row) => !isUnitRow(row)) : wordy.slice(0, 1);
  const lastValues = layout.holdsValues.lastIndexOf(true);
  const fits = ({ cells }: Row) => (layout.separator === ' ' ? cells.length === width : cells.length > lastValues);
  const names = likeliestNames(candidates.filter(fits), width);

  const misfit = rows.findLast(({ cells }) => cells.length > 1 && namesTime(cells)) ?? candidates.at(-1);
  if (!names && misfit && (namesTime(misfit.cells) || layout.separator !== ' ')) {
    const remedy = `correct it, or use ${reading.command(`skip=${misfit.number}`)} to go without names`;
    const commas = layout.separator === ',' && misfit.cells.length < width ? ' (a decimal comma needs quotes)' : '';
    reading.fail(
      `the header has ${misfit.cells.length} names, but the rows have ${width} cells${commas}; ${remedy}.`,
      misfit.number,
    );
  }
  if (!names) return undefined;
  reading.checkSize(0, names.cells.length - 1);

  const index = rows.indexOf(names);
  const units = [...rows.slice(index + 1), rows[index - 1]].find((row) => row && isUnitRowOf(row, names));
  const unitCells = units ? alignUnits(units, names, layout) : [];
  return headingsOf(names.cells, unitCells);
}

/** Other rows hold units, or repeat a group's name, or describe with blanks. Among equals, the last row wins. */
function likeliestNames(rows: readonly Row[], width: number): Row | undefined {
  const merits = ({ cells }: Row) => [
    Number(namesTime(cells)),
    Number(cells.filter((cell) => cell.length > 1 && isKnownUnit(cell)).length <= cells.length / 4),
    new Set(cells.slice(0, width)).size,
    Number(cells.length === width),
    -cells.filter((cell) => splitHeading(cell).name.includes(' ')).length,
  ];
  const ranked = rows.map((row) => ({ row, merits: merits(row) }));
  ranked.sort((a, b) => a.merits.map((merit, index) => merit - b.merits[index]).find(Boolean) ?? 0);
  return ranked.at(-1)?.row;
}

function splitHeaderLine(line: string, { separator, holdsValues, rows }: Layout): string[] {
  const width = holdsValues.length;
  const text = line.replace(COMMENT_MARK, '').replace(/^\s*(?:columns|names|fields|variables|units)\s*[:=]/i, '');
  const own = splitCells(text, separator);
  const words = splitCells(text, ' ');
  const isOwnRight = separator !== ' ' && own.length > 1 && (separator !== '\t' || own.length >= width);
  if (isOwnRight) return own;
  const listed = [splitCells(text, ','), splitCells(text, ';')].find(({ length }) => length === width);
  if (listed && width > 1) return listed;

  const withUnits = text.slice(0, LONGEST_HEADING * width).match(/[^\s([]+(?: ?(?:\([^()]*\)|\[[^[\]]*\]))?/g) ?? [];
  const ways = [withUnits, words, text.trim().split(/\t\s*|\s{2,}/)];
  const fitting = (/["']|^\s*[([]|\w[)\]]\S/.test(text) ? [words, ...ways] : ways).find(
    ({ length }) => length === width,
  );
  if (fitting) return fitting;

  // Between blanks, a date and a clock time are two cells under one name.
  const stamp = rows[0].findIndex((cell, column) => isDate(cell) && isStamp(rows[0][column + 1] ?? ''));
  const short = ways.find(({ length }) => length === width - 1);
  return separator === ' ' && stamp >= 0 && short ? short.toSpliced(stamp, 0, 'date') : own;
}

/** R and pandas number the rows in a first column that the header leaves out. The time must then rise in its new place. */
function withRowNumbers(cells: string[], { rows, holdsValues }: Layout): string[] {
  if (cells.length !== holdsValues.length - 1 || rows.length < 3 || !namesTime(cells)) return cells;
  const timeColumn = 1 + cells.findIndex((cell) => namesTime([cell]));
  const steps = (column: number) =>
    rows.slice(1).map((row, index) => Number(row[column]) - Number(rows[index][column]));
  return steps(0).every((step) => step === 1) && steps(timeColumn).every((step) => step > 0) ? ['', ...cells] : cells;
}

function isUnitRow({ cells }: Row): boolean {
  const filled = cells.filter(Boolean);
  const units = filled.filter((cell) => BRACKETED.test(cell) || isKnownUnit(cell) || isNoUnit(cell));
  return units.length > filled.length / 2 && !namesTime(cells);
}

/** Units that we do not know, such as volts, still make a unit row if the time's unit stands in it. */
function isUnitRowOf(row: Row, names: Row): boolean {
  const timeColumn = names.cells.findIndex((cell) => timeRank(splitHeading(cell)) < Infinity);
  const isAsWide = row.cells.length > names.cells.length / 2;
  if (isAsWide && secondsPer(withoutBrackets(row.cells[timeColumn] ?? '')) !== undefined) return true;
  const known = row.cells.filter((cell) => isKnownUnit(withoutBrackets(cell))).length;
  return isUnitRow(row) || (row.cells.length === names.cells.length && known > row.cells.length / 4);
}

/** Between blanks, a column with no unit leaves no cell, so each unit goes to the name that it stands nearest to. */
function alignUnits(units: Row, names: Row, { separator }: Layout): readonly string[] {
  if (separator !== ' ' || units.cells.length === names.cells.length) return units.cells;
  const centres = ({ text, cells }: Row) => {
    let end = 0;
    return cells.map((cell) => (end = text.indexOf(cell, end) + cell.length) - cell.length / 2);
  };
  const nameCentres = centres(names);
  const aligned = names.cells.map(() => '');
  for (const [index, centre] of centres(units).entries()) {
    const distances = nameCentres.map((each) => Math.abs(each - centre));
    aligned[distances.indexOf(Math.min(...distances))] = units.cells[index];
  }
  return aligned;
}

function headingsOf(names: readonly string[], units: readonly string[]): Heading[] {
  const split = names.map(splitHeading);
  const uses = new Map<string, number>();
  for (const { name } of split) uses.set(keyOf(name), (uses.get(keyOf(name)) ?? 0) + 1);
  return split.map((heading, column) => {
    // The brackets of "alpha (left)" and "alpha (right)" hold no units, and nor does an unknown word over a row of units.
    const inRow = withoutBrackets(units[column] ?? '');
    const isAlone = uses.get(keyOf(heading.name)) === 1;
    const isQualifier =
      !isKnownUnit(heading.unit) &&
      (!isAlone || QUALIFIER.test(heading.unit) || (isKnownUnit(inRow) && heading.unit !== ''));
    const { name, unit } = isQualifier ? { name: names[column], unit: '' } : heading;
    const stated = isKnownUnit(inRow) ? inRow : unit || inRow;
    return {
      name,
      unit: isNoUnit(stated) ? unitFromName(name) : stated,
      ...(isQualifier && isAlone && { alias: heading.name }),
    };
  });
}
