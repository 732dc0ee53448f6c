import type { CaseView } from '../../src-core/protocol/views.ts';
import { isNamedMeasured, nameOf } from '../../src-core/base/file-names.ts';

/** A case goes by its folder's name, but a flight that shares a folder with others by its file's. */
export function caseName({ folder, status }: CaseView): string {
  const file = nameOf(status.dataFiles.at(0)?.file ?? 'measured');
  return isNamedMeasured(file) ? nameOf(folder) : file;
}
