/** Opening a case: its model, `measured` and `current`. A file that cannot be read is reported, and the rest goes on. */
import { isBadInput, UserError } from '../base/errors.ts';
import type { Reporter } from '../base/progress.ts';
import { listed } from '../base/wording.ts';
import { quoteWord } from '../base/words.ts';
import type { Model } from '../model/model.ts';
import { standardModel } from '../model/standard.ts';
import type { StatusContents } from '../status/file/contents.ts';
import { parseStatusFile } from '../status/file/read.ts';
import type { DataFile } from '../status/status.ts';
import type { CaseFiles } from './case-files.ts';
import { readSources, withSources } from './data.ts';
import { findDataFile, MEASURED, measuredFilesIn, modelFilesIn, readText } from './folder.ts';
import { isModule, loadModel } from './models.ts';
import { restored, withSettingsOf } from './restore.ts';
import { type ChosenModel, modelForStatus } from './saved-model.ts';
import { statusFileFor } from './status-name.ts';
import { emptyWorkspace, withStatus, type Workspace } from './workspace.ts';

/** The file that the user pointed at, if it was not the folder itself. */
export interface Opening {
  readonly dataFile?: string;
  readonly statusFile?: string;
  readonly modelFile?: string;
  /** Equations that a program gives in place of any file. */
  readonly model?: Model;
}

/** Each is cleared by the command that replaces what could not be read. */
export type StartupFaults = Partial<Record<'model' | 'data' | 'status', string>>;

export interface Startup {
  readonly workspace: Workspace;
  readonly statusFile: string;
  readonly dataFile: string;
  readonly hasStatus: boolean;
  readonly statusText: string | undefined;
  /** A status file that is there but was not applied. It is not overwritten unless the user names it. */
  readonly isStatusUnread: boolean;
  readonly faults: StartupFaults;
  readonly warnings: readonly string[];
}

export async function startUp(files: CaseFiles, opening: Opening, report: Reporter): Promise<Startup> {
  const faults: StartupFaults = {};
  const warnings: string[] = [];
  async function attempt<Result>(
    part: keyof StartupFaults,
    work: () => Result | Promise<Result>,
  ): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!isBadInput(error)) throw error;
      faults[part] = error.message;
      return undefined;
    }
  }

  const statusFile = opening.statusFile ?? statusFileFor(files, opening.dataFile);
  const hasStatus = files.exists(statusFile);
  const statusText = hasStatus ? await attempt('status', () => readText(files, statusFile)) : undefined;
  const contents =
    statusText === undefined ? undefined : await attempt('status', () => parseStatusFile(statusText, statusFile));
  const needsModule = !opening.model && opening.modelFile === undefined && isModule(contents?.modelFile ?? null);
  if (needsModule) {
    warnings.push(
      `${statusFile} is for a model module, which runs only if you ask: use model ${quoteWord(contents?.modelFile ?? '')}, then restore.`,
    );
  }
  const chosen = needsModule
    ? undefined
    : await attempt('model', () => chooseModel(files, opening, contents, warnings));
  let workspace = withStatus(emptyWorkspace(chosen?.model ?? standardModel()), { modelFile: chosen?.file ?? null });
  if (contents) workspace = withSettingsOf(workspace, contents);

  const dataFiles = (await attempt('data', () => chooseData(files, opening, contents, warnings))) ?? [];
  workspace =
    (await attempt('data', async () =>
      withSources(workspace, dataFiles, await readSources(files, dataFiles, report)),
    )) ?? workspace;

  const applied =
    contents &&
    chosen &&
    (await attempt('status', () => restored(workspace, contents, { files, report }, chosen.unsavedTerms)));
  return {
    statusFile,
    hasStatus,
    statusText,
    faults,
    workspace: applied?.workspace ?? workspace,
    dataFile: dataFiles[0]?.file ?? MEASURED,
    // Without the data its windows were skipped, and a save would lose them.
    isStatusUnread: hasStatus && (!applied || faults.data !== undefined),
    warnings: [...warnings, ...(applied?.warnings ?? [])],
  };
}

function chooseModel(
  files: CaseFiles,
  opening: Opening,
  contents: StatusContents | undefined,
  warnings: string[],
): ChosenModel {
  if (opening.model) return { model: opening.model, file: null };
  const found = modelFilesIn(files);
  const named = opening.modelFile ?? contents?.modelFile;
  if (named === undefined && found.length > 1)
    throw new UserError(`The case has ${listed(found)}; choose one with model FILE.`);
  const file = named === undefined ? (found[0] ?? null) : named;
  const chosen = { model: loadModel(files, file), file };
  return contents && opening.modelFile === undefined ? modelForStatus(files, chosen, contents, warnings) : chosen;
}

/** `measured`, as in 2.1. The status adds its options and appended files, and stands in where there is no `measured`. */
function chooseData(
  files: CaseFiles,
  opening: Opening,
  contents: StatusContents | undefined,
  warnings: string[],
): readonly DataFile[] {
  const named = contents?.dataFiles ?? [];
  const measured = opening.dataFile === undefined ? measuredFilesIn(files) : [opening.dataFile];
  if (opening.statusFile !== undefined && named.length > 0) return named;
  if (measured.length === 0 || measured.includes(named[0]?.file)) return named;
  const file = opening.dataFile ?? findDataFile(files, MEASURED);
  if (named.length > 0)
    warnings.push(`The status was saved with the data of ${named[0].file}, but the case opens with ${file}.`);
  return [{ file, options: {} }];
}
