import type { CaseView } from '../../src-core/protocol/views.ts';
import { isNamedMeasured, nameOf } from '../../src-core/base/file-names.ts';
import { describeDataFile } from '../../src-core/status/status.ts';

/** A case goes by its folder's name, but a flight that shares a folder with others by its file's. */
export function caseName({ folder, status }: CaseView): string {
  const first = status.dataFiles.at(0);
  return !first || isNamedMeasured(first.file)
    ? nameOf(folder)
    : describeDataFile({ ...first, file: nameOf(first.file) });
}
