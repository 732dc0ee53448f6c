import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UserError } from '../../../src-core/base/errors.ts';
import { compareNames } from '../../../src-core/base/file-names.ts';
import type { Campaign } from '../../../src-core/protocol/campaign.ts';
import { writeAtomically } from '../files/atomic-write.ts';
import { attempt } from '../files/file-errors.ts';
import type { Row } from './row.ts';
import { caseName, formatTable, parseTable, startsLikeTable } from './table-format.ts';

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
export function checkReplaceable(table: string): void {
  const stats = attempt(`write ${table}`, () => statSync(table, { throwIfNoEntry: false }));
  if (!stats || (stats.isFile() && stats.size === 0) || isTable(table)) return;
  throw new UserError(`${table} exists and is not a campaign's table. Choose another name, or remove it.`);
}

function readRows(table: string): Row[] {
  if (!isTable(table))
    throw new UserError(`${table} is not a campaign's table: its heading must start "case,outcome".`);
  const text = attempt(`read ${table}`, () => readFileSync(table, 'utf8'));
  return parseTable(text, table, dirname(table));
}

function toCampaign(table: string, rows: readonly Row[]): Campaign {
  return { table, rows: rows.map((row) => ({ ...row, name: caseName(row.path, dirname(table)) })) };
}

export function writeTable(table: string, rows: readonly Row[]): Campaign {
  const sorted = rows.toSorted((first, second) => compareNames(first.path, second.path));
  attempt(`write ${table}`, () => writeAtomically(table, table, [formatTable(sorted, dirname(table))]));
  return toCampaign(table, sorted);
}

export const openCampaign = (table: string): Campaign => toCampaign(resolve(table), readRows(resolve(table)));

/** The result is the table that one unsharded batch would have written there. */
export function mergeTables(tables: readonly string[], out: string): Campaign {
  checkReplaceable(out);
  const sources = new Map<string, string>();
  const rows = tables.flatMap((table) =>
    readRows(resolve(table)).map((row) => {
      const earlier = sources.get(row.path);
      if (earlier) throw new UserError(`${row.path} is in both ${earlier} and ${table}. Give each shard's table once.`);
      sources.set(row.path, table);
      return row;
    }),
  );
  return writeTable(resolve(out), rows);
}
