import { createHash } from 'node:crypto';
import {
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fstatSync,
  linkSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { UserError } from '../../../src-core/base/errors.ts';
import type { CaseFiles, Content, OpenFile } from '../../../src-core/workspace/case-files.ts';
import { isMeasuredName } from '../../../src-core/workspace/folder.ts';
import { writeAtomically } from './atomic-write.ts';
import { attempt } from './file-errors.ts';
import { noteWritten, writtenFile, type WrittenFile } from './written-files.ts';

const HASH_PIECE_BYTES = 1 << 20;

/** Undefined for any path that cannot be reached, including one that the system does not allow as a name. */
function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function caseFiles(folder: string, onFileRead?: (path: string) => void): CaseFiles {
  function pathOf(name: string): string {
    if (name.includes('\0')) throw new UserError('A file name cannot hold a NUL character.');
    return /^~[/\\]/.test(name) ? join(homedir(), name.slice(2)) : resolve(folder, name);
  }
  return {
    folder,
    pathOf,
    isFolder: (name) => statsOf(pathOf(name))?.isDirectory() ?? false,
    list: (inside = '') =>
      attempt(`list ${pathOf(inside)}`, () => readdirSync(pathOf(inside)))
        .filter((name) => statsOf(join(pathOf(inside), name))?.isFile())
        .sort(),
    exists: (name) => existsSync(pathOf(name)) && !statsOf(pathOf(name))?.isDirectory(),
    isSameFile(name, other) {
      const [a, b] = [name, other].map((each) =>
        statsOf(pathOf(each)) ? statSync(pathOf(each), { bigint: true }) : undefined,
      );
      return pathOf(name) === pathOf(other) || (!!a && !!b && a.ino !== 0n && a.ino === b.ino && a.dev === b.dev);
    },
    open(name) {
      onFileRead?.(pathOf(name));
      return openFile(pathOf(name), name);
    },
    purposeOf(name) {
      const written = writtenFile(pathOf(name));
      return written && holds(pathOf(name), name, written) ? written.purpose : null;
    },
    write: (name, content, how) => attempt(`write ${name}`, () => writeFile(pathOf(name), name, content, how)),
    loadModule: async (name) => (await import('../user-code/load-module.ts')).loadModule(pathOf(name), name),
  };
}

/** The session guards the data that it knows of. Only here is it seen where a link leads, perhaps into another case. */
function writeFile(
  path: string,
  name: string,
  content: Content,
  { purpose, keepsOld }: Parameters<CaseFiles['write']>[2],
): string | null {
  if (existsSync(path) && isMeasuredName(basename(realpathSync(path))))
    throw new UserError(`${name} leads to measured data, which is never overwritten; choose another name.`);
  const hash = createHash('sha256');
  let size = 0;
  function* measured() {
    for (const piece of content) {
      hash.update(piece);
      size += Buffer.byteLength(piece);
      yield piece;
    }
  }
  let keptAs = null as string | null;
  writeAtomically(path, name, measured(), () => {
    const isNeedless =
      !keepsOld || statSync(path).size === 0 || holds(path, name, { size, hash: hash.copy().digest('hex') });
    if (!isNeedless) keptAs = name + keepCopy(path);
  });
  noteWritten(path, { size, hash: hash.digest('hex'), purpose });
  return keptAs;
}

function holds(path: string, name: string, { size, hash }: Pick<WrittenFile, 'size' | 'hash'>): boolean {
  const stats = statsOf(path);
  return stats?.isFile() === true && stats.size === size && hashIfUnchanged(path, name, stats) === hash;
}

/** Returns what was added to the name. With that ending, the copy is not taken for one of the case's models or flights. */
function keepCopy(path: string): string {
  let ending = '.bak';
  for (let number = 2; existsSync(path + ending); number++) ending = `.${number}.bak`;
  try {
    linkSync(realpathSync(path), path + ending);
  } catch {
    // Some disks have no hard links.
    copyFileSync(path, path + ending, constants.COPYFILE_EXCL);
  }
  return ending;
}

function openFile(path: string, name: string): OpenFile {
  const reading = <Result>(work: () => Result) => attempt(`read ${name}`, work);
  // Opening a pipe or a device could wait for ever.
  if (!reading(() => statSync(path)).isFile()) throw new UserError(`Cannot read ${name}: it is not a file.`);
  const descriptor = reading(() => openSync(path, 'r'));
  const stats = fstatSync(descriptor);
  let hash: string | null | undefined;
  return {
    name,
    size: stats.size,
    read(offset, length) {
      const bytes = new Uint8Array(Math.max(Math.min(length, stats.size - offset), 0));
      let filled = 0;
      for (let count = -1; count !== 0 && filled < bytes.length; filled += count) {
        count = reading(() =>
          readSync(descriptor, bytes, filled, Math.min(bytes.length - filled, 2 ** 30), offset + filled),
        );
      }
      return bytes.subarray(0, filled);
    },
    close: () => closeSync(descriptor),
    hash: () => (hash === undefined ? (hash = hashIfUnchanged(path, name, stats)) : hash),
  };
}

function hashIfUnchanged(path: string, name: string, opened: Stats): string | null {
  const now = statsOf(path);
  if (now?.size !== opened.size || now.mtimeMs !== opened.mtimeMs) return null;
  const hash = createHash('sha256');
  const file = openFile(path, name);
  try {
    for (let offset = 0; offset < file.size; offset += HASH_PIECE_BYTES)
      hash.update(file.read(offset, HASH_PIECE_BYTES));
  } finally {
    file.close();
  }
  return hash.digest('hex');
}
