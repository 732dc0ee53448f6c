/** Picks the signals from among a MAT-file's variables. */
import { keyOf } from '../../../base/names.ts';
import { listed } from '../../../base/wording.ts';
import { usualStep } from '../../../signal/series.ts';
import type { Column } from '../../recording.ts';
import { type Contents, lazyColumn, nameColumns, type Reading } from '../reader.ts';
import { mergeStreams } from '../streams.ts';
import { findTimeColumn, type Heading, inSeconds, isSurelyTime, timeOfTable, timeRank } from '../time-column.ts';
import { oneAfterAnother } from './stack.ts';
import { groupOf, headingOf, type MatArray, type Variables } from './variables.ts';

/** An array with at most two dimensions longer than 1. */
interface Sheet extends Heading {
  readonly array: MatArray;
  readonly rows: number;
  readonly columns: number;
}

const lengthOf = ({ rows, columns }: Sheet) => Math.max(rows, columns);
const hasLength = ({ rows, columns }: Sheet, length: number) => rows === length || columns === length;

export function signalsOf(variables: Variables, reading: Reading): Contents {
  const { arrays, objects } = variables;
  const sheets = arrays.flatMap((array): Sheet[] => {
    const [rows, columns = 1, ...more] = array.dimensions.filter((size) => size !== 1);
    return rows > 0 && columns > 0 && more.length === 0
      ? [{ ...headingOf(array, variables), array, rows, columns }]
      : [];
  });
  const remedy = 'save the signals as plain vectors, or in a struct, a table or a timetable';
  if (objects.length > 0) {
    const message = `only MATLAB can read the objects in it (${listed(objects, 'and', 4)}); ${remedy}.`;
    if (sheets.length === 0) reading.fail(message);
    reading.warn(message);
  }
  if (sheets.length === 0) reading.fail('it holds no vector or matrix of real numbers; save the signals as such.');

  const clocks = findClocks(sheets, reading);
  const groups = clocks.map((clock) => ({
    clock,
    own: sheets.filter((sheet) => sheet.array.path.startsWith(groupOf(clock.name))),
  }));
  const fieldsOf = ({ clock, own }: (typeof groups)[0]) =>
    own
      .filter((sheet) => hasLength(sheet, clock.rows))
      .map(({ name }) => keyOf(name.slice(groupOf(clock.name).length)))
      .sort()
      .join();
  if (
    groups.length < 2 ||
    !groups.every(
      (group) =>
        groupOf(group.clock.name) !== '' &&
        group.own.every(({ name }) => name.startsWith(groupOf(group.clock.name))) &&
        fieldsOf(group) === fieldsOf(groups[0]),
    )
  ) {
    if (reading.settings.maneuvers !== undefined)
      reading.fail('maneuvers= needs structs that have the same fields, each with its time.');
    const tables = new Set([...variables.units.keys()].map(groupOf));
    if (tables.size > 1)
      reading.warn(
        `it holds ${tables.size} tables, which are set side by side; if only one is wanted, use ${reading.command('variable=NAME')}.`,
      );
    const isByRows =
      tables.size > 1 && reading.settings.rate !== undefined && clocks.every(({ rows }) => rows === clocks[0].rows);
    return isByRows ? asTable(sheets, undefined, reading) : sideBySide(sheets, clocks, reading);
  }
  const parts = groups.map(({ clock, own }) => ({
    name: groupOf(clock.name).slice(0, -1),
    read: () => asTable(own, clock, reading),
  }));
  return { ...oneAfterAnother(parts, reading), sideBySide: (later) => sideBySide(sheets, clocks, later) };
}

function sideBySide(sheets: readonly Sheet[], clocks: readonly Sheet[], reading: Reading): Contents {
  if (clocks.length < 2) return asTable(sheets, clocks.at(0), reading);
  const times = clocks.map((clock) => inSeconds(columnsOf([clock], clock.rows, reading)[0], reading));
  const [first] = times;
  const areOne = times.every(
    (time) => time.length === first.length && time.every((now, index) => now === first[index]),
  );
  if (areOne) return asTable(sheets, clocks[0], reading);

  const streams = clocks.map((clock, index) => {
    const own = sheets.filter((sheet) => sheet !== clock && clockOf(sheet, clocks) === clock);
    return { name: clock.name, time: times[index], columns: columnsOf(own, clock.rows, reading) };
  });
  const merged = mergeStreams(streams, reading);
  const signals = sheets.filter((sheet) => !clocks.includes(sheet) && clockOf(sheet, clocks));
  return { ...merged, columns: withoutCommonStruct(merged.columns, signals, undefined) };
}

