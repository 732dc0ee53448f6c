import type { DataFile } from '../../src-core/status/status.ts';
import { compareNames } from '../../src-core/base/file-names.ts';
import { quoteWord } from '../../src-core/base/words.ts';
import { relativeTo } from '../host/paths.ts';

/** Empty options are left out. */
export function readCommand({ file, joined = [], options }: DataFile, ...switches: (string | false)[]): string {
  const pairs = Object.entries(options)
    .filter(([, text]) => text.trim() !== '')
    .map(([key, text]) => `${key}=${quoteWord(text.trim())}`);
  return ['read', ...switches, joined.length > 0 && '+join', ...[file, ...joined].map(quoteWord), ...pairs]
    .filter(Boolean)
    .join(' ');
}

/** Reads a file with just these options. If it is the first of the present files, those that were appended follow again. */
export function rereadCommands(dataFile: DataFile, present: readonly DataFile[]): string[] {
  if (dataFile.file !== present.at(0)?.file) return [readCommand(dataFile)];
  const hasOptions = Object.values(dataFile.options).some((text) => text.trim() !== '');
  return [
    readCommand(dataFile, !hasOptions && '+fresh'),
    ...present.slice(1).map((each) => readCommand(each, '+append')),
  ];
}

export const inOrder = (paths: readonly string[]): string[] => paths.toSorted(compareNames);

/** Reads these files in place of the present data. */
export function severalReadCommands(folder: string, paths: readonly string[], how: 'join' | 'append'): string[] {
  const names = inOrder(paths).map((path) => quoteWord(relativeTo(folder, path)));
  return how === 'join'
    ? [`read +join ${names.join(' ')}`]
    : names.map((name, i) => `read ${i > 0 ? '+append ' : ''}${name}`);
}
