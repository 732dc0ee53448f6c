/** A thread of a campaign: it is sent a case's path, and answers with its row. */
import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../../../src-core/base/errors.ts';
import { quoteWord } from '../../../src-core/base/words.ts';
import { campaignRowOf } from '../../../src-core/session/campaign-row.ts';
import { openCase } from '../case/open-case.ts';
import type { FinishedCase } from './journal.ts';
import type { CampaignWork } from './pool.ts';
import { failedRow, type Row } from './row.ts';

const { commandFile, allowSystem } = workerData as CampaignWork;

async function runCommands(path: string, onFileRead: (file: string) => void): Promise<Row> {
  const session = await openCase(path, {
    usage: 'script',
    allowSystem,
    useOtherCores: false,
    emit() {},
    shouldStop: () => false,
    onFileRead,
  });
  try {
    // The commands may mend a file that did not open, so that fault counts only afterwards.
    const error = (await session.execute(`do ${quoteWord(commandFile)}`)).error ?? session.startupError;
    return error === null ? { path, ...campaignRowOf(session) } : failedRow(path, error);
  } finally {
    session.close();
  }
}

async function runCase(path: string): Promise<FinishedCase> {
  const files = new Set([commandFile]);
  const row = await runCommands(path, (file) => files.add(file)).catch((error) =>
    failedRow(path, describeError(error)),
  );
  return { row, filesRead: [...files] };
}

parentPort?.on('message', (path: string) => void runCase(path).then((finished) => parentPort?.postMessage(finished)));
