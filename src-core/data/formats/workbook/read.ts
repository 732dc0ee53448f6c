/** An Excel workbook. One sheet becomes text, so that it has the same rules for headers and time. */
import { indexOfName, unknownName } from '../../../base/names.ts';
import { listed, quoted } from '../../../base/wording.ts';
import { type Contents, Reading } from '../reader.ts';
import { namesTime } from '../text/heading.ts';
import { kindOf } from '../text/layout.ts';
import { readTextTable } from '../text/read.ts';
import { Archive } from './archive.ts';
import { bookOf, linesOf, type Uncalculated } from './cells.ts';
import { cellName, tableIn } from './table.ts';

const FEWEST_ROWS = 2;
const MOST_SHEETS = 200;

export function readWorkbook(reading: Reading): Contents {
  const archive = new Archive(reading);
  const workbook = archive.relationshipsOf('').find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const parts = archive.relationshipsOf(workbook);
  const sheets = archive
    .elements(workbook, 'sheet')
    .slice(0, MOST_SHEETS)
    .map(({ name = '', id, state }) => ({
      name,
      isHidden: state !== undefined && state !== 'visible',
      path: parts.find((part) => part.id === id)?.path ?? '',
    }));
  if (sheets.length === 0)
    reading.fail('this is a zip archive, but no .xlsx workbook; unpack it, or save the table as .xlsx or CSV.');
  const book = bookOf(archive, workbook);
  const { sheet: chosen } = reading.settings;
  const named = chosen === undefined ? undefined : (sheets[indexOfName(sheets, chosen)] ?? sheets[Number(chosen) - 1]);
  if (chosen !== undefined && !named)
    reading.fail(
      unknownName(
        'sheet',
        chosen,
        sheets.map(({ name }) => name),
      ),
    );
  const tables = (named ? [named] : sheets.filter(({ isHidden }) => !isHidden))
    .map(({ name, path }) => {
      const { lines, uncalculated } = linesOf(book, path);
      const table = tableIn(lines);
      return { name, ...table, uncalculated: uncalculated.filter(({ column }) => table.has(column)) };
    })
    .filter(({ lines, uncalculated }) => named ?? (holdsData(lines) || (uncalculated.length > 0 && hasTime(lines))));
  const timed = tables.filter(({ lines }) => hasTime(lines));
  const likely = timed.length > 0 ? timed : tables;
  if (likely.length === 0) reading.fail('found no rows of numbers in any sheet.');
  if (likely.length > 1)
    reading.fail(
      `${listed(
        likely.map(({ name }) => quoted(name)),
        'and',
        6,
      )} all hold data; choose one with ${reading.command('sheet=NAME')}.`,
    );

  const [{ lines, uncalculated, stray }] = likely;
  reportFormulas(uncalculated, lines, reading);
  if (stray) reading.warn(`the numbers from cell ${stray} down stand beside the table with no heading; left out.`);

  const bytes = new TextEncoder().encode(lines.join('\n') + '\n');
  const source = {
    name: reading.source.name,
    size: bytes.length,
    read: (at: number, length: number) => bytes.subarray(at, at + length),
  };
  const asText = new Reading(source, { ...reading.settings, separator: 'tab', encoding: 'utf-8' }, reading.progress);
  const contents = readTextTable(asText);
  reading.warnings.push(...asText.warnings);
  reading.isFrequencyTable = asText.isFrequencyTable;
  reading.midnight = asText.midnight;
  reading.isTimeUnitAssumed = asText.isTimeUnitAssumed;
  return contents;
}

const hasTime = (lines: readonly string[]): boolean => lines.slice(0, 100).some((line) => namesTime(line.split('\t')));

/** Under a heading of time, a row may be mostly words. */
function holdsData(lines: readonly string[]): boolean {
  const isTimed = hasTime(lines);
  let rows = 0;
  return lines.some((line) => {
    const cells = line.split('\t').filter(Boolean);
    const values = cells.filter((cell) => kindOf(cell) === 'value').length;
    return (values > cells.length / 2 || (isTimed && values > 1)) && ++rows >= FEWEST_ROWS;
  });
}

/** A column that is mostly such formulas is refused. A few are missing values. */
function reportFormulas(uncalculated: readonly Uncalculated[], lines: readonly string[], reading: Reading): void {
  if (uncalculated.length === 0) return;
  const rowCount = lines.filter((line) => line.trim() !== '').length;
  const whole = uncalculated.find(({ rows }) => rows.length > 1 && rows.length >= rowCount / 2);
  const { column, rows } = whole ?? uncalculated[0];
  const fault = `the formula in cell ${cellName(column, rows[0])} was never calculated`;
  const remedy = 'open the workbook in a spreadsheet program, and save it again';
  if (whole) reading.fail(`${fault}; ${remedy}.`);
  const others = uncalculated.reduce((sum, each) => sum + each.rows.length, -1);
  reading.warn(`${fault} and counts as missing${others > 0 ? `, like ${others} more` : ''}; ${remedy}.`);
}
