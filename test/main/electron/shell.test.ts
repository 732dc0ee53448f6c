/** The built main script and preload, against a stand-in. This does not run Electron. */
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { scratchExample, scratchFolder } from '../../support/scratch.ts';
import { finishStarting, loadShell, startShell } from './start-shell.ts';

function emitCancellable(emitter, name, ...args) {
  const event = { preventDefault: vi.fn() };
  emitter.emit(name, event, ...args);
  return event.preventDefault.mock.calls.length > 0;
}

const flatten = (items) => items.flatMap((item) => [item, ...flatten(item.submenu ?? [])]);
const menuItems = ({ Menu }) => flatten(Menu.buildFromTemplate.mock.lastCall[0]);
const openFolder = (shell) => expect.poll(() => shell.latest('view')?.folder);

describe('starting', () => {
  test.each([
    ['installed', (path) => ({ argv: ['pest-workstation', '--no-sandbox', path] })],
    ['from a checkout', (path) => ({ argv: ['electron', '--inspect=0', '.', path], defaultApp: true })],
  ])('%s, it opens the case on its command line', async (_name, system) => {
    const folder = scratchExample('longitudinal');
    const shell = await startShell(system(folder));
    await openFolder(shell).toBe(folder);
    expect(shell.app.addRecentDocument).toHaveBeenCalledWith(folder);
    expect(menuItems(shell).map(({ label }) => label)).toContain(folder);
  });

  test('a file that macOS hands over before ready is opened', async () => {
    const folder = scratchExample('lateral');
    const loaded = loadShell({ platform: 'darwin' });
    expect(emitCancellable(loaded.app, 'open-file', join(folder, 'measured.csv'))).toBe(true);
    await openFolder(await finishStarting(loaded)).toBe(folder);
  });

  test('a second instance passes its case to the first, and quits', async () => {
    const folder = scratchExample('longitudinal');
    const second = loadShell({ argv: ['pest-workstation', folder], isFirstInstance: false });
    expect(second.app.quit).toHaveBeenCalled();
    const first = await startShell();
    first.app.emit('second-instance', {}, [], '', second.app.requestSingleInstanceLock.mock.lastCall[0]);
    await openFolder(first).toBe(folder);
    expect(first.window.focus).toHaveBeenCalled();
    expect(second.windows).toEqual([]);
  });

  test('a path that cannot be opened gets a dialog', async () => {
    const { dialog } = await startShell({ argv: ['pest-workstation', join(scratchFolder(), 'absent')] });
    await expect.poll(() => dialog.showMessageBox.mock.lastCall?.[1].message).toContain('absent');
  });
});

