/** An Excel workbook. One sheet becomes text, so that it has the same rules for headers and time. */
import { LIMITS } from '../../../base/limits.ts';
import { indexOfName, unknownName } from '../../../base/names.ts';
import { listed, quoted } from '../../../base/wording.ts';
import { type Contents, Reading } from '../reader.ts';
import { namesTime } from '../text/heading.ts';
import { kindOf } from '../text/layout.ts';
import { readTextTable } from '../text/read.ts';
import { Archive } from './archive.ts';
import { bookOf, linesOf } from './cells.ts';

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
    .map(({ name, path }) => ({ name, ...linesOf(book, path) }))
    .filter(
      ({ lines, uncalculated }) =>
        named ?? (lines.filter(isRowOfNumbers).length >= FEWEST_ROWS || (uncalculated && hasTime(lines))),
    );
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

  const { uncalculated } = likely[0];
  if (uncalculated)
    reading.fail(
      `the formula in cell ${uncalculated} was never calculated; open the workbook in a spreadsheet program, and save it again.`,
    );

  const bytes = new TextEncoder().encode(withoutMargin(likely[0].lines).join('\n') + '\n');
  const source = {
    name: reading.source.name,
    size: bytes.length,
    read: (at: number, length: number) => bytes.subarray(at, at + length),
  };
  const asText = new Reading(source, { ...reading.settings, separator: 'tab', encoding: 'utf-8' }, reading.progress);
  const contents = readTextTable(asText);
  reading.warnings.push(...asText.warnings);
  reading.midnight = asText.midnight;
  return contents;
}

const hasTime = (lines: readonly string[]): boolean => lines.slice(0, 100).some((line) => namesTime(line.split('\t')));

function isRowOfNumbers(line: string): boolean {
  const cells = line.split('\t').filter(Boolean);
  return cells.filter((cell) => kindOf(cell) === 'value').length > cells.length / 2;
}

/** A sheet does not store the empty cells at the end of a row, and its table need not begin in the first column. */
function withoutMargin(lines: readonly string[]): string[] {
  const rows = lines.filter(Boolean);
  const margin = rows.reduce((least, line) => Math.min(least, line.search(/[^\t]/)), Infinity);
  const widthOf = (line: string) => line.split('\t').length;
  const width = rows.slice(0, 200).reduce((most, line) => Math.max(most, widthOf(line)), 0);
  return lines.map(
    (line) =>
      line && line.slice(margin) + '\t'.repeat(Math.max(Math.min(width, LIMITS.signals + 2) - widthOf(line), 0)),
  );
}
