/** The part of Electron that the shell uses. The compiler holds each piece to the real declarations. */
import { EventEmitter } from 'node:events';
import type * as Electron from 'electron';
import { vi } from 'vitest';

type Part<Whole, Keys extends keyof Whole> = Pick<Whole, Keys>;
type Invocation = Parameters<Electron.IpcMain['handle']>[1];
type WindowMethods = 'loadURL' | 'show' | 'focus' | 'maximize' | 'restore' | 'destroy';
type WindowQueries = 'isDestroyed' | 'isMaximized' | 'isMinimized' | 'getNormalBounds';

const emitterWith = <Methods extends object>(methods: Methods) => Object.assign(new EventEmitter(), methods);

const DISPLAY = { workArea: { x: 0, y: 0, width: 1920, height: 1080 } } as Electron.Display;

function applicationParts(isFirstInstance: boolean) {
  let isReady = false;
  let becomeReady = () => {};
  const ready = new Promise<void>((resolve) => (becomeReady = resolve)).then(() => void (isReady = true));
  const app = emitterWith({
    isPackaged: true,
    whenReady: () => ready,
    isReady: () => isReady,
    quit: vi.fn<Electron.App['quit']>(),
    getPath: vi.fn<Electron.App['getPath']>((name) => `/home/user/${name}`),
    setPath: vi.fn<Electron.App['setPath']>(),
    addRecentDocument: vi.fn<Electron.App['addRecentDocument']>(),
    requestSingleInstanceLock: vi.fn<Electron.App['requestSingleInstanceLock']>(() => isFirstInstance),
  } satisfies Partial<Electron.App>);
  return { app, becomeReady };
}

export function createStandIn({ isFirstInstance = true } = {}) {
  const { app, becomeReady } = applicationParts(isFirstInstance);
  const needs = (readiness: boolean) => () => {
    if (app.isReady() !== readiness) throw new Error(`This must be called ${readiness ? 'after' : 'before'} ready.`);
  };
  const windows: BrowserWindow[] = [];
  const invocations = new Map<string, Invocation>();
  const ipcMain = emitterWith({
    handle: (channel, handler) => void invocations.set(channel, handler),
  } satisfies Part<Electron.IpcMain, 'handle'>);
  const defaultSession = emitterWith({
    setPermissionRequestHandler: vi.fn<Electron.Session['setPermissionRequestHandler']>(needs(true)),
    setPermissionCheckHandler: vi.fn<Electron.Session['setPermissionCheckHandler']>(needs(true)),
  });

  // Whatever crosses between the processes is cloned, as in Electron.
  const pageEvent = () => ({ sender: windows[0].webContents, senderFrame: windows[0].frame });
  const ipcRenderer = emitterWith({
    send: (channel, ...args) => void ipcMain.emit(channel, pageEvent(), ...structuredClone(args)),
    invoke: async (channel, ...args) =>
      invocations.get(channel)?.(pageEvent() as unknown as Electron.IpcMainInvokeEvent, ...structuredClone(args)),
  } satisfies Part<Electron.IpcRenderer, 'send' | 'invoke'>);

  class BrowserWindow extends EventEmitter implements Part<Electron.BrowserWindow, WindowMethods | WindowQueries> {
    readonly options: Electron.BrowserWindowConstructorOptions;
    readonly frame = { url: '', parent: null } satisfies Partial<Electron.WebFrameMain>;
    readonly webContents = emitterWith({
      session: defaultSession,
      ...({
        send: (channel, ...args) => {
          if (this.isDestroyed()) throw new Error('Object has been destroyed');
          ipcRenderer.emit(channel, {}, ...structuredClone(args));
        },
        reload: vi.fn<Electron.WebContents['reload']>(),
        setWindowOpenHandler: vi.fn<Electron.WebContents['setWindowOpenHandler']>(),
      } satisfies Partial<Electron.WebContents>),
    });

    constructor(options: Electron.BrowserWindowConstructorOptions) {
      super();
      needs(true)();
      this.options = options;
      windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    loadURL = async (url: string) => void (this.frame.url = url);
    show = vi.fn<() => void>();
    focus = vi.fn<() => void>();
    maximize = vi.fn<() => void>();
    restore = vi.fn<() => void>();
    destroy = vi.fn<() => void>();
    isDestroyed = () => this.destroy.mock.calls.length > 0;
    isMaximized = () => this.maximize.mock.calls.length > 0;
    isMinimized = () => false;
    getNormalBounds = () => ({ x: 10, y: 20, width: 1300, height: 800 });
  }

  const main = {
    app,
    BrowserWindow,
    ipcMain,
    session: { defaultSession },
    screen: { getAllDisplays: () => (needs(true)(), [DISPLAY]) } satisfies Partial<Electron.Screen>,
    protocol: {
      registerSchemesAsPrivileged: vi.fn<Electron.Protocol['registerSchemesAsPrivileged']>(needs(false)),
      handle: vi.fn<Electron.Protocol['handle']>(needs(true)),
    },
    dialog: {
      showMessageBox: vi.fn<Electron.Dialog['showMessageBox']>(),
      showOpenDialog: vi.fn<Electron.Dialog['showOpenDialog']>(),
      showSaveDialog: vi.fn<Electron.Dialog['showSaveDialog']>(),
    },
    Menu: {
      buildFromTemplate: vi.fn<typeof Electron.Menu.buildFromTemplate>(),
      setApplicationMenu: vi.fn<typeof Electron.Menu.setApplicationMenu>(needs(true)),
    },
  } satisfies Partial<Record<keyof typeof Electron, unknown>>;

  const page: Record<string, unknown> = {};
  const renderer = {
    ipcRenderer,
    contextBridge: {
      exposeInMainWorld: (key, api) => void (page[key] = api),
    } satisfies Partial<Electron.ContextBridge>,
    webUtils: { getPathForFile: vi.fn<Electron.WebUtils['getPathForFile']>() },
  } satisfies Partial<Record<keyof typeof Electron, unknown>>;

  return { main, renderer, page, windows, invocations, becomeReady };
}
