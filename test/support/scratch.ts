import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { projectPath } from './paths.ts';

export { projectPath };

const folders = [];
afterAll(() => folders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A temporary folder that holds `files` (name to content). Its path has a space and an accent, as users' paths do. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'pest é-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A writable copy of a case folder, with `files` added or replaced. */
export function scratchCopy(source, files = {}) {
  const folder = scratchFolder(files);
  for (const name of readdirSync(source).filter((name) => !(name in files))) {
    copyFileSync(join(source, name), join(folder, name));
    chmodSync(join(folder, name), 0o644);
  }
  return folder;
}

/** A writable copy of one of the examples, which are simulated. */
export const scratchExample = (name, files = {}) => scratchCopy(projectPath('resources/examples', name), files);
