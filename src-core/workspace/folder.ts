/** What the files in a case folder mean. */
import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { LIMITS } from '../base/limits.ts';
import { keyOf, matchesPattern } from '../base/names.ts';
import { listed } from '../base/wording.ts';
import { DATA_EXTENSIONS } from '../data/formats/index.ts';
import { decodeText } from '../data/text-encoding.ts';
import type { CaseFiles } from './case-files.ts';

export const MEASURED = 'measured';
export const CURRENT = 'current';

export const isMeasuredName = (name: string): boolean =>
  keyOf(name) === MEASURED ||
  (DATA_EXTENSIONS.includes(extensionOf(name)) && keyOf(name) === MEASURED + extensionOf(name));

export const measuredFilesIn = (files: CaseFiles): string[] => files.list().filter(isMeasuredName);

// macOS leaves "._name" files on foreign disks.
export const modelFilesIn = (files: CaseFiles): string[] =>
  files.list().filter((name) => extensionOf(name) === '.model' && !name.startsWith('.'));

/** `measured` stands for the folder's one file of that name, whatever its extension. */
export function findDataFile(files: CaseFiles, name: string): string {
  if (name !== MEASURED || files.exists(name)) return name;
  const found = measuredFilesIn(files);
  if (found.length > 1) throw new UserError(`The case has ${listed(found)}; choose one with read FILE.`);
  return found[0] ?? name;
}

/** A model, status or command file. */
export const readText = (files: CaseFiles, name: string, encoding?: string): string =>
  decodeText(readTextBytes(files, name), encoding);

export function readTextBytes(files: CaseFiles, name: string): Uint8Array {
  const file = files.open(name);
  try {
    if (file.size > LIMITS.textFileBytes)
      throw new UserError(`${name} is over 1 MiB, the limit for a model, status or command file.`);
    return file.read(0, file.size);
  } finally {
    file.close();
  }
}

/** Enough for a heading of comments before the version record. */
const HEAD_BYTES = 1 << 14;

/** The first line that is neither blank nor a comment. */
const FIRST_RECORD = /(?<=^|[\r\n])[^\S\r\n]*[^#\s][^\r\n]*/;

const isStatusText = (text: string): boolean => /^\s*version\s+pest-current/i.test(FIRST_RECORD.exec(text)?.[0] ?? '');

export function isStatusFile(files: CaseFiles, name: string): boolean {
  const file = files.open(name);
  try {
    // Dropping these reads UTF-16 well enough, and never fails on a binary file.
    return isStatusText(new TextDecoder().decode(file.read(0, HEAD_BYTES)).replace(/[\0\uFFFD]/g, ''));
  } finally {
    file.close();
  }
}

/** A folder stands for its data files, and a star for any letters of a file's name. */
export function expandedNames(files: CaseFiles, name: string): string[] {
  const [, folder = '', pattern] = name.includes('*') ? (/^(.*[/\\])?(.*)$/.exec(name) ?? []) : [];
  if (pattern === undefined && !files.isFolder(name)) return [name];
  const inside = pattern === undefined ? name.replace(/[/\\]*$/, '/') : folder;
  const isWanted = (each: string) =>
    pattern === undefined ? DATA_EXTENSIONS.includes(extensionOf(each)) : matchesPattern(each, pattern);
  const found = files.list(inside).filter((each) => !each.startsWith('.') && isWanted(each));
  if (found.length === 0) throw new UserError(`There is no data file in ${name}.`);
  return found.map((each) => (inside === './' ? '' : inside) + each);
}

export function hashOf(files: CaseFiles, name: string): string | null {
  const file = files.open(name);
  file.close();
  return file.hash();
}
