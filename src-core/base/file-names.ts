/** Paths may be of either kind, whatever system runs the program. */
import { keyOf } from './names.ts';

export const nameOf = (path: string): string => path.slice(path.search(/[^\\/]*$/));

/** In lower case, with its dot; empty if there is none. */
export const extensionOf = (name: string): string => keyOf(/\.[^./\\]+$/.exec(name)?.[0] ?? '');

export const stemOf = (name: string): string => name.replace(/\.[^.]*$/, '');

/** What makes a folder a case. Any extension counts, since a status file may name the file that is read. */
export const isNamedMeasured = (path: string): boolean => /^measured(\.|$)/i.test(nameOf(path));

export const isNamedCurrent = (path: string): boolean => /^current(\.|$)/i.test(nameOf(path));

/** Puts run2 before run10. The locale is fixed, so that every machine of a cluster sorts alike. */
export const compareNames = (first: string, second: string): number =>
  first.localeCompare(second, 'en', { numeric: true }) || Number(first > second) - Number(first < second);

/** A file inside the case is named from there, so that the echoed command still works when the case has moved. */
export function relativeTo(folder: string, path: string): string {
  const isInside = path.startsWith(folder) && /^[\\/]./.test(path.slice(folder.length));
  return isInside ? path.slice(folder.length + 1) : path;
}