describe('the page', () => {
  test('is sandboxed, and can neither navigate, open windows nor get permissions', async () => {
    const { window, session, protocol } = await startShell();
    expect(window.options.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });
    expect(protocol.registerSchemesAsPrivileged).toHaveBeenCalledWith([
      { scheme: new URL(window.frame.url).protocol.slice(0, -1), privileges: { standard: true, secure: true } },
    ]);
    expect(emitCancellable(window.webContents, 'will-navigate')).toBe(true);
    expect(window.webContents.setWindowOpenHandler.mock.lastCall[0]()).toEqual({ action: 'deny' });
    const decide = vi.fn();
    session.defaultSession.setPermissionRequestHandler.mock.lastCall[0](window.webContents, 'media', decide);
    expect(decide).toHaveBeenCalledWith(false);
    expect(session.defaultSession.setPermissionCheckHandler.mock.lastCall[0]()).toBe(false);
  });

  test('comes with a content security policy, and no file outside it does', async () => {
    const { window, protocol } = await startShell();
    const get = (path) => protocol.handle.mock.lastCall[1](new Request(new URL(path, window.frame.url)));
    const page = await get('');
    expect(page.headers.get('content-security-policy')).toContain("script-src 'self';");
    const script = await get(/src="([^"]+\.js)"/.exec(await page.text())[1]);
    expect(script.headers.get('content-type')).toContain('text/javascript');
    for (const path of [
      '..%2fdesktop.cjs',
      '..%5cdesktop.cjs',
      '%2e%2e/desktop.cjs',
      '%',
      '%00',
      '//other/index.html',
    ]) {
      expect((await get(path)).status, path).toBe(404);
    }
  });

  test('is the only sender that is heard', async () => {
    const { window, ipcMain, invocations, dialog, call } = await startShell();
    const strangers = [
      { sender: {}, senderFrame: window.frame },
      { sender: window.webContents, senderFrame: null },
      { sender: window.webContents, senderFrame: { ...window.frame, parent: window.frame } },
      { sender: window.webContents, senderFrame: { url: 'file:///page.html', parent: null } },
    ];
    for (const event of strangers) {
      ipcMain.emit('pest:request', event, { id: 0, method: 'setPreference', args: ['heard', true] });
      expect(await invocations.get('pest:choose-path')(event, { kind: 'file' })).toEqual([]);
    }
    expect(await call('preferences')).toEqual({});
    expect(dialog.showOpenDialog).not.toHaveBeenCalled();
  });

  test('fits a case, and gets arrays and errors intact', async () => {
    const { call, latest } = await startShell();
    await expect(call('history')).rejects.toThrow(/No case is open/);
    await call('openExample', 'longitudinal');
    await call('command', 'iterate 30');
    expect(latest('view').fit.converged).toBe(true);
    expect(latest('computed').responses[0].values.constructor.name).toBe('Float64Array');
  });

  test("has dialogs that start in the case's folder, and the paths of dropped files", async () => {
    const folder = scratchExample('longitudinal');
    const { bridge, dialog, call, renderer } = await startShell();
    await call('open', folder);
    dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: ['chosen'] });
    dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
    expect(await bridge.choosePaths({ kind: 'folder', title: 'Open' })).toEqual(['chosen']);
    expect(await bridge.choosePaths({ kind: 'save', title: 'Save', suggestedName: 'report.html' })).toEqual([]);
    expect(dialog.showOpenDialog.mock.lastCall[1]).toMatchObject({
      defaultPath: folder,
      properties: ['openDirectory'],
    });
    expect(dialog.showSaveDialog.mock.lastCall[1].defaultPath).toBe(join(folder, 'report.html'));
    renderer.webUtils.getPathForFile.mockReturnValue('dropped');
    expect(bridge.pathOfDroppedFile({})).toBe('dropped');
  });

  test('appears, once, even if it is never ready to show', async () => {
    const { window } = await startShell();
    window.webContents.emit('did-finish-load');
    window.webContents.emit('did-finish-load');
    window.emit('ready-to-show');
    expect(window.show).toHaveBeenCalledOnce();
  });

  test('writes to a path from a dialog only through the gate, and keeps its case when a damaged file is dropped', async () => {
    const folder = scratchExample('longitudinal', { 'chart.svg': 'mine', 'damaged.csv': '\0\x01\x02' });
    const { bridge, call, dialog, renderer, latest } = await startShell();
    await call('open', folder);
    dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath: join(folder, 'chart.svg') });
    const [path] = await bridge.choosePaths({ kind: 'save', title: 'Save' });
    await expect(call('saveFile', path, Uint8Array.of(65))).rejects.toMatchObject({ path });
    await call('saveFile', path, Uint8Array.of(65), [path]);
    expect([path, `${path}.bak`].map((file) => readFileSync(file, 'utf8'))).toEqual(['A', 'mine']);
    renderer.webUtils.getPathForFile.mockReturnValue(join(folder, 'damaged.csv'));
    await expect(call('open', bridge.pathOfDroppedFile({}))).rejects.toThrow(/The open case stays as it was/);
    expect(latest('view').status.dataFiles[0].file).toBe('measured.csv');
  });

  test('is loaded again if it crashes', async () => {
    const { webContents } = (await startShell()).window;
    webContents.emit('render-process-gone', {}, { reason: 'crashed' });
    expect(webContents.reload).toHaveBeenCalledOnce();
  });
});

