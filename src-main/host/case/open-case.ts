import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { extensionOf } from '../../../src-core/base/file-names.ts';
import { sumPass } from '../../../src-core/estimators/passes/sums.ts';
import type { Environment } from '../../../src-core/session/environment.ts';
import { openSession } from '../../../src-core/session/open-session.ts';
import type { Session } from '../../../src-core/session/session.ts';
import type { Snapshot } from '../../../src-core/session/snapshot.ts';
import type { CaseFiles } from '../../../src-core/workspace/case-files.ts';
import { CURRENT, isStatusFile } from '../../../src-core/workspace/folder.ts';
import type { Opening } from '../../../src-core/workspace/startup.ts';
import { removeLeftovers } from '../files/atomic-write.ts';
import { caseFiles } from '../files/case-files.ts';
import { attempt } from '../files/file-errors.ts';
import { openHistory } from '../history/open-history.ts';
import { sumOnAllCores } from '../parallel/window-pool.ts';

interface OpenSettings
  extends Pick<Environment, 'usage' | 'emit' | 'shouldStop' | 'onSnapshot'>, Pick<Opening, 'model'> {
  readonly allowSystem: boolean;
  readonly resume?: Snapshot;
  readonly ownerId?: string;
  readonly useOtherCores?: boolean;
  readonly onFileRead?: (path: string) => void;
}

/** `path` is a case folder, a data file, or a model file or status file in the case's folder. */
export async function openCase(path: string, settings: OpenSettings): Promise<Session> {
  const { model, allowSystem, resume, ownerId, useOtherCores, onFileRead, ...rest } = settings;
  const isFolder = attempt(`open ${path}`, () => statSync(path)).isDirectory();
  const folder = resolve(isFolder ? path : dirname(path));
  if (settings.usage !== 'script') removeLeftovers(folder);
  const environment: Environment = {
    ...rest,
    files: caseFiles(folder, onFileRead),
    store: openHistory(folder, ownerId),
    passRunner: useOtherCores ? sumOnAllCores : sumPass,
    performTrials: async (requests, heartbeat) =>
      useOtherCores
        ? (await import('../parallel/trial-pool.ts')).performOnAllCores(requests, heartbeat)
        : (await import('../../../src-core/review/trials/perform.ts')).performInTurn(requests, heartbeat),
    runSystem: allowSystem
      ? async (command) => (await import('../user-code/shell.ts')).runInShell(command, folder, settings)
      : null,
  };
  return openSession(environment, { model, ...(isFolder ? {} : openingOf(basename(path), environment.files)) }, resume);
}

function openingOf(name: string, files: CaseFiles): Opening {
  if (name === CURRENT) return {};
  if (isStatusFile(files, name)) return { statusFile: name };
  return extensionOf(name) === '.model' ? { modelFile: name } : { dataFile: name };
}
