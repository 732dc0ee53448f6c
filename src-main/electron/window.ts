import { BrowserWindow, type Rectangle, screen } from 'electron';
import { readSettings, writeSettings } from '../host/files/user-settings.ts';
import { bundlePath, resourcePath } from '../host/installation/locations.ts';
import { PAGE_ADDRESS } from './security.ts';

const FIRST_SIZE = { width: 1440, height: 900 };

const overlap = (first: Rectangle, second: Rectangle) =>
  first.x < second.x + second.width &&
  second.x < first.x + first.width &&
  first.y < second.y + second.height &&
  second.y < first.y + first.height;

/** The place is dropped if its display has since been unplugged. */
function rememberedBounds({ x, y, width, height }: Record<string, unknown>): Partial<Rectangle> {
  if (![x, y, width, height].every(Number.isInteger)) return FIRST_SIZE;
  const bounds = { x, y, width, height } as Rectangle;
  return screen.getAllDisplays().some(({ workArea }) => overlap(workArea, bounds)) ? bounds : FIRST_SIZE;
}

export function createWindow(): BrowserWindow {
  const remembered = readSettings('window');
  const window = new BrowserWindow({
    ...rememberedBounds(remembered),
    minWidth: 900,
    minHeight: 560,
    show: false,
    icon: resourcePath('icons', 'icon.png'),
    webPreferences: {
      preload: bundlePath('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spelling checker would fetch dictionaries from the network.
      spellcheck: false,
    },
  });
  let hasAppeared = false;
  const appear = () => {
    if (hasAppeared || window.isDestroyed()) return;
    hasAppeared = true;
    if (remembered.isMaximized === true) window.maximize();
    window.show();
  };
  window.once('ready-to-show', appear);
  // On Wayland a hidden window may never be ready to show.
  window.webContents.on('did-finish-load', appear);
  // The host holds all the state, so a page that crashed only needs loading again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (['crashed', 'oom', 'killed'].includes(reason) && !window.isDestroyed()) window.webContents.reload();
  });
  void window.loadURL(PAGE_ADDRESS);
  return window;
}

export function rememberWindow(window: BrowserWindow): void {
  writeSettings('window', { ...window.getNormalBounds(), isMaximized: window.isMaximized() });
}
