/** Apart from the other helpers, since the benchmarks use it without the test runner. */
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const projectPath = (...parts) => resolve(import.meta.dirname, '../..', ...parts);

export const PEST = projectPath('dist/pest.cjs');

/** The path as a user has it, without what npm adds for its scripts. */
export const SYSTEM_PATH = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));

/** On Debian, the old Node that users start `pest` with. */
export const SYSTEM_NODE =
  SYSTEM_PATH.map((folder) => join(folder, process.platform === 'win32' ? 'node.exe' : 'node')).find(existsSync) ??
  process.execPath;
