import { host } from '../host/host.svelte.ts';
import { preferences, setPreference } from '../host/preferences.svelte.ts';

/** The editor's text while it differs from the model's file. It outlives a reload, and the window itself. */
class ModelDraft {
  get text(): string | null {
    const { folder, file, text } = preferences.modelDraft;
    return folder === host.view?.folder && file === host.view.status.modelFile ? text : null;
  }

  set text(text: string | null) {
    const [folder, file] = [host.view?.folder, host.view?.status.modelFile];
    if (text !== null && folder && file) setPreference('modelDraft', { folder, file, text });
    else if (this.text !== null) this.forget();
  }

  /** Drops the edit, whichever model it is of. */
  forget(): void {
    setPreference('modelDraft', { folder: '', file: '', text: '' });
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
