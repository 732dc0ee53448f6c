/** Marks of which programs have a case open. They lie in the user's data folder, so that a look changes no case. */
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { userDataFolder } from '../installation/locations.ts';
import { folderKey } from './history-file.ts';
import { isRunning, type Owner } from './owner.ts';

export interface Presence {
  readonly others: readonly Owner[];
  leave(): void;
}

export function markPresence(caseFolder: string, self: Owner): Presence {
  const folder = join(userDataFolder(), 'open-cases');
  const key = folderKey(caseFolder);
  const ownMark = join(folder, `${key}-${self.id}`);
  try {
    mkdirSync(folder, { recursive: true });
    const marks = readdirSync(folder).filter((name) => name.startsWith(key));
    const others = marks.flatMap((name) => runningOwner(join(folder, name), self) ?? []);
    writeFileSync(ownMark, JSON.stringify(self));
    return { others, leave: () => rmSync(ownMark, { force: true }) };
  } catch {
    // The marks serve only a warning, which is no reason to refuse the case.
    return { others: [], leave() {} };
  }
}

/** Removes a mark that was left behind. */
function runningOwner(mark: string, self: Owner): Owner | undefined {
  try {
    const owner = JSON.parse(readFileSync(mark, 'utf8')) as Owner;
    if (isRunning(owner, statSync(mark).mtimeMs, self)) return owner;
  } catch {
    // Half written, by a program that was killed.
  }
  rmSync(mark, { force: true });
  return undefined;
}
