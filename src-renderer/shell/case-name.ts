import type { CaseView } from '../../src-core/protocol/views.ts';
import { isNamedMeasured, nameOf, stemOf } from '../../src-core/base/file-names.ts';
import { describeDataFile } from '../../src-core/status/status.ts';

/** A case goes by its folder's name, but a flight that shares a folder with others by its file's. */
export function caseName({ folder, status }: CaseView): string {
  const first = status.dataFiles.at(0);
  if (!first || isNamedMeasured(first.file)) return nameOf(folder);
  const name = describeDataFile({ ...first, file: nameOf(first.file) });
  return status.dataFiles.length > 1 ? `${name} and ${status.dataFiles.length - 1} more` : name;
}

/** Flights that share a folder must not share a report: `flight12-report.html`. */
export function resultFileName(view: CaseView | null, name: string): string {
  const file = view?.status.dataFiles.at(0)?.file;
  return file === undefined || isNamedMeasured(file) ? name : `${stemOf(nameOf(file))}-${name}`;
}
