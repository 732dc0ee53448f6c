import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { quoteWord } from '../../src-core/base/words.ts';
import { resultOf } from '../../src-core/reports/result.ts';
import type { Session } from '../../src-core/session/session.ts';
import { isAsBuilt, lastEstimationOf } from '../../src-core/workspace/workspace.ts';
import { openCase } from '../host/case/open-case.ts';
import { EventPrinter } from './event-printer.ts';
import { printLines, writeText } from './print.ts';

export type Step = { readonly command: string } | { readonly doFile: string };

export interface RunHooks {
  afterRun(hasFitted: boolean): void;
}

/** `pest run`. Returns the exit status. */
export async function runCase(path: string, steps: readonly Step[], json: boolean, hooks: RunHooks): Promise<number> {
  const printer = new EventPrinter({ toStderr: json });
  const session = await openCase(path, {
    usage: 'script',
    allowSystem: true,
    useOtherCores: true,
    emit: printer.print,
    shouldStop: () => false,
  });
  try {
    const error = await runSteps(session, steps);
    const result = json && {
      ...resultOf(session.evaluation(), session.messenger.warnings),
      ...(error && { error }),
    };
    printer.clearProgress();
    const hasFitted = lastEstimationOf(session.workspace) !== null && !isAsBuilt(session.workspace);
    if (error === null && hasFitted && !('review' in session.workspace.results))
      printLines(
        [{ kind: 'output', text: 'This fit is unreviewed: add -c review to check it for sensor and model faults.' }],
        true,
      );
    if (result) writeText(`${JSON.stringify(result)}\n`);
    hooks.afterRun(hasFitted);
    return error === null ? 0 : 1;
  } finally {
    session.close();
  }
}

async function runSteps(session: Session, steps: readonly Step[]): Promise<string | null> {
  for (const step of steps) {
    const { error } = await session.execute(
      'command' in step ? step.command : `do ${quoteWord(locate(step.doFile, session))}`,
    );
    if (error !== null || session.hasEnded) return error;
  }
  const { startupError } = session;
  if (startupError !== null) printLines([{ kind: 'error', text: startupError }]);
  return startupError;
}

/** A name on the command line is relative to where the user stands; failing that, to the case. */
function locate(file: string, { environment: { files } }: Session): string {
  return existsSync(file) && !files.isSameFile(file, resolve(file)) ? resolve(file) : file;
}
