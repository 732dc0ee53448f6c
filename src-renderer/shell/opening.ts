import { choosePath, unsavedQuestion } from '../dialogs/questions.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { modelDraft } from '../model/draft.svelte.ts';
import { caseName } from './case-name.ts';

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

export async function chooseAndOpen(kind: 'folder' | 'file'): Promise<void> {
  const path = await choosePath({ kind, title: kind === 'folder' ? 'Open a case folder' : 'Open a data file' });
  if (path !== null) await openPath(path);
}