test.each(['linux', 'darwin'])(
  'the menu on %s reaches the page, and no two items share a shortcut',
  async (platform) => {
    const shell = await startShell({ platform });
    const items = menuItems(shell);
    const actions = [];
    shell.bridge.onMenu((...received) => actions.push(...received));
    for (const item of items) item.click?.();
    expect(actions.sort().join(' ')).toBe(
      'campaign closeCase focusConsole help iterate openCase openFile redo report save saveAs stop undo',
    );
    const shortcuts = items.flatMap(({ accelerator }) => accelerator ?? []);
    expect([...new Set(shortcuts)]).toEqual(shortcuts);
    expect(items.map(({ role }) => role)).toEqual(expect.arrayContaining(['cut', 'copy', 'paste', 'selectAll']));
  },
);

describe('closing', () => {
  async function closeWithUnsavedWork(answer) {
    const folder = scratchExample('longitudinal');
    const shell = await startShell();
    await shell.call('open', folder);
    await shell.call('command', 'set title "Unsaved so far"');
    shell.dialog.showMessageBox.mockImplementation(async (_window, { buttons }) => ({
      response: buttons.indexOf(answer),
    }));
    expect(emitCancellable(shell.window, 'close')).toBe(true);
    return { ...shell, isSaved: () => readFileSync(join(folder, 'current'), 'utf8').includes('Unsaved so far') };
  }

  test.each([
    ['Save', true],
    ["Don't Save", false],
  ])('with unsaved work asks, and obeys %s', async (answer, isSaved) => {
    const shell = await closeWithUnsavedWork(answer);
    await expect.poll(() => shell.app.quit).toHaveBeenCalled();
    expect(shell.isSaved()).toBe(isSaved);
  });

  test.each([
    ['Replace', true],
    ['Cancel', false],
  ])('asks before it saves over a status that has changed on disk, and obeys %s', async (answer, isReplaced) => {
    const folder = scratchExample('longitudinal');
    const { call, dialog, window, app } = await startShell();
    await call('open', folder);
    await call('command', 'set title mine');
    appendFileSync(join(folder, 'current'), '# from another editor\n');
    const answers = ['Save', answer];
    dialog.showMessageBox.mockImplementation(async (_window, { buttons }) => ({
      response: buttons.indexOf(answers.shift()),
    }));
    window.emit('close', { preventDefault() {} });
    await expect.poll(() => [answers.length, app.quit.mock.calls.length]).toEqual([0, Number(isReplaced)]);
    expect(dialog.showMessageBox.mock.lastCall[1].message).toBe('current has changed since it was read. Replace it?');
    expect(readFileSync(join(folder, isReplaced ? 'current.bak' : 'current'), 'utf8')).toContain('from another editor');
  });

  test('can be cancelled; quit then ends the program', async () => {
    const { call, app, bridge, dialog } = await closeWithUnsavedWork('Cancel');
    expect((await call('command', 'show title')).ok).toBe(true);
    expect(app.quit).not.toHaveBeenCalled();
    bridge.send({ id: 0, method: 'command', args: ['quit'] });
    await expect.poll(() => app.quit).toHaveBeenCalled();
    expect(dialog.showMessageBox).toHaveBeenCalledOnce();
  });

  test('remembers where the window was, unless its display has gone', async () => {
    const { window, app, userData } = await startShell();
    window.maximize();
    emitCancellable(window, 'close');
    await expect.poll(() => app.quit).toHaveBeenCalled();
    const next = (await startShell({ userData })).window;
    next.emit('ready-to-show');
    expect(next.options).toMatchObject(window.getNormalBounds());
    expect([next.isMaximized(), next.show.mock.calls.length]).toEqual([true, 1]);

    const farAway = scratchFolder({ 'window.json': JSON.stringify({ x: 5000, y: 0, width: 1000, height: 700 }) });
    expect((await startShell({ userData: farAway })).window.options.x).toBeUndefined();
  });
});
