import type { Campaign } from '../../src-core/protocol/campaign.ts';
import type { Shard } from '../host/campaign/cases.ts';
import { runCampaign } from '../host/campaign/run-campaign.ts';
import { mergeTables } from '../host/campaign/table.ts';
import { printLines } from './print.ts';
import { progressBar } from './progress-bar.ts';
import { onEndingSignal } from './signals.ts';

export interface BatchOptions {
  readonly do: string;
  readonly out: string;
  readonly shard?: Shard;
  readonly jobs?: number;
}

function summarize({ table, rows, notice }: Campaign): void {
  if (notice) printLines([{ kind: 'warning', text: notice }]);
  const counts = new Map<string, number>();
  for (const { outcome } of rows) counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  const outcomes = [...counts].map(([outcome, count]) => `${count} ${outcome}`);
  printLines([{ kind: 'output', text: `Wrote ${table}: ${outcomes.join(', ') || 'no cases'}.` }]);
}

/** The exit status is 1 if any case failed; the table is whole all the same. */
export async function batch(
  cases: string[],
  { do: commandFile, out: table, ...options }: BatchOptions,
): Promise<number> {
  const interruption = new AbortController();
  // The handler is never removed: where this process was started by an older Node, one Ctrl-C arrives twice.
  onEndingSignal(() => interruption.abort());
  const bar = progressBar(process.stderr);
  const campaign = await runCampaign({
    ...options,
    cases,
    commandFile,
    table,
    allowSystem: true,
    signal: interruption.signal,
    onProgress(progress) {
      const { done, resumed, total } = progress;
      if (resumed > 0 && done === resumed) console.error(`Resuming: ${resumed} of ${total} cases are already done.`);
      bar.show(progress);
    },
  }).finally(() => bar.clear());
  const failed = campaign.rows.filter((row) => row.outcome === 'failed');
  printLines(failed.map(({ name, message }) => ({ kind: 'error', text: `${name}: ${message}` })));
  summarize(campaign);
  return failed.length > 0 ? 1 : 0;
}

export function merge(tables: string[], out: string): number {
  summarize(mergeTables(tables, out));
  return 0;
}
