import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../../../src-core/base/errors.ts';
import type { Content } from '../../../src-core/workspace/case-files.ts';

const TEMPORARY_NAME = /^\.pest-\d+-\w*\.tmp$/;
/**
 * A temporary file is removed only at this age. Another program, perhaps on another machine, may still be writing a
 * younger one.
 */
const LEFTOVER_AGE_MS = 3600_000;
const LONGEST_WAIT_MS = 2000;

/**
 * Writes beside the file, flushes, and renames over it, so that a crash leaves the old file or the new one.
 * `beforeReplacing` is called once the new file is whole, if there is an old one.
 */
export function writeAtomically(path: string, name: string, content: Content, beforeReplacing?: () => void): void {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile())
    throw new UserError(`Cannot write ${name}: it is ${old.isDirectory() ? 'a folder' : 'not an ordinary file'}.`);
  if (old) accessSync(path, constants.W_OK);
  const target = old ? realpathSync(path) : path;
  const temporary = temporaryPathIn(dirname(target));
  const descriptor = openSync(temporary, 'wx');
  try {
    try {
      if (old) fchmodSync(descriptor, old.mode);
      for (const piece of content) writeFileSync(descriptor, piece);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    if (old) beforeReplacing?.();
    renamePatiently(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  flushFolder(dirname(target));
}

export const temporaryPathIn = (folder: string): string =>
  join(folder, `.pest-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);

/** On Windows, a virus scanner or an indexer holds a new file open for a moment, and no rename can pass until then. */
function renamePatiently(from: string, to: string): void {
  for (let waitMs = 10; ; waitMs *= 2) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const mayPass =
        process.platform === 'win32' && /^(EPERM|EACCES|EBUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (!mayPass || waitMs > LONGEST_WAIT_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
}

/** Removes what writes that were killed halfway have left behind. */
export function removeLeftovers(folder: string): void {
  try {
    for (const name of readdirSync(folder).filter((name) => TEMPORARY_NAME.test(name))) {
      if (statSync(join(folder, name)).mtimeMs < Date.now() - LEFTOVER_AGE_MS) rmSync(join(folder, name));
    }
  } catch {
    // They do no harm, and the folder may be read-only.
  }
}

function flushFolder(folder: string): void {
  try {
    const descriptor = openSync(folder, 'r');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Windows and some network disks cannot flush a folder. The file is whole either way.
  }
}
