import { CASE_STAYS } from '../../src-core/protocol/messages.ts';
import { choosePaths, severalFilesQuestion, unsavedQuestion } from '../dialogs/questions.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { modelDraft } from '../model/draft.svelte.ts';
import { caseName } from './case-name.ts';

export const hasUnsavedWork = (): boolean =>
  host.view !== null && (host.view.hasUnsavedWork || modelDraft.text !== null);

export const saveWork = async (): Promise<boolean> =>
  (await modelDraft.applyIfCurrent()) && (await host.run('save')) === null;

/** Runs a request that ends the present case, after asking about any unsaved work. True if it succeeded. */
export async function leaveCase(request: () => Promise<void>): Promise<boolean> {
  if (host.view && hasUnsavedWork()) {
    const answer = await unsavedQuestion.ask(`${caseName(host.view)} has changes that are not saved.`);
    if (answer === null || (answer === 'save' && !(await saveWork()))) return false;
  }
  const left = modelDraft.text === null || modelDraft.isOutdated ? null : host.view;
  const isDone = await host.attempt(request().then(() => true));
  if (isDone && left) modelDraft.forget(left);
  return isDone ?? false;
}

export async function openPath(path: string): Promise<boolean> {
  const isOpen = await leaveCase(() => host.call('open', path));
  if (host.notice?.endsWith(CASE_STAYS)) host.refusedCase = { path, notice: host.notice };
  return isOpen;
}

/** Several files are joined or appended, as the user says. */
export async function openPaths(paths: readonly string[]): Promise<void> {
  if (paths.length < 2) return void (paths.length > 0 && (await openPath(paths[0])));
  const how = await severalFilesQuestion.ask(paths);
  if (how !== null) await leaveCase(() => host.call('openFiles', [...paths], how));
}

export async function chooseAndOpen(kind: 'folder' | 'file'): Promise<void> {
  const title = kind === 'folder' ? 'Open a case folder' : 'Open data files';
  await openPaths(await choosePaths({ kind, title, allowsSeveral: kind === 'file' }));
}
