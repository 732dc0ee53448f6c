import { app, type BrowserWindow, dialog } from 'electron';
import { describeError, NeedsPermission } from '../../src-core/base/errors.ts';
import { CASE_STAYS } from '../../src-core/protocol/messages.ts';
import { lastCaseFolder } from '../host/files/user-settings.ts';
import { Host } from '../host/host.ts';
import { connectPage, sendToPage } from './bridge.ts';
import { CHANNELS } from './channels.ts';
import { showMenu } from './menu.ts';
import { createWindow, rememberWindow } from './window.ts';

const ANSWERS = ['Save', "Don't Save", 'Cancel'] as const;

/** The one window, its menu and its host. The program ends with it. */
export class Workstation {
  private readonly window: BrowserWindow = createWindow();
  private readonly host = new Host({
    allowSystem: true,
    firstFolder: lastCaseFolder() ?? app.getPath('documents'),
    onExit: () => void this.end(),
    onOpened: (path) => {
      app.addRecentDocument(path);
      this.updateMenu();
    },
  });
  private isAsking = false;

  constructor() {
    connectPage(this.window, this.host);
    this.updateMenu();
    this.window.on('close', (event) => {
      event.preventDefault();
      void this.mayLeaveCase().then((mayLeave) => (mayLeave ? this.end() : undefined));
    });
  }

  /** For a path that comes from outside the page: the command line, the system or the recent list. */
  async open(path: string): Promise<void> {
    try {
      if (await this.mayLeaveCase()) await this.host.open(path);
    } catch (error) {
      const message = describeError(error);
      if (!message.endsWith(CASE_STAYS))
        return void (await dialog.showMessageBox(this.window, { type: 'error', message }));
      const { response } = await dialog.showMessageBox(this.window, {
        type: 'error',
        message,
        buttons: ['OK', 'Open It Anyway'],
      });
      if (response === 1) await this.host.openAsItIs(path).catch(() => undefined);
    }
  }

  bringForward(): void {
    if (this.window.isDestroyed()) return;
    if (this.window.isMinimized()) this.window.restore();
    this.window.show();
    this.window.focus();
  }

  private updateMenu(): void {
    showMenu({ act: (action) => sendToPage(this.window, CHANNELS.menu, action), open: (path) => void this.open(path) });
  }

  private async mayLeaveCase(): Promise<boolean> {
    if (!this.host.hasUnsavedWork) return true;
    if (this.isAsking) return false;
    this.isAsking = true;
    try {
      const { response } = await dialog.showMessageBox(this.window, {
        type: 'question',
        message: 'Save the status of this case?',
        detail: 'Work that is not saved stays in the history.',
        buttons: [...ANSWERS],
        defaultId: ANSWERS.indexOf('Save'),
        cancelId: ANSWERS.indexOf('Cancel'),
      });
      // If the save fails, the window stays, with the reason in its console.
      return ANSWERS[response] === 'Save' ? await this.save() : ANSWERS[response] === "Don't Save";
    } finally {
      this.isAsking = false;
    }
  }

  private async save(permitted: string[] = []): Promise<boolean> {
    try {
      return await this.host.stopAndSave(permitted);
    } catch (error) {
      if (!(error instanceof NeedsPermission)) throw error;
      const { response } = await dialog.showMessageBox(this.window, {
        type: 'warning',
        message: `${error.message} Replace it?`,
        detail: 'The old file will be kept under another name.',
        buttons: ['Replace', 'Cancel'],
        defaultId: 1,
        cancelId: 1,
      });
      return response === 0 && this.save([...permitted, error.path]);
    }
  }

  private async end(): Promise<void> {
    if (this.window.isDestroyed()) return;
    rememberWindow(this.window);
    await this.host.close();
    if (!this.window.isDestroyed()) this.window.destroy();
    app.quit();
  }
}
