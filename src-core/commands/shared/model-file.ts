/** Writing a model's text into the case. */
import { isBadInput } from '../../base/errors.ts';
import { quoteWord } from '../../base/words.ts';
import type { CaseFiles } from '../../workspace/case-files.ts';
import { readText } from '../../workspace/folder.ts';
import { ownModelFile } from '../../workspace/models.ts';
import { withStatus, type Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';

export function unusedModelFile(files: CaseFiles, stem: string): string {
  let file = `${stem}.model`;
  for (let number = 2; files.exists(file); number++) file = `${stem}-${number}.model`;
  return file;
}

/** The text that is overwritten goes into the history first. Returns its entry, if one was needed. */
export function writeModel(
  file: string,
  text: string,
  reason: string,
  { files, history, workspace }: Context,
): number | undefined {
  const old = files.exists(file) ? readText(files, file) : text;
  const keep = () => history.add(withStatus(workspace, { modelFile: file }), 'kept', `${file} before ${reason}`, old);
  // `undo` brings back the text that is in use. One that another editor wrote has no copy but this entry.
  const entry = old === text ? undefined : old === workspace.model.text ? history.tolerating(keep) : keep();
  files.write(file, [text]);
  return entry;
}

/** A case opens with its model's file, which `undo` does not change, and another editor may have. */
export function warnIfModelFileDiffers(workspace: Workspace, { files, print }: Context): void {
  const file = ownModelFile(workspace);
  try {
    if (file === null || readText(files, file) === workspace.model.text) return;
  } catch (error) {
    if (isBadInput(error)) return;
    throw error;
  }
  print(
    `${file} no longer holds the equations in use, and the case will open with the file's. Use model ${quoteWord(file)} to load it, or model +copy FILE to keep these.`,
    'warning',
  );
}
