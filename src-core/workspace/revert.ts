/** Rebuilds the workspace of a history entry. Files may have changed since, and that is said, not hidden. */
import { isBadInput, UserError } from '../base/errors.ts';
import type { Reporter } from '../base/progress.ts';
import { isSameValue } from '../base/same-value.ts';
import { listed } from '../base/wording.ts';
import { quoteWord } from '../base/words.ts';
import { parseModel } from '../model/parse.ts';
import { alignedWith } from '../status/edit.ts';
import type { HistoryEntry } from '../status/history-store.ts';
import type { CaseFiles } from './case-files.ts';
import { assembleData, haveSameDataSettings, readSources, withFittingWindows } from './data.ts';
import { isModule, loadModel } from './models.ts';
import { asRestored, dataHashOf, type Workspace } from './workspace.ts';

export interface RevertOptions {
  readonly files: CaseFiles;
  readonly report: Reporter;
  /** Takes the model from the entry, and not from its file. */
  readonly withOldModel: boolean;
}

export async function workspaceOfEntry(
  entry: Pick<HistoryEntry, 'id' | 'status' | 'modelText' | 'dataHash'>,
  present: Workspace,
  settings: RevertOptions,
) {
  const warnings: string[] = [];
  const { modelFile } = entry.status;
  const model = modelOf(entry, present, settings, warnings);
  let { dataFiles } = entry.status;
  let { sources } = present;
  if (!isSameValue(dataFiles, present.status.dataFiles)) {
    try {
      sources = await readSources(settings.files, dataFiles, settings.report);
    } catch (error) {
      if (!isBadInput(error)) throw error;
      warnings.push(`The data of entry ${entry.id} cannot be read, so the present data stay: ${error.message}`);
      dataFiles = present.status.dataFiles;
    }
  }
  const next = {
    ...present,
    model,
    sources,
    status: { ...alignedWith(model.outline, entry.status), modelFile, dataFiles },
  };
  const isSameData =
    sources === present.sources && model === present.model && haveSameDataSettings(present.status, next.status);
  const workspace = asRestored(withFittingWindows({ ...next, data: isSameData ? present.data : assembleData(next) }));
  if (entry.dataHash !== null && dataHashOf(workspace) !== entry.dataHash) {
    const names = listed(entry.status.dataFiles.map(({ file }) => file));
    warnings.push(
      `The data have changed since entry ${entry.id} (${names}), so its cost and bounds may no longer hold.`,
    );
  }
  return { workspace, warnings };
}

function modelOf(
  entry: Pick<HistoryEntry, 'id' | 'status' | 'modelText'>,
  present: Workspace,
  settings: RevertOptions,
  warnings: string[],
): Workspace['model'] {
  const { id, modelText, status } = entry;
  const file = status.modelFile;
  if (file === null) return loadModel(settings.files, null, present);
  const old = () =>
    present.status.modelFile === file && present.model.text === modelText ? present.model : parseModel(modelText, file);
  if (settings.withOldModel && !isModule(file)) return old();
  const changed = `The model file ${file} has changed since entry ${id}`;
  const remedy = isModule(file)
    ? `revert ${id} +model writes the old text back, and model ${quoteWord(file)} runs it`
    : `revert ${id} +model brings the old one back`;
  try {
    const model = loadModel(settings.files, file, present);
    if (model.text !== modelText) warnings.push(`${changed}, and the new one is in use: ${remedy}.`);
    return model;
  } catch (error) {
    if (!(error instanceof UserError) || isModule(file)) throw error;
    warnings.push(`${changed} and cannot be read, so the entry's own copy is in use: ${remedy}.`);
    return old();
  }
}
