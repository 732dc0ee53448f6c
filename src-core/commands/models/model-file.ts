/** Writing a model's text into the case. */
import { unlessBadInput, UserError } from '../../base/errors.ts';
import { quoteWord } from '../../base/words.ts';
import { encodeLike, warnOfCodePage } from '../../data/text-encoding.ts';
import type { CaseFiles } from '../../workspace/case-files.ts';
import { readText, readTextBytes } from '../../workspace/folder.ts';
import { ownModelFile } from '../../workspace/models.ts';
import { withStatus, type Workspace } from '../../workspace/workspace.ts';
import type { Writing } from '../../workspace/write-gate.ts';
import type { Context } from '../command.ts';

export function unusedModelFile(files: CaseFiles, stem: string): string {
  let file = `${stem}.model`;
  for (let number = 2; files.exists(file); number++) file = `${stem}-${number}.model`;
  return file;
}

/** `asRead` is the text that the new one was made from. */
export const modelWriting = (file: string, asRead: string): Writing => ({ file, purpose: 'model', asRead });

/** As the file `like` is written, if there is one, so that its comments stay legible in the editor that they came from. */
export function modelBytes(files: CaseFiles, like: string | null, text: string): Uint8Array {
  if (like === null || !files.exists(like)) return new TextEncoder().encode(text);
  const bytes = encodeLike(readTextBytes(files, like), text);
  if (bytes) return bytes;
  if (warnOfCodePage(text, like, '').length === 0) return new TextEncoder().encode(text);
  throw new UserError(
    `${like} is in a code page that cannot be told, so it takes no new accented letters: save it as UTF-8 in an editor.`,
  );
}

/** The text that is replaced also goes into the history. Returns its entry, if one was made. */
export function writeModel(writing: Writing, text: string, reason: string, context: Context): number | undefined {
  const { files, history, workspace } = context;
  const { file } = writing;
  const old = files.exists(file) ? readText(files, file) : text;
  context.replace(writing, [modelBytes(files, file, text)]);
  if (old === text) return undefined;
  return history.tolerating(() =>
    history.add(withStatus(workspace, { modelFile: file }), 'kept', `${file} before ${reason}`, old),
  );
}

/** The case's model file, if it holds other equations than those in use: `undo` does not change it, and another editor may. */
export function differingModelFile(workspace: Workspace, files: CaseFiles): string | null {
  const file = ownModelFile(workspace);
  return file !== null && unlessBadInput(() => readText(files, file) !== workspace.model.text, false) ? file : null;
}

export function warnIfModelFileDiffers(workspace: Workspace, { files, print }: Context): void {
  const file = differingModelFile(workspace, files);
  if (file !== null)
    print(
      `${file} no longer holds the equations in use, which a saved status keeps. Use model ${quoteWord(file)} to load the file, or model +copy FILE to write these.`,
      'warning',
    );
}
