import type { CaseView } from '../../src-core/protocol/views.ts';
import { host } from '../host/host.svelte.ts';
import { preferences, setPreference } from '../host/preferences.svelte.ts';

/** `base` is the model's text when the edit began. */
type Draft = typeof preferences.modelDraft & { base?: string };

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
  private get own(): Draft | undefined {
    return drafts().find((draft) => isOf(draft, host.view));
  }

  get text(): string | null {
    return this.own?.text ?? null;
  }

  /** Whether the model has changed under the edit, as when terms were added. */
  get isOutdated(): boolean {
    return this.own?.base !== undefined && this.own.base !== host.view?.modelText;
  }

  set text(text: string | null) {
    const [folder, file] = [host.view?.folder, host.view?.status.modelFile];
    const base = this.own ? this.own.base : host.view?.modelText;
    if (!folder || !file || text === this.text) return;
    keep(host.view, text === null ? [] : [{ folder, file, text, base }]);
    // A refusal of the old text says nothing of the new.
    host.notice = null;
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

  /** For Save and Iterate. An outdated edit stays a draft, which only Apply writes. */
  applyIfCurrent(): Promise<boolean> {
    return this.isOutdated ? Promise.resolve(true) : this.apply();
  }

  /** Writes and loads the edited model, if there is one. False if it was refused. */
  async apply(): Promise<boolean> {
    const { text } = this;
    if (text === null) return true;
    const isSaved = await host.attempt(
      host.asking((permitted) => host.call('saveModel', text, this.own?.base ?? null, permitted)).then(() => true),
    );
    if (isSaved && this.text === text) this.text = null;
    return isSaved ?? false;
  }
}

export const modelDraft = new ModelDraft();
