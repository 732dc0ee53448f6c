import { readFileSync } from 'node:fs';
import { installedFile } from '../host/installation/installed-package.ts';

/** The Electron executable, if it has been fetched. Importing `electron` to ask would start the download. */
export function electronRuntime(): string | undefined {
  const pointer = installedFile('electron', 'path.txt');
  return pointer && installedFile('electron', 'dist', readFileSync(pointer, 'utf8').trim());
}
