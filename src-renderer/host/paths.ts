/** The host's paths may be of either kind, whatever system shows the window. */
import { isNamedCurrent, isNamedMeasured, nameOf } from '../../src-core/base/file-names.ts';

export const isAbsolute = (path: string): boolean => /^([\\/]|[a-z]:)/i.test(path);

export const joinPath = (folder: string, name: string, separator: string): string =>
  folder.endsWith(separator) ? folder + name : folder + separator + name;

/** A file that belongs to a case but holds no data, such as a status, a model or a report. */
export const isCompanion = (path: string) =>
  (isNamedCurrent(path) && !/\.(csv|tsv|txt|dat|mat|xlsx)$/i.test(path)) ||
  /\.(model|do|json|md|sqlite|html|svg)$/i.test(path);

/** What to open among files that were dropped together: the data, which finds the rest beside it. */
export function chiefFiles(paths: readonly string[]): string[] {
  const measured = paths.find(isNamedMeasured);
  if (measured) return [measured.slice(0, -nameOf(measured).length - 1)];
  const data = paths.filter((path) => !isCompanion(path));
  return data.length > 0 ? data : paths.slice(0, 1);
}
