/** The file beside a campaign's table that holds the fits behind its rows: a line of JSON for each. */
import { UserError } from '../base/errors.ts';
import { nameOf } from '../base/file-names.ts';
import { quoted } from '../base/wording.ts';
import { splitLines } from '../base/words.ts';
import { decodeText } from '../data/text-encoding.ts';
import type { CaseFiles } from './case-files.ts';
import type { KeptResults } from './kept-results.ts';
import { presentFitsOf } from './present-fit.ts';
import { decodeResults, encodeResults, keptPartOf } from './stored-results.ts';
import type { Workspace } from './workspace.ts';

export const fitsFileOf = (table: string): string => `${table}.fits`;

export interface RowExtras {
  /** As the table names it. */
  readonly case: string;
  readonly units?: Readonly<Record<string, string>>;
  /** As `encodeResults` gives them. */
  readonly results?: string | null;
}

/** With the fit of the row itself last. Null where the commands fitted nothing. */
export function campaignResultsText(workspace: Workspace): string | null {
  const { kept } = workspace;
  const present = presentFitsOf(workspace);
  const fits = [...kept.fits.filter((fit) => !present.includes(fit)), ...present];
  return present.length > 0 ? encodeResults({ ...workspace, kept: { ...kept, fits } }) : null;
}

/** By case. Empty for a table that has no such file; a damaged line is left out. */
export function readFitsFile(files: CaseFiles, table: string): Map<string, RowExtras> {
  const rows = new Map<string, RowExtras>();
  if (!files.exists(fitsFileOf(table))) return rows;
  const file = files.open(fitsFileOf(table));
  try {
    for (const line of splitLines(decodeText(file.read(0, file.size), 'utf-8'))) {
      try {
        const row = JSON.parse(line) as RowExtras;
        rows.set(row.case, row);
      } catch {
        // Its case opens without its fit.
      }
    }
  } finally {
    file.close();
  }
  return rows;
}

export function campaignResultsOf(files: CaseFiles, table: string, row: string): KeptResults {
  const stored = decodeResults(readFitsFile(files, table).get(row)?.results ?? '');
  if (stored?.fits.length) return keptPartOf(stored);
  throw new UserError(`${nameOf(fitsFileOf(table))} has no fit of ${quoted(row)}; run the campaign again to make one.`);
}
