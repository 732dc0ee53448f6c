/** Rebuilds the workspace of a history entry or a kept fit. Files may have changed since, and that is said, not hidden. */
import { isBadInput, UserError } from '../base/errors.ts';
import type { Reporter } from '../base/progress.ts';
import { isSameValue } from '../base/same-value.ts';
import { listed, quoted } from '../base/wording.ts';
import { quoteWord } from '../base/words.ts';
import { builtInModel, builtInNamed } from '../model/built-in.ts';
import { parseModel } from '../model/parse.ts';
import { alignedWith } from '../status/edit.ts';
import type { HistoryEntry } from '../status/history-store.ts';
import type { Status } from '../status/status.ts';
import type { CaseFiles } from './case-files.ts';
import { assembleData, haveSameDataSettings, readSources, withFittingWindows } from './data.ts';
import { type KeptFit, type KeptResults, NO_RESULTS } from './kept-results.ts';
import { isModule, loadModel } from './models.ts';
import { resultsFor, withKeptResults } from './present-fit.ts';
import { decodeResults, keptPartOf } from './stored-results.ts';
import { type Asked, dataHashOf, type Workspace } from './workspace.ts';

export interface RevertOptions {
  readonly files: CaseFiles;
  readonly report: Reporter;
  /** Takes the model from the entry, and not from its file. */
  readonly withOldModel: boolean;
}

/** What a history entry, a kept fit or a snapshot holds of a workspace. */
export interface StoredWork {
  /** For messages, such as "entry 12". */
  readonly title: string;
  readonly revertCommand?: string;
  readonly status: Status;
  /** Null for a model that comes with the program. */
  readonly modelText: string | null;
  readonly dataHash: string | null;
  readonly kept: KeptResults;
  /** Which of the kept fits it is, if that is known. */
  readonly fit?: KeptFit;
  readonly asked?: Asked;
}

export function workOfEntry({ id, status, modelText, dataHash, results }: HistoryEntry): StoredWork {
  const stored = results === null ? null : decodeResults(results);
  return {
    title: `entry ${id}`,
    revertCommand: `revert ${id}`,
    status,
    modelText,
    dataHash,
    kept: stored ? keptPartOf(stored) : NO_RESULTS,
    asked: stored?.asked,
  };
}

/** The workspace of a kept fit, with its own model and data, whatever the present ones are. */
export function workspaceOfFit(fit: KeptFit, present: Workspace, files: CaseFiles, report: Reporter) {
  const { status, modelText, dataHash } = fit;
  const work = { title: `the fit ${quoted(fit.name)}`, status, modelText, dataHash, kept: present.kept, fit };
  return workspaceOf(work, present, { files, report, withOldModel: true });
}

export async function workspaceOf(entry: StoredWork, present: Workspace, settings: RevertOptions) {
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
      warnings.push(`The data of ${entry.title} cannot be read, so the present data stay: ${error.message}`);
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
  const rebuilt = withFittingWindows({ ...next, data: isSameData ? present.data : assembleData(next) });
  const kept = resultsFor(entry.kept, entry.status.dataFiles, rebuilt) ?? present.kept;
  const workspace = withKeptResults(rebuilt, kept, entry.fit && [entry.fit]);
  if (entry.dataHash !== null && dataHashOf(workspace) !== entry.dataHash) {
    const names = listed(entry.status.dataFiles.map(({ file }) => file));
    warnings.push(`The data have changed since ${entry.title} (${names}), so its cost and bounds may no longer hold.`);
  }
  return { workspace, warnings };
}

function modelOf(
  entry: StoredWork,
  present: Workspace,
  settings: RevertOptions,
  warnings: string[],
): Workspace['model'] {
  const { title, modelText, status } = entry;
  const file = status.modelFile;
  const builtIn = builtInNamed(file);
  if (file === null || modelText === null || (builtIn && !settings.files.exists(file)))
    return builtIn ? builtInModel(builtIn) : loadModel(settings.files, null, present);
  const old = () =>
    present.status.modelFile === file && present.model.text === modelText ? present.model : parseModel(modelText, file);
  if (settings.withOldModel && !isModule(file)) return old();
  const changed = `The model file ${file} has changed since ${title}`;
  const revert = entry.revertCommand ?? 'revert NUMBER';
  const remedy = isModule(file)
    ? `${revert} +model writes the old text back, and model ${quoteWord(file)} runs it`
    : `${revert} +model brings the old one back`;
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
