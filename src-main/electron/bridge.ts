import { resolve } from 'node:path';
import { type BrowserWindow, dialog, ipcMain, type IpcMainEvent } from 'electron';
import type { PathQuery } from '../../src-core/protocol/desktop.ts';
import type { Request } from '../../src-core/protocol/messages.ts';
import type { Host } from '../host/host.ts';
import { CHANNELS } from './channels.ts';
import { isFromPage } from './security.ts';

export function sendToPage(window: BrowserWindow, channel: string, message: unknown): void {
  if (!window.isDestroyed()) window.webContents.send(channel, message);
}

/** Without `defaultPath`, a dialog would open in Downloads. */
async function choosePath(window: BrowserWindow, folder: string, query: PathQuery): Promise<string | null> {
  const { kind, title, suggestedName = '' } = query;
  if (kind === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      defaultPath: resolve(folder, suggestedName),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? null : filePath;
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title,
    defaultPath: folder,
    properties: [kind === 'folder' ? 'openDirectory' : 'openFile'],
  });
  return canceled ? null : filePaths[0];
}

/** Joins the preload to the host. Messages are copied, typed arrays included, and errors travel in them as data. */
export function connectPage(window: BrowserWindow, host: Host): void {
  // Exported charts arrive as downloads.
  window.webContents.session.on('will-download', (_event, item) =>
    item.setSaveDialogOptions({ defaultPath: resolve(host.folder, item.getFilename()) }),
  );
  ipcMain.handle(CHANNELS.choosePath, (event, query: PathQuery) =>
    isFromPage(window, event) ? choosePath(window, host.folder, query) : null,
  );
  host.connect({
    send: (message) => sendToPage(window, CHANNELS.message, message),
    listen(receive) {
      const listener = (event: IpcMainEvent, request: Request) => isFromPage(window, event) && receive(request);
      ipcMain.on(CHANNELS.request, listener);
      return () => ipcMain.off(CHANNELS.request, listener);
    },
  });
}
