import { createHash } from 'node:crypto';
import { accessSync, closeSync, constants, existsSync, openSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { HISTORY_FILE } from '../../../src-core/status/history-store.ts';
import { temporaryPathIn } from '../files/atomic-write.ts';
import { userDataFolder } from '../installation/locations.ts';

const keyOfPath = (path: string): string => createHash('sha256').update(path).digest('hex').slice(0, 24);

/** A file name that stands for a case folder, whatever link or letter case it was reached through. */
export const folderKey = (folder: string): string => keyOfPath(realpathSync.native(folder));

/** `access` goes by the read-only attribute alone on Windows, and not by permissions, so there it takes a try. */
function isWritable(path: string, kind: 'file' | 'folder'): boolean {
  try {
    accessSync(path, constants.W_OK);
    if (process.platform !== 'win32') return true;
    const tried = kind === 'file' ? path : temporaryPathIn(path);
    closeSync(openSync(tried, kind === 'file' ? 'r+' : 'wx'));
    if (kind === 'folder') rmSync(tried, { force: true });
    return true;
  } catch (error) {
    // A file that is merely busy still counts as writable, or a second history would be started elsewhere.
    return (error as NodeJS.ErrnoException).code === 'EBUSY';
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
  // Release 1.0 took the letter case as it was typed.
  const places = [folderKey(folder), keyOfPath(realpathSync(folder))].map((key) =>
    join(userDataFolder(), 'histories', `${key}.sqlite`),
  );
  const elsewhere = places.find(existsSync) ?? places[0];
  if (existsSync(elsewhere)) return { path: elsewhere, seed: null };
  const exists = existsSync(inCase);
  if (isWritable(folder, 'folder') && (!exists || isWritable(inCase, 'file'))) return { path: inCase, seed: null };
  return { path: elsewhere, seed: exists ? inCase : null };
}

export const historyExists = ({ path, seed }: HistoryFile): boolean => seed !== null || existsSync(path);
