import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuAction } from '../../src-core/protocol/desktop.ts';
import { recentCases } from '../host/files/user-settings.ts';

interface MenuTarget {
  act(action: MenuAction): void;
  open(path: string): void;
}

const SEPARATOR: Item = { type: 'separator' };

/** Call it again when the recent cases change. */
export function showMenu(target: MenuTarget): void {
  const isMac = process.platform === 'darwin';
  const item = (label: string, id: MenuAction, accelerator?: string): Item => ({
    id,
    label,
    accelerator,
    click: () => target.act(id),
  });
  // A single & would mark the item's access key.
  const recent = recentCases().map(({ path }) => ({
    label: path.replaceAll('&', '&&'),
    click: () => target.open(path),
  }));

  const file: Item[] = [
    item('Open Case Folder…', 'openCase', 'CmdOrCtrl+O'),
    item('Open Data File…', 'openFile', 'CmdOrCtrl+Shift+O'),
    { label: 'Open Recent', enabled: recent.length > 0, submenu: recent },
    item('Campaign…', 'campaign'),
    SEPARATOR,
    item('Save', 'save', 'CmdOrCtrl+S'),
    item('Save As…', 'saveAs', 'CmdOrCtrl+Shift+S'),
    item('Write Report…', 'report'),
    SEPARATOR,
    item('Close Case', 'closeCase', 'CmdOrCtrl+W'),
    ...(isMac ? [] : [{ role: 'quit' } as const]),
  ];
  const edit: Item[] = [
    item('Undo Command', 'undo', isMac ? 'Cmd+Alt+Z' : 'Ctrl+Z'),
    item('Redo Command', 'redo', isMac ? 'Cmd+Alt+Shift+Z' : 'Ctrl+Shift+Z'),
    SEPARATOR,
    // On macOS, text fields get their editing keys only through these roles.
    ...(isMac ? ([{ role: 'undo' }, { role: 'redo' }] as const) : []),
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
  ];
  const fit = [item('Iterate', 'iterate', 'CmdOrCtrl+Enter'), item('Stop', 'stop', 'CmdOrCtrl+.')];
  const view: Item[] = [
    item('Go to Console', 'focusConsole', 'CmdOrCtrl+K'),
    SEPARATOR,
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
    ...(app.isPackaged ? [] : ([SEPARATOR, { role: 'reload' }, { role: 'toggleDevTools' }] as const)),
  ];

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: edit },
      { label: 'F&it', submenu: fit },
      { label: '&View', submenu: view },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
      { role: 'help', submenu: [item('Commands and Topics', 'help', 'F1'), { role: 'about' }] },
    ]),
  );
}
