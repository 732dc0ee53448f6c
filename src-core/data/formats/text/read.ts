import { LIMITS } from '../../../base/limits.ts';
import { quoted } from '../../../base/wording.ts';
import { missingValues } from '../../../signal/series.ts';
import type { Column } from '../../recording.ts';
import { type Contents, nameColumns, type Reading } from '../reader.ts';
import { mergeStreams } from '../streams.ts';
import { findTimeColumn, type Heading, isSurelyTime, timeOfTable } from '../time-column.ts';
import { splitCells } from './cells.ts';
import { readHeadings } from './header.ts';
import { detectLayout, type Layout } from './layout.ts';
import { type Line, Lines } from './lines.ts';
import { DECIMAL_COMMA, DECIMAL_POINT, detectNumberStyle, isPlainNumber } from './numbers.ts';
import { streamsWithOwnTimes } from './own-times.ts';
import { refuseTooManyRows } from './row-limit.ts';
import { type Plan, RowReader } from './rows.ts';
import { isDate, isStamp, isStampWithDate } from './stamps.ts';

/** The layout is judged from the top of the file, which must reach past any preamble and hold some rows. */
const TOP = { fewestCharacters: 1 << 17, fewestLines: 200, mostCharacters: 1 << 22 };

export function readTextTable(reading: Reading): Contents {
  const lines = new Lines(reading);
  const top = readTop(lines, reading.settings.skip ?? 0);
  const layout = detectLayout(top, reading);
  const preamble = top.slice(0, layout.start);
  const header = readHeadings(preamble, layout, reading);
  const width = Math.max(header?.length ?? 0, layout.holdsValues.length);
  const headings = Array.from({ length: width }, (_, column) => ({
    name: header?.[column]?.name || `column${column + 1}`,
    unit: header?.[column]?.unit ?? '',
    alias: header?.[column]?.alias,
  }));

  const firstRows = top.slice(layout.start, layout.start + 3).map(({ text }) => splitCells(text, layout.separator));
  const rows = [...firstRows, ...layout.rows];
  const { decimal } = reading.settings;
  const style = decimal ? { point: DECIMAL_POINT, comma: DECIMAL_COMMA }[decimal] : detectNumberStyle(rows.flat());
  const { timeColumn, ...stamps } = planTime(headings, layout, reading);
  const plan: Plan = { layout, headings, style, preamble: new Set(preamble.map(({ text }) => text)), ...stamps };

  if (reading.source.size > LIMITS.samples) refuseTooManyRows(reading, top[layout.start].number - 1, width - 1);
  const reader = new RowReader(plan, reading);
  for (const { text, number } of top.slice(layout.start)) reader.add(text, number, 0);
  for (let text; (text = lines.nextRow()) !== undefined;) reader.add(text, lines.number, lines.fractionRead);
  const { columns: values, locate } = reader.finish();
  const rowCount = values.find((each) => each)?.length ?? 0;
  if (rowCount === 0) reading.fail('found no rows of numbers; check the export.');

  const all = headings.map((heading, index): Column => ({
    values: () => values[index] ?? missingValues(rowCount),
    ...heading,
  }));
  const isEmpty = (index: number) => all[index].values().every(Number.isNaN);
  if (timeColumn >= 0 && isEmpty(timeColumn) && isSurelyTime(headings[timeColumn])) {
    const example = quoted(rows[0][timeColumn] ?? '');
    const remedy = `write it in seconds, as hh:mm:ss.s or as an ISO stamp, or use ${reading.command('rate=HZ')}`;
    reading.fail(`cannot read the time ${example}; ${remedy}.`, top[layout.start].number);
  }
  const isSignal = (index: number) =>
    values[index] && index !== stamps.dateColumn && (header?.[index]?.name || !isEmpty(index));
  const streams =
    timeColumn === 0 && stamps.stampColumn < 0
      ? streamsWithOwnTimes(
          all.filter((_, index) => index === 0 || isSignal(index)),
          reading,
        )
      : [];
  if (streams.length > 0) return mergeStreams(streams, reading);

  const { time, index: used } =
    stamps.stampColumn >= 0
      ? { time: all[timeColumn].values(), index: timeColumn }
      : timeOfTable(all, { named: timeColumn, unnamed: header?.[0]?.name ? -1 : 0 }, reading);
  // A time column stays under its own name for models that read it, unless that name is `time` itself.
  const isBareTime = (index: number) => index === used && (stamps.stampColumn >= 0 || isSurelyTime(all[index]));
  const columns = all.filter((_, index) => isSignal(index) && !isBareTime(index));
  return { time, columns: nameColumns(columns, reading), locate };
}

function readTop(lines: Lines, skip: number): Line[] {
  const top: Line[] = [];
  let characters = 0;
  while (characters < (top.length < TOP.fewestLines ? TOP.mostCharacters : TOP.fewestCharacters)) {
    const text = lines.nextRow();
    if (text === undefined) break;
    if (lines.number <= skip || !/[^\s,;|"]/.test(text)) continue;
    top.push({ text, number: lines.number });
    characters += text.length;
  }
  return top;
}

/** Which column gives the time, and whether it holds stamps. A column of stamps is the time under any name. */
function planTime(headings: readonly Heading[], { rows }: Layout, reading: Reading) {
  if (reading.settings.rate !== undefined) return { timeColumn: -1, stampColumn: -1, dateColumn: -1 };
  const others = headings.map((_, column) =>
    rows.map((row) => row[column] ?? '').filter((cell) => !isPlainNumber(cell)),
  );
  const holds = (column: number, passes: (cell: string) => boolean) =>
    others[column].filter(passes).length > rows.length / 2;
  const firstThatHolds = (passes: (cell: string) => boolean) =>
    headings.findIndex((_, column) => holds(column, passes));
  const named = findTimeColumn(headings, reading);
  const [clock, date] = [firstThatHolds(isStamp), firstThatHolds(isDate)];
  const isNamedUsable =
    named >= 0 && named !== date && (reading.settings.time !== undefined || isSurelyTime(headings[named]));
  const timeColumn = isNamedUsable ? named : ([clock, named, date].find((column) => column >= 0) ?? -1);
  const isClock = timeColumn >= 0 && holds(timeColumn, isStamp);
  return {
    timeColumn,
    stampColumn: isClock || timeColumn === date ? timeColumn : -1,
    dateColumn: isClock && !holds(timeColumn, isStampWithDate) ? date : -1,
  };
}
