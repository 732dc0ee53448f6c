/** A worksheet as lines of text, with the cells as the sheet shows them, but numbers and times in full. */
import type { Archive } from './archive.ts';

const [DAY_MS, DAYS_TO_1970, DAYS_TO_1904] = [86_400_000, 25_569, 1462];
/** Excel's own limits. */
const [MOST_ROWS, MOST_COLUMNS] = [2 ** 20, 2 ** 14];
/** The built-in number formats that show a date or a time (ECMA-376, part 1, 18.8.30). */
const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

const ELAPSED_FORMAT = 46;

/** What all sheets of a workbook share. */
interface Book {
  readonly archive: Archive;
  readonly texts: readonly string[];
  /** By style: whether its numbers are dates, or days that have passed. */
  readonly kinds: readonly ('number' | 'date' | 'elapsed')[];
  /** A program that cannot calculate asks for that on loading, and stores zeros meanwhile. */
  readonly awaitsCalculation: boolean;
  readonly countsFrom1904: boolean;
}

export function bookOf(archive: Archive, workbook: string): Book {
  const pathOf = (wanted: string) =>
    archive.relationshipsOf(workbook).find(({ type }) => type === wanted)?.path ?? `xl/${wanted}.xml`;
  const texts: string[] = [];
  let [isInText, isPhonetic, isCellStyle] = [false, false, false];
  archive.visit(pathOf('sharedStrings'), {
    open(name) {
      if (name === 'si') texts.push('');
      isPhonetic ||= name === 'rPh';
      isInText = name === 't' && !isPhonetic;
    },
    close: (name) => void ([isInText, isPhonetic] = [false, isPhonetic && name !== 'rPh']),
    text: (text) => void (isInText && texts.length > 0 && (texts[texts.length - 1] += text)),
  });
  const codes = new Map<string | undefined, string>();
  const kinds: Book['kinds'][number][] = [];
  archive.visit(pathOf('styles'), {
    open(name, attributes) {
      const { numFmtId, formatCode = '' } = attributes();
      if (name === 'numFmt') codes.set(numFmtId, formatCode.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, ''));
      isCellStyle ||= name === 'cellXfs';
      if (name !== 'xf' || !isCellStyle) return;
      const code = codes.get(numFmtId);
      const isDate = code === undefined ? isBuiltInDate(Number(numFmtId)) : /[ymdhs]/i.test(code);
      kinds.push((code?.includes('[') ?? Number(numFmtId) === ELAPSED_FORMAT) ? 'elapsed' : isDate ? 'date' : 'number');
    },
    close: (name) => void (isCellStyle &&= name !== 'cellXfs'),
  });
  const countsFrom1904 = /^(1|true)$/.test(archive.elements(workbook, 'workbookPr').at(0)?.date1904 ?? '');
  const awaitsCalculation = /^(1|true)$/.test(archive.elements(workbook, 'calcPr').at(0)?.fullCalcOnLoad ?? '');
  return { archive, texts, kinds, countsFrom1904, awaitsCalculation };
}

/** The formulas of one column that were never calculated, by their rows, from 0. */
export interface Uncalculated {
  readonly column: number;
  readonly rows: readonly number[];
}

const NO_VALUE = '#N/A';

/** A line for each row, empty ones too, so that a message's line number is the row's. Cells are parted by tabs. */
export function linesOf(book: Book, path: string): { lines: string[]; uncalculated: Uncalculated[] } {
  /** By column: the rows of formulas with no value, and of those whose zero may only stand in for one. */
  const formulas = new Map<number, { empty: number[]; zero: number[]; hasResults: boolean }>();
  let [isFormula, inlined] = [false, false];
  const lines: string[] = [];
  let cells: string[] = [];
  let [column, value, type, style, isInValue] = [-1, '', '', 0, false];
  book.archive.visit(path, {
    open(name, attributes) {
      isInValue = (name === 'v' && !inlined) || name === 't';
      isFormula ||= name === 'f';
      // Some programs store a text both as a value and in line.
      if (name === 'is') [value, inlined] = ['', true];
      if (name === 'row') {
        const number = Math.min(Number(attributes().r) || 0, MOST_ROWS);
        while (lines.length < number - 1) lines.push('');
        [cells, column] = [[], -1];
      } else if (name === 'c') {
        const { r = '', t = 'n', s } = attributes();
        const letters = [...(/^[A-Z]{1,3}/.exec(r)?.[0] ?? '')];
        column =
          letters.length > 0
            ? letters.reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1
            : column + 1;
        [value, type, style, isFormula, inlined] = ['', t, Number(s ?? 0), false, false];
      }
    },
    text: (text) => void (isInValue && (value += text)),
    close(name) {
      isInValue = false;
      if (name === 'c' && isFormula && column < MOST_COLUMNS) {
        const own = formulas.get(column) ?? { empty: [], zero: [], hasResults: false };
        if (value === '' && type !== 'str') own.empty.push(lines.length);
        else if (value === '0' && book.awaitsCalculation) own.zero.push(lines.length);
        else own.hasResults = true;
        formulas.set(column, own);
      }
      if (name === 'c' && value !== '' && column < MOST_COLUMNS)
        cells[column] = shown(value, type, book.kinds[style], book);
      if (name === 'row') lines.push(cells.join('\t'));
    },
  });
  const uncalculated = [...formulas]
    .map(([place, { empty, zero, hasResults }]) => ({ column: place, rows: hasResults ? empty : empty.concat(zero) }))
    .filter(({ rows }) => rows.length > 0);
  const columnsByRow = new Map<number, number[]>();
  for (const { column: place, rows } of uncalculated)
    for (const row of rows) if (!columnsByRow.get(row)?.push(place)) columnsByRow.set(row, [place]);
  for (const [row, places] of columnsByRow) {
    const own = lines.at(row)?.split('\t') ?? [];
    for (const place of places) own[place] = NO_VALUE;
    lines[row] = own.join('\t');
  }
  return { lines, uncalculated };
}

function shown(value: string, type: string, kind: Book['kinds'][number], { texts, countsFrom1904 }: Book): string {
  if (type === 'n' && kind === 'elapsed') return `${Math.round(Number(value) * DAY_MS * 100) / 1e5} s`;
  if (type === 'n' && kind === 'date' && Math.abs(Number(value)) < 1e6) return stampOf(Number(value), countsFrom1904);
  const text = (type === 's' ? (texts[Number(value)] ?? '') : value)
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\s+/g, ' ');
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A date is a count of days, whose digits resolve about ten microseconds. */
function stampOf(days: number, countsFrom1904: boolean): string {
  const ticks = Math.round(days * DAY_MS * 100);
  const seconds = Math.floor(ticks / 1e5);
  const stamp = new Date(1000 * seconds + DAY_MS * ((countsFrom1904 ? DAYS_TO_1904 : 0) - DAYS_TO_1970)).toISOString();
  return `${stamp.slice(days < 2 ? 11 : 0, 19)}.${String(ticks - 1e5 * seconds).padStart(5, '0')}`;
}
