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
  /** For `file`. */
  readonly allowsSeveral?: boolean;
  /** For `save`. */
  readonly suggestedName?: string;
}

/** What the Electron preload puts on the page as `window.pestDesktop`. A browser has none. */
export interface DesktopBridge extends Transport<Request, HostMessage> {
  /** A native dialog. It gives no path if it was cancelled. */
  choosePaths(query: PathQuery): Promise<string[]>;
  pathOfDroppedFile(file: File): string;
  onMenu(act: (action: MenuAction) => void): void;
}
