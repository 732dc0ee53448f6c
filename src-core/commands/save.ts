import { UserError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { isSameValue } from '../same-value.ts';
import { formatStatusFile } from '../status/file/write.ts';
import { quoteWord } from '../text/words.ts';
import { measuredFilesIn, modelFilesIn } from '../workspace/folder.ts';
import { fileFrom } from './arguments.ts';
import type { Command, Context } from './command.ts';

export const save: Command = {
  name: 'save',
  run: (text, context) => void saveStatus(fileFrom(text, 'save [FILE]'), context),
};

export function saveStatus(
  named: string | undefined,
  { workspace, files, habits, history, write, print }: Context,
): void {
  const { status, model, data } = workspace;
  const file = named ?? habits.statusFile;
  if (named === undefined && habits.isStatusUnread) {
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
  Object.assign(habits, {
    saved: workspace,
    isNew: false,
    isStatusUnread: habits.isStatusUnread && !files.isSameFile(file, habits.statusFile),
  });
  history.addIfPossible(workspace, 'save', file);
  history.announce();
  print(`Saved ${file}.`);
}
