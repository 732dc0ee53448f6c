import type { CaseView } from '../../src-core/protocol/views.ts';
import { host } from '../host/host.svelte.ts';
import { preferences, setPreference } from '../host/preferences.svelte.ts';

type Draft = typeof preferences.modelDraft;

const drafts = (): Draft[] => [preferences.modelDraft, ...preferences.otherModelDrafts].filter((draft) => draft?.file);
const isOf = ({ folder, file }: Draft, view: CaseView | null) =>
  folder === view?.folder && file === view.status.modelFile;

function keep(view: CaseView | null, own: Draft[]): void {
  const [latest = { folder: '', file: '', text: '' }, ...others] = $state.snapshot([
    ...own,
    ...drafts().filter((draft) => !isOf(draft, view)),
  ]);
  setPreference('otherModelDrafts', others);
  setPreference('modelDraft', latest);
}

/** The editor's text while it differs from the model's file. Each file has its own, which outlives the window. */
class ModelDraft {
  get text(): string | null {
    return drafts().find((draft) => isOf(draft, host.view))?.text ?? null;
  }

  set text(text: string | null) {
    const [folder, file] = [host.view?.folder, host.view?.status.modelFile];
    if (folder && file && text !== this.text) keep(host.view, text === null ? [] : [{ folder, file, text }]);
  }

  /** The case's other model files that have an unapplied edit. */
  get others(): string[] {
    return drafts()
      .filter((draft) => draft.folder === host.view?.folder && !isOf(draft, host.view))
      .map(({ file }) => file);
  }

  /** Drops the edit of a case's model. */
  forget(view: CaseView | null): void {
    keep(view, []);
  }

  /** Writes and loads the edited model, if there is one. False if it was refused. */
  async apply(): Promise<boolean> {
    const { text } = this;
    if (text === null) return true;
    const isSaved = await host.attempt(host.call('saveModel', text).then(() => true));
    if (isSaved && this.text === text) this.text = null;
    return isSaved ?? false;
  }
}

export const modelDraft = new ModelDraft();
