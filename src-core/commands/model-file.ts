/** Writing a model's text into the case. */
import type { CaseFiles } from '../workspace/case-files.ts';
import { readText } from '../workspace/folder.ts';
import type { Context } from './command.ts';

export function unusedModelFile(files: CaseFiles, stem: string): string {
  let file = `${stem}.model`;
  for (let number = 2; files.exists(file); number++) file = `${stem}-${number}.model`;
  return file;
}

/** The text that is overwritten stays in the history, even if another editor wrote it. */
export function writeModel(file: string, text: string, { files, history, workspace }: Context): void {
  const old = files.exists(file) ? readText(files, file) : text;
  if (old !== text) history.tolerating(() => history.add(workspace, 'kept', `${file} before editing`, old));
  files.write(file, [text]);
}
