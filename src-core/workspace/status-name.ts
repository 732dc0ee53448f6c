import { unlessBadInput } from '../base/errors.ts';
import { extensionOf, stemOf } from '../base/file-names.ts';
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
