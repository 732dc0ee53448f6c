import { host } from '../host/host.svelte.ts';

/** The editor's text while it differs from the model's file. It outlives the editor's tab, but not its case. */
class ModelDraft {
  private edit = $state.raw<{ folder: string; text: string } | null>(null);

  get text(): string | null {
    return this.edit && this.edit.folder === host.view?.folder ? this.edit.text : null;
  }

  set text(text: string | null) {
    this.edit = text === null || !host.view ? null : { folder: host.view.folder, text };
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
