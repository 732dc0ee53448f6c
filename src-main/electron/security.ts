/** The page comes from a scheme of our own, and may do nothing but talk to the host. */
import { app, type BrowserWindow, type IpcMainEvent, protocol, session } from 'electron';
import { pageFile } from '../host/installation/page.ts';

const SCHEME = 'pest';
export const PAGE_ADDRESS = `${SCHEME}://workstation/`;

/** Must be called before the app is ready. */
export function declarePage(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

export function servePage(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE_ADDRESS) ? await pageFile(new URL(url).pathname) : null;
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
  });
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
}

/** Whether a message comes from our own page, in the top frame of our own window. */
export function isFromPage(
  window: BrowserWindow,
  { sender, senderFrame }: Pick<IpcMainEvent, 'sender' | 'senderFrame'>,
): boolean {
  if (window.isDestroyed() || sender !== window.webContents) return false;
  return senderFrame?.parent === null && senderFrame.url.startsWith(PAGE_ADDRESS);
}
