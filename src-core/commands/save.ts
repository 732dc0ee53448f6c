import { UserError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { isSameValue } from '../base/same-value.ts';
import { quoteWord } from '../base/words.ts';
import { formatStatusFile } from '../status/file/write.ts';
import { measuredFilesIn, modelFilesIn } from '../workspace/folder.ts';
import type { Command, Context } from './command.ts';
import { fileFrom } from './shared/arguments.ts';
import { warnIfModelFileDiffers } from './shared/model-file.ts';

export const save: Command = {
  name: 'save',
  run: (text, context) => void saveStatus(fileFrom(text, 'save [FILE]'), context),
};

export function saveStatus(named: string | undefined, context: Context): void {
  const { workspace, files, sessionState, history, write, print } = context;
  const { status, model, data } = workspace;
  const file = named ?? sessionState.statusFile;
  if (named === undefined && sessionState.isStatusUnread) {
    throw new UserError(
      `${file} was not fully read at start-up, and saving would lose what it holds: use restore first, or save ${quoteWord(file)} to overwrite it.`,
    );
  }
  const mustNameModel = modelFilesIn(files).length > 0;
  const mustNameData =
    !isSameValue(
      status.dataFiles,
      measuredFilesIn(files).map((file) => ({ file, options: {} })),
    ) || status.dataFiles.length > 1;
  const text = formatStatusFile({
    status,
    outline: model.outline,
    data,
    date: new Date(),
    mustNameModel,
    mustNameData,
  });
  if (new TextEncoder().encode(text).length > LIMITS.textFileBytes) {
    throw new UserError(
      'This status would be over 1 MiB, too large to read back; checkpoint NAME keeps it in the history.',
    );
  }
  write(file, text);
  Object.assign(sessionState, {
    saved: workspace,
    isNew: false,
    isStatusUnread: sessionState.isStatusUnread && !files.isSameFile(file, sessionState.statusFile),
  });
  history.addIfPossible(workspace, 'save', file);
  history.announce();
  print(`Saved ${file}.`);
  warnIfModelFileDiffers(workspace, context);
}
