import { spawnSync } from 'node:child_process';
import { UserError } from '../../../src-core/base/errors.ts';
import type { Reply } from '../../../src-core/protocol/messages.ts';
import type { HistoryStore } from '../../../src-core/status/history-store.ts';
import { bundlePath } from '../installation/locations.ts';
import { canLoadSqlite, newerNode } from '../installation/node-version.ts';
import { historyExists, type HistoryFile, historyFile } from './history-file.ts';
import { operations, type Operations } from './operations.ts';
import { isSameMachine, type Owner, thisProgram } from './owner.ts';
import { markPresence, type Presence } from './presence.ts';

type Arguments<Name extends keyof Operations> = Operations[Name] extends (
  file: HistoryFile,
  ...rest: infer Rest
) => unknown
  ? Rest
  : never;

function performInChild(method: keyof Operations, args: unknown[]): unknown {
  const child = spawnSync(newerNode(), [bundlePath('history-child.cjs')], {
    input: JSON.stringify({ id: 1, method, args }),
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (child.status !== 0) {
    const cause = child.error?.message ?? child.signal ?? `exit status ${child.status}`;
    throw new UserError(`The process that reaches the history ended early (${cause}). Try again.`);
  }
  const reply = JSON.parse(child.stdout) as Reply;
  if ('error' in reply) throw new UserError(reply.error);
  return reply.result;
}

/** A case's history. Nothing is loaded or created until it is used. */
export function openHistory(folder: string, ownerId?: string): HistoryStore {
  let owner: Owner | undefined;
  let presence: Presence | undefined;
  let hasDraft = false;
  const self = () => (owner ??= thisProgram(ownerId));
  const exists = () => historyExists(historyFile(folder));

  function perform<Name extends keyof Operations>(name: Name, ...rest: Arguments<Name>): ReturnType<Operations[Name]> {
    const args = [historyFile(folder), ...rest];
    const operation = operations[name] as (...args: unknown[]) => unknown;
    return (canLoadSqlite() ? operation(...args) : performInChild(name, args)) as ReturnType<Operations[Name]>;
  }

  return {
    add: (record) => perform('add', record),
    amend: (id, results) => perform('amend', id, results),
    list: () => (exists() ? perform('list') : []),
    get: (id) => (exists() ? perform('get', id) : undefined),
    keepDraft(record) {
      if (record) perform('keepDraft', self(), record);
      else if (hasDraft) perform('dropDraft', self());
      hasDraft = record !== null;
    },
    adoptAbandonedDrafts: () => (exists() ? perform('adoptAbandonedDrafts', self()) : []),
    announce() {
      presence?.leave();
      presence = markPresence(folder, self());
      // Other users and machines leave no mark that we can see, but their drafts give them away.
      const others = [...presence.others, ...(exists() ? perform('othersAtWork', self()) : [])];
      // A window that opens its case again closes the first opening a moment later.
      const other = others.find((each) => each.pid !== self().pid || !isSameMachine(each, self()));
      return (
        other &&
        `This case is also open in another pEst (process ${other.pid} on ${other.machine}). ` +
          'The last save sets the status file; the history keeps the work of both.'
      );
    },
    close() {
      presence?.leave();
      try {
        if (hasDraft) perform('releaseDraft', self());
      } catch {
        // The draft is safe all the same: it counts as abandoned once this process has ended.
      }
      hasDraft = false;
    },
  };
}
