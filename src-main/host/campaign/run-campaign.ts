import { createHash } from 'node:crypto';
import { closeSync, openSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { UserError } from '../../../src-core/base/errors.ts';
import type { Campaign } from '../../../src-core/protocol/campaign.ts';
import { hashOf } from '../../../src-core/workspace/folder.ts';
import type { Permitted } from '../../../src-core/workspace/write-gate.ts';
import { caseFiles } from '../files/case-files.ts';
import { attempt } from '../files/file-errors.ts';
import { findCases, type Shard } from './cases.ts';
import { Journal } from './journal.ts';
import { type CampaignWork, runCases } from './pool.ts';
import { checkReplaceable, writeTable } from './table.ts';

export interface CampaignProgress {
  readonly total: number;
  /** Includes `resumed` and `failed`. */
  readonly done: number;
  readonly resumed: number;
  readonly failed: number;
}

interface CampaignRequest extends CampaignWork {
  readonly cases: readonly string[];
  readonly table: string;
  readonly shard?: Shard;
  readonly permitted?: Permitted;
  /** How many cases run at once; by default, one for each core. */
  readonly jobs?: number;
  readonly signal: AbortSignal;
  onProgress(progress: CampaignProgress): void;
}

/** The table is written only when it is whole. Until then the rows are in the journal, from which a rerun resumes. */
export async function runCampaign(request: CampaignRequest): Promise<Campaign> {
  const { allowSystem, signal, permitted = 'all', jobs = availableParallelism() } = request;
  const [commandFile, table] = [resolve(request.commandFile), resolve(request.table)];
  if (request.cases.length === 0) throw new UserError('A campaign needs at least one case.');
  const files = caseFiles(dirname(commandFile));
  attempt(`read the command file ${commandFile}`, () => closeSync(openSync(commandFile, 'r')));
  const paths = findCases(request.cases, request.shard);
  const purpose = createHash('sha256')
    .update(JSON.stringify([paths, hashOf(files, commandFile)]))
    .digest('hex');
  checkReplaceable(table, { purpose, permitted });

  const journal = new Journal(table, commandFile);
  const earlier = journal.resume();
  const rows = paths.flatMap((path) => earlier.get(path) ?? []);
  const resumed = rows.length;
  let failed = 0;
  const report = () => request.onProgress({ total: paths.length, done: rows.length, resumed, failed });

  report();
  const remaining = paths.filter((path) => !earlier.has(path));
  await runCases(remaining, { commandFile, allowSystem, jobs, signal }, (finished) => {
    journal.add(finished);
    rows.push(finished.row);
    if (finished.row.outcome === 'failed') failed++;
    report();
  });
  if (rows.length < paths.length) {
    throw new UserError(
      `Stopped after ${rows.length} of ${paths.length} cases. Run the same campaign again to resume.`,
    );
  }
  const campaign = writeTable(table, rows, { purpose, permitted: 'all' });
  journal.remove();
  return campaign;
}
