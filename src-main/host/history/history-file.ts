import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { HISTORY_FILE } from '../../../src-core/status/history-store.ts';
import { userDataFolder } from '../installation/locations.ts';

/** A file name that stands for a case folder, whatever link it was reached through. */
export function folderKey(folder: string): string {
  return createHash('sha256').update(realpathSync(folder)).digest('hex').slice(0, 24);
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export interface HistoryFile {
  readonly path: string;
  /** A history that lies in a read-only case. It is read in place, and copied to `path` before the first write. */
  readonly seed: string | null;
}

/** Once a case has a history in the user's data folder it keeps that one, so that no entry drops out of sight. */
export function historyFile(folder: string): HistoryFile {
  const inCase = join(folder, HISTORY_FILE);
  const elsewhere = join(userDataFolder(), 'histories', `${folderKey(folder)}.sqlite`);
  if (existsSync(elsewhere)) return { path: elsewhere, seed: null };
  const exists = existsSync(inCase);
  if (isWritable(folder) && (!exists || isWritable(inCase))) return { path: inCase, seed: null };
  return { path: elsewhere, seed: exists ? inCase : null };
}

export const historyExists = ({ path, seed }: HistoryFile): boolean => seed !== null || existsSync(path);
