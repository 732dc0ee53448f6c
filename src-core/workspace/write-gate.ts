/**
 * Every file of the user's is written through here. What it replaces is kept under another name, unless this program wrote
 * that for the same purpose and nobody has changed it. The window also asks first, unless the user is editing that very file.
 */
import { NeedsPermission, unlessBadInput } from '../base/errors.ts';
import { nameOf } from '../base/file-names.ts';
import type { CaseFiles, Content } from './case-files.ts';
import { CURRENT, readText } from './folder.ts';

export interface Writing {
  readonly file: string;
  /** What the file is for. A later writing with the same purpose only brings it up to date, and replaces it freely. */
  readonly purpose: string;
  /** The file's text as it was read, if the new content was made from it. Null if it should have been read, and was not. */
  readonly asRead?: string | null;
}

/** The paths that the user has agreed to replace. A typed command needs no agreement. */
export type Permitted = readonly string[] | 'all';

/** Why the user would be surprised to lose the file; null if they would not be. */
function surpriseOf(files: CaseFiles, { file, purpose, asRead }: Writing): string | null {
  if (!files.exists(file)) return null;
  if (asRead === null) return 'holds saved work that was not opened here';
  if (asRead !== undefined)
    return unlessBadInput(() => readText(files, file), null) === asRead ? null : 'has changed since it was read';
  const written = files.purposeOf(file);
  if (written === null) return 'was not written by pEst, or has been changed since';
  return written === purpose ? null : 'holds the results of other work';
}

/** Throws if the window must ask. Long work calls it before it starts. */
export function checkPermission(files: CaseFiles, writing: Writing, permitted: Permitted): void {
  const path = files.pathOf(writing.file);
  const surprise = permitted === 'all' || permitted.includes(path) ? null : surpriseOf(files, writing);
  if (surprise) throw new NeedsPermission(`${nameOf(writing.file)} ${surprise}.`, path);
}

/** Returns the name under which the old file was kept, if it was. */
export function writeThroughGate(
  files: CaseFiles,
  writing: Writing,
  content: Content,
  permitted: Permitted,
): string | null {
  const { file, purpose } = writing;
  checkPermission(files, writing, permitted);
  // A case's plain status is replaced by each save, as in 2.1, whoever wrote it.
  const isReplaceable = (file === CURRENT && writing.asRead !== undefined) || files.purposeOf(file) === purpose;
  return files.write(file, content, { purpose, keepsOld: !isReplaceable || surpriseOf(files, writing) !== null });
}

export const describeKept = (file: string, keptAs: string): string => `The old ${nameOf(file)} is kept as ${keptAs}.`;
