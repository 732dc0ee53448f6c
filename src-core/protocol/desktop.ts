import type { HostMessage, Request, Transport } from './messages.ts';

/** What a native menu item asks the window to do. */
export type MenuAction =
  | 'openCase'
  | 'openFile'
  | 'closeCase'
  | 'save'
  | 'saveAs'
  | 'report'
  | 'undo'
  | 'redo'
  | 'iterate'
  | 'stop'
  | 'focusConsole'
  | 'campaign'
  | 'help';

export interface PathQuery {
  readonly kind: 'folder' | 'file' | 'save';
  readonly title: string;
  /** For `save`. */
  readonly suggestedName?: string;
}

/** What the Electron preload puts on the page as `window.pestDesktop`. A browser has none. */
export interface DesktopBridge extends Transport<Request, HostMessage> {
  /** A native dialog; null if it was cancelled. */
  choosePath(query: PathQuery): Promise<string | null>;
  pathOfDroppedFile(file: File): string;
  onMenu(act: (action: MenuAction) => void): void;
}
