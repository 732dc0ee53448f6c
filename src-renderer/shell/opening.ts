import { choosePaths, severalFilesQuestion, unsavedQuestion } from '../dialogs/questions.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { modelDraft } from '../model/draft.svelte.ts';
import { caseName } from './case-name.ts';
import { inOrder, severalReadCommands } from '../data/read-command.ts';

export const hasUnsavedWork = (): boolean =>
  host.view !== null && (host.view.hasUnsavedWork || modelDraft.text !== null);

export const saveWork = async (): Promise<boolean> => (await modelDraft.apply()) && (await host.run('save')) === null;

/** Runs a request that ends the present case, after asking about any unsaved work. True if it succeeded. */
export async function leaveCase(request: () => Promise<void>): Promise<boolean> {
  if (host.view && hasUnsavedWork()) {
    const answer = await unsavedQuestion.ask(`${caseName(host.view)} has changes that are not saved.`);
    if (answer === null || (answer === 'save' && !(await saveWork()))) return false;
  }
  const left = modelDraft.text === null ? null : host.view;
  const isDone = await host.attempt(request().then(() => true));
  if (isDone && left) modelDraft.forget(left);
  return isDone ?? false;
}

export const openPath = (path: string): Promise<boolean> => leaveCase(() => host.call('open', path));

/** Several files are joined or appended, as the user says. */
export async function openPaths(paths: readonly string[]): Promise<void> {
  if (paths.length < 2) return void (paths.length > 0 && (await openPath(paths[0])));
  const how = await severalFilesQuestion.ask(paths);
  const [first] = inOrder(paths);
  if (how === null || !(await openPath(first)) || !host.view) return;
  // The first alone may have no time, and what was said of that would mislead.
  if (how === 'join') host.lines = [];
  await host.runAll(severalReadCommands(host.view.folder, paths, how).slice(how === 'append' ? 1 : 0));
}

export async function chooseAndOpen(kind: 'folder' | 'file'): Promise<void> {
  const title = kind === 'folder' ? 'Open a case folder' : 'Open data files';
  await openPaths(await choosePaths({ kind, title, allowsSeveral: kind === 'file' }));
}
