/** Works out from the top of a file how its table is laid out: the separator, the columns, and where the data start. */
import type { Reading } from '../reader.ts';
import { COMMENT_MARK, SEPARATORS, type Separator, splitCells } from './cells.ts';
import { namesTime } from './heading.ts';
import type { Line } from './lines.ts';
import { DECIMAL_POINT, isMissingMark, isPlainNumber, readNumber } from './numbers.ts';
import { isDate, isStamp } from './stamps.ts';

export interface Layout {
  readonly separator: Separator;
  /** Which columns hold numbers or times. There is one entry for each cell of a usual row. */
  readonly holdsValues: readonly boolean[];
  /** The fewest cells that a sound row has. Some programs leave out the empty cells at the end. */
  readonly fewestCells: number;
  /** The index of the first line of data. */
  readonly start: number;
  /** Some rows of data, split. */
  readonly rows: readonly (readonly string[])[];
}

/**
 * The marks of a missing value with which a file of one column may begin. Its rows are joined by number, so they must
 * be kept. Any other mark there could be the column's unit.
 */
const NO_NUMBER = /^\s*(?:[+-]?(?:nan|inf|infinity)|#N\/A|#[A-Z/0]+[!?])\s*$/i;

const SAMPLE_ROWS = 24;
const SAMPLE_CHARACTERS = 1 << 19;
const HEADER_SEARCH_LINES = 100;
/** Each cell votes on whether its column holds values. */
const VOTES = { value: 1, missing: 0, text: -1 };

export function kindOf(cell: string): 'value' | 'missing' | 'text' {
  if (isPlainNumber(cell)) return 'value';
  if (isMissingMark(cell)) return 'missing';
  return readNumber(cell, DECIMAL_POINT) !== 'text' || isStamp(cell) || isDate(cell) ? 'value' : 'text';
}

const isValue = (cell: string | undefined) => cell !== undefined && kindOf(cell) === 'value';
const countOf = <Item>(items: readonly Item[], passes: (item: Item, index: number) => boolean) =>
  items.filter(passes).length;

function withoutRemark(cells: string[]): string[] {
  const remark = cells.findIndex((cell) => /^(?:#|\/\/)(?: |$)/.test(cell));
  return remark < 0 ? cells : cells.slice(0, remark);
}

function tally(numbers: readonly number[]): (number: number) => number {
  const uses = new Map<number, number>();
  for (const each of numbers) uses.set(each, (uses.get(each) ?? 0) + 1);
  return (number) => uses.get(number) ?? 0;
}

function mostCommon(numbers: readonly number[]): number {
  const uses = tally(numbers);
  return numbers.reduce((best, each) => (uses(each) >= uses(best) ? each : best));
}

export function detectLayout(lines: readonly Line[], reading: Reading): Layout {
  // The last lines are the likeliest to be data, however long the preamble.
  const last = lines
    .slice(-8 * SAMPLE_ROWS)
    .map(({ text }) => text)
    .filter((text) => /\d/.test(text) && !COMMENT_MARK.test(text))
    .slice(-SAMPLE_ROWS);
  const sample = last.slice(-Math.ceil(SAMPLE_CHARACTERS / Math.max(1, ...last.map(({ length }) => length))));
  const separator = chooseSeparator(lines, sample, reading);
  const split = sample.map((text) => withoutRemark(splitCells(text, separator)));
  const kinds = split.map((row) => row.map(kindOf));
  const valueCounts = kinds.map((row) => countOf(row, (kind) => kind === 'value'));
  const enough = Math.max(1, valueCounts.toSorted((a, b) => b - a)[valueCounts.length >> 2] / 2);
  const rows = split.filter((_, index) => valueCounts[index] >= enough);
  if (rows.length === 0) {
    reading.fail(
      `found no rows of numbers; check the export, or pass a long preamble with ${reading.command('skip=LINES')}.`,
    );
  }
  const width = mostCommon(rows.map((row) => row.length));
  reading.checkSize(0, width - 1);
  const rowKinds = kinds.filter((_, index) => valueCounts[index] >= enough);
  const holdsValues = Array.from(
    { length: width },
    (_, column) => rowKinds.reduce((votes, row) => votes + VOTES[row[column] ?? 'missing'], 0) > 0,
  );
  const sizes = rows.map((row) => row.length);
  const uses = tally(sizes);
  const usualSizes = separator === ' ' ? [] : sizes.filter((size) => uses(size) > 2);
  const fewestCells = Math.min(Math.max(1, holdsValues.lastIndexOf(true) + 1), ...usualSizes);
  return { separator, holdsValues, fewestCells, rows, start: findStart(lines, separator, holdsValues) };
}

/** The right separator leaves the fewest characters outside numbers and times. */
function chooseSeparator(lines: readonly Line[], sample: readonly string[], reading: Reading): Separator {
  const all = Object.values(SEPARATORS);
  const { separator: chosen } = reading.settings;
  if (chosen) return SEPARATORS[chosen];
  const declared = all.find((separator) => lines[0]?.text.replaceAll('"', '') === `sep=${separator}`);
  if (declared) return declared;

  const present = all.filter((each) => countOf(sample, (text) => text.trim().includes(each)) > sample.length / 2);
  if (present.length === 0) return all.find((each) => sample.at(-1)?.includes(each)) ?? ' ';
  const costOf = (separator: Separator) => {
    const rows = sample.map((text) => splitCells(text, separator)).filter((row) => row.some(isValue));
    const outside = rows
      .flat()
      .reduce((sum, cell) => sum + (kindOf(cell) === 'text' ? cell.replaceAll(' ', '').length : 0), 0);
    return rows.some((row) => row.length > 1) ? outside / rows.length : Infinity;
  };
  const costs = present.length > 1 ? present.map(costOf) : [0];
  const best = present[costs.indexOf(Math.min(...costs))];
  if (best === ' ') return present.find((each) => each !== ' ' && splitsHeaderAlike(lines, sample, each)) ?? best;
  return best === '\t' && areTabsPadding(lines, sample) ? ' ' : best;
}

/** Whether a header that names the time has as many cells as the rows. Blanks within the cells then separate nothing. */
function splitsHeaderAlike(lines: readonly Line[], sample: readonly string[], separator: Separator): boolean {
  const width = mostCommon(sample.map((text) => splitCells(text, separator).length));
  return lines
    .slice(0, HEADER_SEARCH_LINES)
    .map(({ text }) => splitCells(text.replace(COMMENT_MARK, ''), separator))
    .some((cells) => width > 1 && cells.length === width && namesTime(cells));
}

/** Whether two tabs in a row only line the columns up, and do not stand around an empty cell. */
function areTabsPadding(lines: readonly Line[], sample: readonly string[]): boolean {
  const rows = sample.filter((text) => splitCells(text, ' ').some(isValue));
  const [byTabs, byBlanks] = (['\t', ' '] as const).map(
    (each) => new Set(rows.map((text) => splitCells(text, each).length)),
  );
  const [width] = byBlanks;
  if (byBlanks.size > 1 || (byTabs.size === 1 && byTabs.has(width))) return false;
  const header = lines
    .slice(0, HEADER_SEARCH_LINES)
    .map(({ text }) => splitCells(text.replace(COMMENT_MARK, ''), '\t'))
    .find(namesTime);
  return header
    ? countOf(header, Boolean) === width && !(byTabs.size === 1 && byTabs.has(header.length))
    : byTabs.size > 1;
}

const ROWS_IN_A_RUN = 3;

/**
 * The data start after the last header-like line that comes before the first run of full rows. Where no header so far
 * has named the time, such a run may be a table of calibrations, and a later header that does name it counts.
 */
function findStart(lines: readonly Line[], separator: Separator, holdsValues: readonly boolean[]): number {
  const valueColumns = countOf(holdsValues, Boolean);
  let [start, run] = [-1, 0];
  let timeHeader: string | undefined;
  for (const [index, { text }] of lines.entries()) {
    if (run >= ROWS_IN_A_RUN && timeHeader) break;
    if (run >= ROWS_IN_A_RUN && !/time/i.test(text)) continue;
    const isComment = COMMENT_MARK.test(text);
    const cells = splitCells(text.replace(COMMENT_MARK, ''), separator);
    const kinds = cells.map(kindOf).filter((_, column) => holdsValues[column]);
    const [values, texts] = ['value', 'text'].map((wanted) => countOf(kinds, (kind) => kind === wanted));
    if (texts >= valueColumns / 2 && texts > values) {
      const isTimeHeader = text !== timeHeader && cells.length >= valueColumns && namesTime(cells);
      const mayBeHeader = !isComment && !timeHeader && run < ROWS_IN_A_RUN;
      if (start < 0 || mayBeHeader || (isTimeHeader && !(isComment && timeHeader))) [start, run] = [-1, 0];
      if (isTimeHeader) timeHeader = text;
    } else if (!isComment && values > texts) {
      const isFull = values > valueColumns / 2;
      if (start < 0 && (isFull || (texts === 0 && text.split(separator).length >= holdsValues.length))) start = index;
      if (isFull) run++;
    } else if (start < 0 && holdsValues.length === 1 && NO_NUMBER.test(text)) start = index;
  }
  return start < 0 ? lines.length : start;
}
