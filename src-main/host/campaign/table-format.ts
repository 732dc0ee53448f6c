/** A campaign's table as CSV. A parameter's or response's columns end in `.value`, `.rms` and so on, so none can clash. */
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { csvCell } from '../../../src-core/base/csv.ts';
import { UserError } from '../../../src-core/base/errors.ts';
import { parseNumber } from '../../../src-core/base/numbers.ts';
import { FLIGHT_CONDITIONS } from '../../../src-core/flight/conventions.ts';
import { GRADES, VERDICTS } from '../../../src-core/protocol/results.ts';
import type { Row } from './row.ts';

const OUTCOMES: readonly Row['outcome'][] = ['converged', 'not converged', 'not fitted', 'failed'];
const FIXED_COLUMNS = ['case', 'outcome', ...FLIGHT_CONDITIONS, 'cost', 'iterations', 'fitMs', 'message', 'warnings'];
/** They come last, so that no column of release 1.0 has moved. */
const LAST_COLUMNS = ['estimator', 'merit', 'verdict', 'findings'];
const ESTIMATE_FIELDS = ['value', 'bound', 'correctedBound', 'predicted'] as const;
const INTERVAL_FIELDS = ['intervalLow', 'intervalHigh'] as const;
const FIGURE_FIELDS = ['rms', 'rSquared', 'theil'] as const;
const BETWEEN_WARNINGS = ' | ';

type Cell = string | number | null;

/** The path from the table's folder, so that table and cases can move together. It never starts like a formula. */
export function caseName(path: string, tableFolder: string): string {
  const name = relative(tableFolder, path).replaceAll(sep, '/') || '.';
  return /^[\p{L}\p{N}._]/u.test(name) || isAbsolute(name) ? name : `./${name}`;
}

export const startsLikeTable = (text: string): boolean => /^\uFEFF?"?case"?,"?outcome\b/.test(text);

function spread<Field extends string>(
  items: readonly (Record<Field, Cell> & { name: string })[],
  fields: readonly Field[],
) {
  return items.flatMap((item) => fields.map((field): [string, Cell] => [`${item.name}.${field}`, item[field]]));
}

function formatCell(cell: Cell = null): string {
  if (typeof cell === 'string') return csvCell(cell);
  return Number.isFinite(cell) ? String(cell) : '';
}

export function formatTable(rows: readonly Row[], tableFolder: string): string {
  const estimates = rows.map((row) => spread(row.estimates, ESTIMATE_FIELDS));
  const figures = rows.map((row) => spread(row.figures, FIGURE_FIELDS));
  const means = rows.map(({ conditions }) =>
    Object.entries(conditions).flatMap(([name, mean]): [string, Cell][] =>
      FLIGHT_CONDITIONS.includes(name) ? [] : [[`${name}.mean`, mean]],
    ),
  );
  const standings = rows.map((row) =>
    spread(
      row.estimates.filter(({ grade }) => grade),
      [...INTERVAL_FIELDS, 'grade'],
    ),
  );
  const columns = [
    ...FIXED_COLUMNS,
    ...new Map([...estimates, ...figures].flat()).keys(),
    ...LAST_COLUMNS,
    ...new Map([...means, ...standings].flat()).keys(),
  ];
  const lines = rows.map((row, index) => {
    const { path, outcome, conditions, cost, iterations, fitMs, message, estimator, merit, verdict } = row;
    const [warnings, findings] = [row.warnings, row.findings].map((list) => list.join(BETWEEN_WARNINGS));
    const fixed = {
      ...conditions,
      outcome,
      cost,
      iterations,
      fitMs,
      message,
      warnings,
      estimator,
      merit,
      verdict,
      findings,
    };
    const cells = new Map([
      ...Object.entries(fixed),
      ...estimates[index],
      ...figures[index],
      ...means[index],
      ...standings[index],
    ]);
    cells.set('case', caseName(path, tableFolder));
    return columns.map((column) => cells.get(column));
  });
  return [columns, ...lines].map((line) => `${line.map(formatCell).join(',')}\n`).join('');
}

function splitCsv(text: string): string[][] {
  const records: string[][] = [[]];
  for (const [, quoted, bare, end] of text.trim().matchAll(/(?:"([^"]*(?:""[^"]*)*)"|([^,\r\n]*))(,|\r\n?|\n|$)/g)) {
    // The apostrophe is what csvCell put before a text that a spreadsheet would have run.
    records[records.length - 1].push((quoted?.replaceAll('""', '"') ?? bare).replace(/^'(?=\s*[=+\-@])/, ''));
    if (end === '') break;
    if (end !== ',') records.push([]);
  }
  return records;
}

function parseRow(cells: ReadonlyMap<string, string>, tableFolder: string, refuse: (reason: string) => never): Row {
  const text = (column: string) => cells.get(column) ?? '';
  const number = (column: string) =>
    text(column) === '' ? null : (parseNumber(text(column)) ?? refuse(`${column} is "${text(column)}", not a number`));
  const numbers = <Field extends string>(prefix: string, fields: readonly Field[]) =>
    Object.fromEntries(fields.map((field) => [field, number(prefix + field)])) as Record<Field, number | null>;
  const namesWith = (ending: string) =>
    [...cells.keys()]
      .filter((column) => column.endsWith(ending) && text(column) !== '')
      .map((column) => column.slice(0, -ending.length));
  return {
    path: resolve(tableFolder, text('case')),
    outcome: OUTCOMES.find((outcome) => outcome === text('outcome')) ?? refuse(`"${text('outcome')}" is no outcome`),
    message: text('message'),
    conditions: {
      ...numbers('', FLIGHT_CONDITIONS),
      ...Object.fromEntries(namesWith('.mean').map((name) => [name, number(`${name}.mean`)])),
    },
    ...numbers('', ['cost', 'merit', 'iterations', 'fitMs']),
    estimator: text('estimator'),
    verdict: VERDICTS.find((verdict) => verdict === text('verdict')) ?? null,
    findings: text('findings').split(BETWEEN_WARNINGS).filter(Boolean),
    warnings: text('warnings').split(BETWEEN_WARNINGS).filter(Boolean),
    estimates: namesWith('.value').map((name) => {
      const estimate = numbers(`${name}.`, [...ESTIMATE_FIELDS, ...INTERVAL_FIELDS]);
      const grade = GRADES.find((each) => each === text(`${name}.grade`)) ?? null;
      return { name, ...estimate, value: estimate.value ?? NaN, grade };
    }),
    figures: namesWith('.rms').map((name) => ({ name, ...numbers(`${name}.`, FIGURE_FIELDS) })),
  };
}

export function parseTable(text: string, file: string, tableFolder: string): Row[] {
  const [columns, ...records] = splitCsv(text);
  return records.map((record, index) => {
    const refuse = (reason: string) => {
      throw new UserError(`${file}, row ${index + 2}: ${reason}. Mend it, or run the campaign again.`);
    };
    if (record.length !== columns.length) refuse(`it has ${record.length} cells, and the heading ${columns.length}`);
    return parseRow(new Map(columns.map((column, position) => [column, record[position]])), tableFolder, refuse);
  });
}
