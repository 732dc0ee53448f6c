import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { UserError } from '../../src-core/base/errors.ts';
import { bundledNode, canLoadSqlite, newerNode } from '../host/installation/node-version.ts';
import { onEndingSignal } from './signals.ts';

/** Runs a program in this one's place: it gets our signals, and gives the exit status. */
export async function handOver(program: string, args: string[], options: SpawnOptions): Promise<number> {
  const child = spawn(program, args, options);
  const release = onEndingSignal((signal) => child.kill(signal));
  try {
    const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    return status ?? 128 + constants.signals[signal];
  } catch (error) {
    throw new UserError(`Cannot start ${program} (${(error as NodeJS.ErrnoException).code}).`);
  } finally {
    release();
  }
}

/**
 * Work that may use the history all the time. On a Node too old for SQLite the call is made again on a newer one.
 * With `isOptional`, the work runs here if no newer Node is installed.
 */
export function onRecentNode(work: () => Promise<number>, { isOptional = false } = {}): Promise<number> {
  if (!canLoadSqlite() && (!isOptional || bundledNode())) {
    return handOver(newerNode(), process.argv.slice(1), {
      stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
      env: { ...process.env, PEST_RESTARTED: '1' },
    });
  }
  if (process.env.PEST_RESTARTED) {
    delete process.env.PEST_RESTARTED;
    // Whoever killed the first process meant this one, which would otherwise linger with the case open.
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
    process.channel?.unref();
  }
  return work();
}
