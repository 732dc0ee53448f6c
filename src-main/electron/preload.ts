import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge } from '../../src-core/protocol/desktop.ts';
import { CHANNELS } from './channels.ts';

/** The page gets the message alone: the event that comes with it would hand over all of ipcRenderer. */
function subscribe<Message>(channel: string, receive: (message: Message) => void): () => void {
  const listener = (_event: unknown, message: Message) => receive(message);
  ipcRenderer.on(channel, listener);
  return () => void ipcRenderer.off(channel, listener);
}

const bridge: DesktopBridge = {
  send: (request) => ipcRenderer.send(CHANNELS.request, request),
  listen: (receive) => subscribe(CHANNELS.message, receive),
  onMenu: (act) => void subscribe(CHANNELS.menu, act),
  choosePaths: (query) => ipcRenderer.invoke(CHANNELS.choosePaths, query) as Promise<string[]>,
  pathOfDroppedFile: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('pestDesktop', bridge);
