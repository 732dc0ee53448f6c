import { host } from '../host/host.svelte.ts';
import { preferences, setPreference } from '../host/preferences.svelte.ts';

/** The editor's text while it differs from the model's file. It outlives a reload, and the window itself. */
class ModelDraft {
  get text(): string | null {
    const { folder, text } = preferences.modelDraft;
    return folder === host.view?.folder ? text : null;
  }

  set text(text: string | null) {
    setPreference(
      'modelDraft',
      text === null || !host.view ? { folder: '', text: '' } : { folder: host.view.folder, text },
    );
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
