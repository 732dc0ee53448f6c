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
async function choosePaths(window: BrowserWindow, folder: string, query: PathQuery): Promise<string[]> {
  const { kind, title, suggestedName = '' } = query;
  if (kind === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      defaultPath: resolve(folder, suggestedName),
      // The host asks before a file is replaced, and knows whose it is.
      properties: ['createDirectory'],
    });
    return canceled ? [] : [filePath];
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title,
    defaultPath: folder,
    properties: [
      kind === 'folder' ? 'openDirectory' : 'openFile',
      ...(query.allowsSeveral ? (['multiSelections'] as const) : []),
    ],
  });
  return canceled ? [] : filePaths;
}

/** Joins the preload to the host. Messages are copied, typed arrays included, and errors travel in them as data. */
export function connectPage(window: BrowserWindow, host: Host): void {
  ipcMain.handle(CHANNELS.choosePaths, (event, query: PathQuery) =>
    isFromPage(window, event) ? choosePaths(window, host.folder, query) : [],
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