/** The time vector of the top level and of each struct that has one. A choice by the user overrides them all. */
function findClocks(sheets: readonly Sheet[], reading: Reading): Sheet[] {
  const { time } = reading.settings;
  if (time !== undefined) {
    const isNamed = (name: string) => (path: string) => `.${keyOf(path)}`.endsWith(`.${keyOf(name)}`);
    const named = (name: string) => sheets.find((sheet) => [sheet.name, sheet.array.path].some(isNamed(name)));
    return [named(time) ?? named(time.replace(/_\d+$/, '')) ?? []].flat();
  }
  const best = new Map<string, Sheet>();
  for (const sheet of sheets) {
    if (sheet.columns > 1 || timeRank(sheet) === Infinity) continue;
    if (!isSurelyTime(sheet) && !rises(sheet)) continue;
    const rival = best.get(groupOf(sheet.name));
    const lead = rival ? timeRank(rival) - timeRank(sheet) || sheet.rows - rival.rows : 1;
    if (lead > 0) best.set(groupOf(sheet.name), sheet);
  }
  const clocks = [...best.values()];
  reading.checkSize(0, clocks.length);
  const used = new Set(sheets.map((sheet) => (clocks.includes(sheet) ? undefined : clockOf(sheet, clocks))));
  return clocks.filter((clock) => used.has(clock));
}

function rises({ array, rows }: Sheet): boolean {
  const start = array.read(0, Math.min(rows, 1000), 1);
  return usualStep(start) > 0 && start.filter((now, index) => now < start[index - 1]).length <= start.length / 4;
}

/** The clock of the same length in the innermost struct around the array, else any of that length. */
function clockOf(sheet: Sheet, clocks: readonly Sheet[]): Sheet | undefined {
  const fitting = clocks.filter((clock) => hasLength(sheet, clock.rows));
  const around = fitting.filter((clock) => sheet.array.path.startsWith(groupOf(clock.name)));
  return around.sort((a, b) => groupOf(b.name).length - groupOf(a.name).length).at(0) ?? fitting.at(0);
}

function asTable(sheets: readonly Sheet[], clock: Sheet | undefined, reading: Reading): Contents {
  const length = clock ? lengthOf(clock) : commonestLength(sheets);
  const fitting = sheets.filter((sheet) => hasLength(sheet, length));
  const nearMisses = sheets.filter(
    (sheet) => !hasLength(sheet, length) && Math.abs(lengthOf(sheet) - length) < length / 10,
  );
  if (nearMisses.length > 0) {
    const names = nearMisses.map((sheet) => `${sheet.name} (${lengthOf(sheet)})`);
    reading.warn(`left out ${listed(names, 'and', 4)}, since the other signals have ${length} samples.`);
  }
  const columns = nameColumns(withoutCommonStruct(columnsOf(fitting, length, reading), fitting, clock), reading);
  const firstColumnOf = (sheet: Sheet | undefined) =>
    sheet
      ? fitting.slice(0, fitting.indexOf(sheet)).reduce((sum, each) => sum + (each.rows * each.columns) / length, 0)
      : -1;
  const named =
    clock?.columns === 1 ? firstColumnOf(clock) : reading.settings.time ? findTimeColumn(columns, reading) : -1;
  const unnamed = firstColumnOf(fitting.find((sheet) => sheet.columns > 1));
  const { time, index } = timeOfTable(columns, { named, unnamed }, reading);
  return { time, columns: columns.filter((column, each) => each !== index || !isSurelyTime(column)) };
}

/** The length that holds the most numbers. */
function commonestLength(sheets: readonly Sheet[]): number {
  const sizes = new Map<number, number>();
  for (const sheet of sheets)
    sizes.set(lengthOf(sheet), (sizes.get(lengthOf(sheet)) ?? 0) + sheet.rows * sheet.columns);
  return [...sizes].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
}

/** A vector is one signal. A matrix `fdata` gives fdata_1, fdata_2 and so on, whichever way it lies. */
function columnsOf(sheets: readonly Sheet[], length: number, reading: Reading): Column[] {
  reading.checkSize(length, sheets.reduce((sum, { rows, columns }) => sum + (rows * columns) / length, 0) - 1);
  return sheets.flatMap(({ name, unit, array, rows, columns }) => {
    const count = (rows * columns) / length;
    return Array.from({ length: count }, (_, index) => ({
      ...lazyColumn(count === 1 ? name : `${name}_${index + 1}`, unit, () =>
        rows === length ? array.read(index * rows, length, 1) : array.read(index, length, rows),
      ),
      ...(count > 1 && { matrix: name }),
    }));
  });
}

/** Where one struct holds all the signals, `flight.alpha` is simply `alpha`. */
function withoutCommonStruct(columns: readonly Column[], sheets: readonly Sheet[], clock: Sheet | undefined): Column[] {
  const paths = sheets.filter((sheet) => sheet !== clock || sheet.columns > 1).map(({ name }) => name);
  let prefix = groupOf(paths.at(0) ?? '');
  while (!paths.every((path) => path.startsWith(prefix))) prefix = groupOf(prefix.slice(0, -1));
  return columns.map((column) =>
    column.name.startsWith(prefix) ? { ...column, name: column.name.slice(prefix.length) } : column,
  );
}
