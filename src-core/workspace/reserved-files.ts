import { UserError } from '../base/errors.ts';
import { extensionOf, nameOf } from '../base/file-names.ts';
import { keyOf } from '../base/names.ts';
import { HISTORY_FILE } from '../status/history-store.ts';
import type { CaseFiles } from './case-files.ts';
import { CURRENT, isMeasuredName, isStatusFile, measuredFilesIn, modelFilesIn } from './folder.ts';

/** Measured data, models, statuses and the history are never replaced by a file of another kind, whatever the user agrees to. */
export function refuseIfReserved(
  files: CaseFiles,
  file: string,
  isSave: boolean,
  precious: { dataFiles: Iterable<string>; modelFile: string | null },
): void {
  const refuse = (what: string): never => {
    throw new UserError(`${file} ${what}, which is never overwritten; choose another name.`);
  };
  const isAmong = (names: readonly (string | null)[]) =>
    names.some((name) => name !== null && files.isSameFile(file, name));
  const measured = measuredFilesIn(files);
  const name = nameOf(file);
  if (isAmong([...precious.dataFiles, ...measured]) || (isMeasuredName(name) && files.exists(file)))
    refuse('holds measured data');
  if (isAmong([precious.modelFile, ...modelFilesIn(files)])) refuse('holds a model');
  if (keyOf(name).startsWith(HISTORY_FILE) || isAmong([HISTORY_FILE])) refuse('is the name of the history');
  if (measured.length > 0 && isMeasuredName(name) && files.pathOf(name) === files.pathOf(file)) {
    throw new UserError(`${file} would be taken for the measured data beside ${measured[0]}; choose another name.`);
  }
  if (extensionOf(name) === '.model' || (!isSave && name === CURRENT && !files.exists(file))) {
    throw new UserError(
      `${file} would be taken for the case's ${name === CURRENT ? 'status' : 'model'}; choose another name.`,
    );
  }
  if (!isSave && files.list().some((other) => files.isSameFile(file, other) && isStatusFile(files, other))) {
    throw new UserError(`${file} is a status file, which only save overwrites; choose another name.`);
  }
}
