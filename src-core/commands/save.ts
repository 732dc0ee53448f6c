import { UserError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { isSameValue } from '../base/same-value.ts';
import { quoteWord } from '../base/words.ts';
import { formatStatusFile } from '../status/file/write.ts';
import { CURRENT, hashOf, measuredFilesIn, modelFilesIn } from '../workspace/folder.ts';
import { refuseIfReserved } from '../workspace/reserved-files.ts';
import { isOfFlight, statusFileToSave } from '../workspace/status-name.ts';
import { encodeResults } from '../workspace/stored-results.ts';
import type { Writing } from '../workspace/write-gate.ts';
import type { Command, Context } from './command.ts';
import { fileFrom } from './grammar/arguments.ts';
import { differingModelFile, warnIfModelFileDiffers } from './models/model-file.ts';

export const save: Command = {
  name: 'save',
  run: (text, context) => void saveStatus(fileFrom(text, 'save [FILE]'), context),
};

export function defaultStatusFile({
  files,
  sessionState,
  workspace,
}: Pick<Context, 'files' | 'sessionState' | 'workspace'>): string {
  const { statusFile, knownStatuses } = sessionState;
  const known = knownStatuses.get(files.pathOf(statusFile));
  return statusFileToSave(files, statusFile, known, workspace.status.dataFiles.at(0)?.file);
}

export function saveStatus(named: string | undefined, context: Context): void {
  const { workspace, files, sessionState, history, print } = context;
  const { modelFile, dataFiles } = workspace.status;
  const file = named ?? defaultStatusFile(context);
  if (named === undefined && file === sessionState.statusFile && sessionState.isStatusUnread) {
    throw new UserError(
      `${file} was not fully read at start-up, and saving would lose what it holds: use restore first, or save ${quoteWord(file)} to overwrite it.`,
    );
  }
  refuseIfReserved(files, file, true, { dataFiles: sessionState.dataFilesRead, modelFile });
  const text = statusTextOf(context);
  const dataFile = dataFiles.at(0)?.file;
  const purpose = `save ${dataFile && files.pathOf(dataFile)}`;
  context.replace({ file, purpose, asRead: textAsRead(file, named === undefined, context) }, [text]);
  const { knownStatuses } = sessionState;
  knownStatuses.set(files.pathOf(file), {
    text,
    dataFile: dataFile ?? knownStatuses.get(files.pathOf(file))?.dataFile,
  });
  Object.assign(sessionState, {
    saved: workspace,
    isNew: false,
    isStatusUnread: sessionState.isStatusUnread && !files.isSameFile(file, sessionState.statusFile),
    statusFile: named === undefined ? file : sessionState.statusFile,
  });
  history.addIfPossible(workspace, 'save', file);
  history.announce();
  print(`Saved ${file}.`);
  warnIfModelFileDiffers(workspace, context);
}

function textAsRead(file: string, isUnnamed: boolean, { files, sessionState, workspace }: Context): Writing['asRead'] {
  const known = sessionState.knownStatuses.get(files.pathOf(file));
  if (!known) return isUnnamed ? null : undefined;
  if (sessionState.isStatusUnread && files.isSameFile(file, sessionState.statusFile)) return null;
  return file === CURRENT || isOfFlight(files, known, workspace.status.dataFiles.at(0)?.file) ? known.text : undefined;
}

function statusTextOf({ workspace, files, warn }: Context): string {
  const { status, model, data } = workspace;
  const plainData = measuredFilesIn(files).map((file) => ({ file, options: {} }));
  const source = {
    status,
    outline: model.outline,
    data,
    date: new Date(),
    mustNameModel: modelFilesIn(files).length > 0,
    mustNameData: !isSameValue(status.dataFiles, plainData) || status.dataFiles.length > 1,
  };
  const otherModelFile = differingModelFile(workspace, files);
  const results = encodeResults(workspace, otherModelFile === null ? undefined : hashOf(files, otherModelFile));
  const canBeRead = (text: string) => new TextEncoder().encode(text).length <= LIMITS.textFileBytes;
  const whole = formatStatusFile({ ...source, results });
  if (canBeRead(whole)) return whole;
  const bare = formatStatusFile(source);
  if (!canBeRead(bare))
    throw new UserError(
      'This status would be over 1 MiB, too large to read back; checkpoint NAME keeps it in the history.',
    );
  warn('With its fits and its model, the status file would be over 1 MiB, so only the history keeps those.');
  return bare;
}
