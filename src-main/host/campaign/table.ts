import { closeSync, openSync, readFileSync, readSync, renameSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UserError } from '../../../src-core/base/errors.ts';
import { compareNames, nameOf } from '../../../src-core/base/file-names.ts';
import type { Campaign } from '../../../src-core/protocol/campaign.ts';
import { fitsFileOf, readFitsFile, type RowExtras } from '../../../src-core/workspace/campaign-fits.ts';
import {
  checkPermission,
  describeKept,
  type Permitted,
  writeThroughGate,
} from '../../../src-core/workspace/write-gate.ts';
import { caseFiles } from '../files/case-files.ts';
import { attempt } from '../files/file-errors.ts';
import type { Row } from './row.ts';
import { caseName, formatTable, parseTable, startsLikeTable } from './table-format.ts';

interface TableWriting {
  /** Equal for two runs of the same commands on the same cases. */
  readonly purpose: string;
  readonly permitted: Permitted;
}

/** Looks only at the start, since the file may be a flight's gigabytes. */
function isTable(path: string): boolean {
  return attempt(`read ${path}`, () => {
    if (!statSync(path).isFile()) return false;
    const [file, start] = [openSync(path, 'r'), Buffer.alloc(32)];
    try {
      return startsLikeTable(start.toString('utf8', 0, readSync(file, start)));
    } finally {
      closeSync(file);
    }
  });
}

/** A slip in `--out` must not cost the user a data file. */
export function checkReplaceable(table: string, { purpose, permitted }: TableWriting): void {
  const stats = attempt(`write ${table}`, () => statSync(table, { throwIfNoEntry: false }));
  if (!stats || (stats.isFile() && stats.size === 0)) return;
  if (!isTable(table))
    throw new UserError(`${table} exists and is not a campaign's table. Choose another name, or remove it.`);
  checkPermission(caseFiles(dirname(table)), { file: table, purpose }, permitted);
}

function readRows(table: string): Row[] {
  if (!isTable(table))
    throw new UserError(`${table} is not a campaign's table: its heading must start "case,outcome".`);
  const text = attempt(`read ${table}`, () => readFileSync(table, 'utf8'));
  const extras = readFitsFile(caseFiles(dirname(table)), table);
  return parseTable(text, table, dirname(table)).map((row) => {
    const { units, results } = extras.get(caseName(row.path, dirname(table))) ?? {};
    return { ...row, units, results };
  });
}

function toCampaign(table: string, rows: readonly Row[]): Campaign {
  return {
    table,
    rows: rows.map(({ results, ...row }) => ({
      ...row,
      name: caseName(row.path, dirname(table)),
      hasFit: Boolean(results),
    })),
  };
}

/** A table that is kept under another name takes its fits along. */
export function writeTable(
  table: string,
  rows: readonly Row[],
  { purpose, permitted }: TableWriting = { purpose: '', permitted: 'all' },
): Campaign {
  const sorted = rows.toSorted((first, second) => compareNames(first.path, second.path));
  const files = caseFiles(dirname(table));
  const keptAs = writeThroughGate(files, { file: table, purpose }, [formatTable(sorted, dirname(table))], permitted);
  const file = fitsFileOf(table);
  if (keptAs !== null && files.exists(file) && !files.exists(fitsFileOf(keptAs)))
    attempt(`rename ${file}`, () => renameSync(file, fitsFileOf(keptAs)));
  const lines = sorted.map(
    ({ path, units, results }) =>
      `${JSON.stringify({ case: caseName(path, dirname(table)), units, results } satisfies RowExtras)}\n`,
  );
  writeThroughGate(files, { file, purpose: 'fits' }, lines, 'all');
  return { ...toCampaign(table, sorted), ...(keptAs !== null && { notice: describeKept(table, nameOf(keptAs)) }) };
}

export const openCampaign = (table: string): Campaign => toCampaign(resolve(table), readRows(resolve(table)));

/** The result is the table that one unsharded batch would have written there. */
export function mergeTables(tables: readonly string[], out: string): Campaign {
  const writing = { purpose: `merge ${tables.map((table) => resolve(table)).join(' ')}`, permitted: 'all' } as const;
  checkReplaceable(resolve(out), writing);
  const sources = new Map<string, string>();
  const rows = tables.flatMap((table) =>
    readRows(resolve(table)).map((row) => {
      const earlier = sources.get(row.path);
      if (earlier) throw new UserError(`${row.path} is in both ${earlier} and ${table}. Give each shard's table once.`);
      sources.set(row.path, table);
      return row;
    }),
  );
  return writeTable(resolve(out), rows, writing);
}
