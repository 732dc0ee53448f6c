import { isSameValue } from '../base/same-value.ts';
import type { DataFile } from '../status/status.ts';
import { compareNames, relativeTo } from '../base/file-names.ts';
import { quoteWord } from '../base/words.ts';

/** Empty options are left out. */
export function readCommand({ file, joined = [], options }: DataFile, ...switches: (string | false)[]): string {
  const pairs = Object.entries(options)
    .filter(([, text]) => text.trim() !== '')
    .map(([key, text]) => `${key}=${quoteWord(text.trim())}`);
  return ['read', ...switches, joined.length > 0 && '+join', ...[file, ...joined].map(quoteWord), ...pairs]
    .filter(Boolean)
    .join(' ');
}

/** Reads a file with just these options. If it is one of the present files, the others stay, and so do the windows. */
export function rereadCommand(dataFile: DataFile, present: readonly DataFile[]): string {
  if (!present.some(({ file }) => file === dataFile.file)) return readCommand(dataFile);
  const hasOptions = Object.values(dataFile.options).some((text) => text.trim() !== '');
  return readCommand(dataFile, '+again', !hasOptions && '+fresh');
}

/** Side by side as further columns, or one after another. */
export type Combination = 'join' | 'append';

export const inOrder = (paths: readonly string[]): string[] => paths.toSorted(compareNames);

/** Reads these files in place of the present data. None are needed where those are these very files. */
export function severalReadCommands(
  folder: string,
  paths: readonly string[],
  how: Combination,
  present: readonly DataFile[],
): string[] {
  const names = inOrder(paths).map((path) => relativeTo(folder, path));
  const groups = how === 'join' ? [names] : names.map((name) => [name]);
  const presentGroups = present.map(({ file, joined = [] }) => [file, ...joined]);
  if (isSameValue(presentGroups, groups)) return [];
  if (how === 'join') return [`read +join ${names.map(quoteWord).join(' ')}`];
  const isFirstAlone = isSameValue(presentGroups, groups.slice(0, 1));
  return names.map((name, i) => `read ${i > 0 ? '+append ' : ''}${quoteWord(name)}`).slice(isFirstAlone ? 1 : 0);
}
