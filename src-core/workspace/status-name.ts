import { unlessBadInput } from '../base/errors.ts';
import { extensionOf, isNamedCurrent, nameOf, stemOf } from '../base/file-names.ts';
import { keyOf } from '../base/names.ts';
import { DATA_EXTENSIONS } from '../data/formats/index.ts';
import { parseStatusFile } from '../status/file/read.ts';
import type { CaseFiles } from './case-files.ts';
import { CURRENT, isMeasuredName, readText } from './folder.ts';

/**
 * Several flights may share a folder, so a data file that is not `measured` has a status file of its own:
 * `current.flight12` for `flight12.csv`. The name keeps its extension wherever the stem alone could mean another flight.
 */
export function statusFileFor(files: CaseFiles, dataFile: string | undefined): string {
  if (dataFile === undefined || isMeasuredName(dataFile)) return CURRENT;
  const [whole, short] = [dataFile, stemOf(dataFile)].map((name) => `${CURRENT}.${name}`);
  if (files.exists(whole)) return whole;
  if (files.exists(short)) {
    const owner = dataFileOf(files, short);
    // A status follows its flight to another format, or through a renaming.
    return owner !== undefined &&
      files.exists(owner) &&
      !files.isSameFile(owner, dataFile) &&
      stemOf(owner) === stemOf(dataFile)
      ? whole
      : short;
  }
  const isData = (name: string) => DATA_EXTENSIONS.includes(extensionOf(name));
  const hasNamesake = files
    .list()
    .some(
      (name) => isData(name) && keyOf(stemOf(name)) === keyOf(stemOf(dataFile)) && !files.isSameFile(name, dataFile),
    );
  return isData(dataFile) && !hasNamesake ? short : whole;
}

function dataFileOf(files: CaseFiles, statusFile: string): string | undefined {
  return unlessBadInput(
    () => parseStatusFile(readText(files, statusFile), statusFile).dataFiles.at(0)?.file,
    undefined,
  );
}

/** A status file as a session last read or wrote it. */
export interface KnownStatus {
  /** Null if there was none, or it could not be read. */
  readonly text: string | null;
  readonly dataFile: string | undefined;
}

export const isOfFlight = (files: CaseFiles, { dataFile }: KnownStatus, present: string | undefined): boolean =>
  dataFile === undefined || (present !== undefined && files.isSameFile(dataFile, present));

/** What a bare `save` writes. One flight's own status file is left for that of the flight that is now read. */
export function statusFileToSave(
  files: CaseFiles,
  last: string,
  known: KnownStatus | undefined,
  dataFile: string | undefined,
): string {
  const isFlightsOwn = isNamedCurrent(last) && nameOf(last) !== CURRENT;
  return isFlightsOwn && known && dataFile && !isOfFlight(files, known, dataFile)
    ? statusFileFor(files, nameOf(dataFile))
    : last;
}
