import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { compareNames, isNamedMeasured } from '../../../src-core/base/file-names.ts';
import type { FolderListing } from '../../../src-core/protocol/messages.ts';
import { attempt } from './file-errors.ts';

export function isCaseFolder(path: string): boolean {
  try {
    return readdirSync(path).some(isNamedMeasured);
  } catch {
    return false;
  }
}

function describeEntry(folder: string, name: string): FolderListing['entries'] {
  const path = join(folder, name);
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return [{ name, path, kind: isCaseFolder(path) ? 'case' : 'folder', size: 0 }];
    return stats.isFile() ? [{ name, path, kind: 'file', size: stats.size }] : [];
  } catch {
    // A broken link, or something that we may not look at.
    return [];
  }
}

/** Folders come before files, and hidden ones are left out. */
export function listFolder(folder: string): FolderListing {
  const path = resolve(folder);
  const entries = attempt(`list ${path}`, () => readdirSync(path))
    .filter((name) => !name.startsWith('.'))
    .sort(compareNames)
    .flatMap((name) => describeEntry(path, name))
    .sort((first, second) => Number(first.kind === 'file') - Number(second.kind === 'file'));
  return { path, parent: dirname(path) === path ? null : dirname(path), separator: sep, entries };
}
