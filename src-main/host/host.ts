import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { version } from '../../package.json';
import { Stopped, UserError } from '../../src-core/base/errors.ts';
import type { Campaign } from '../../src-core/protocol/campaign.ts';
import type { Api, HostEvent, HostMessage, Request, Transport } from '../../src-core/protocol/messages.ts';
import { answer, type Handlers } from '../../src-core/protocol/server.ts';
import { runCampaign } from './campaign/run-campaign.ts';
import { openCampaign } from './campaign/table.ts';
import { forwardTo, WindowCase } from './case/window-case.ts';
import { exampleCopy, examples } from './files/examples.ts';
import { listFolder } from './files/folders.ts';
import { upload } from './files/uploads.ts';
import { readSettings, recentCases, rememberCase, writeSettings } from './files/user-settings.ts';

export interface HostSettings {
  readonly allowSystem: boolean;
  /** Where a file dialog starts before any case is open. By default, where the program started. */
  readonly firstFolder?: string;
  /** The user typed `quit` or `abort`. */
  onExit(): void;
  onOpened?(path: string): void;
}

/** Serves any number of windows, which all show the one open case. */
export class Host {
  /** The open case's folder, or else the last one's, or else the first. */
  folder: string;
  private readonly settings: HostSettings;
  private readonly windows = new Set<Transport<HostMessage, Request>>();
  private current: WindowCase | null = null;
  private opening: WindowCase | null = null;
  private campaign: AbortController | null = null;

  constructor(settings: HostSettings) {
    this.settings = settings;
    this.folder = settings.firstFolder ?? process.cwd();
  }

  get hasUnsavedWork(): boolean {
    return this.current?.replay.hasUnsavedWork ?? false;
  }

  /** Returns the function that disconnects. */
  connect(window: Transport<HostMessage, Request>): () => void {
    const handlers = this.handlers((event) => window.send({ event }));
    const stopListening = window.listen(
      (request) => void answer(handlers, request).then((reply) => window.send({ reply })),
    );
    this.windows.add(window);
    return () => {
      stopListening();
      this.windows.delete(window);
    };
  }

  async open(given: string): Promise<void> {
    const path = resolve(given);
    const next: WindowCase = new WindowCase(path, this.settings.allowSystem, (event) => {
      if (next === this.current || (next === this.opening && event.type === 'progress')) this.broadcast(event);
    });
    void this.opening?.thread.close();
    this.opening = next;
    try {
      await next.thread.open();
      if (this.opening !== next) throw new Stopped();
    } finally {
      if (this.opening === next) this.opening = null;
    }
    const previous = this.current;
    this.current = next;
    this.folder = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? path : dirname(path);
    for (const event of next.replay.events()) this.broadcast(event);
    rememberCase(path);
    this.settings.onOpened?.(path);
    await previous?.thread.close();
  }

  /** Whether the status was saved. The console says why not. */
  async stopAndSave(): Promise<boolean> {
    this.current?.thread.stop();
    return (await forwardTo(() => this.openCase()).command('save')).ok;
  }

  /** Stops all work and closes the case. */
  async close(): Promise<void> {
    this.campaign?.abort();
    await this.closeCase();
  }

  private handlers(tellCaller: (event: HostEvent) => void): Handlers<Api> {
    return {
      ...forwardTo(() => this.openCase()),
      attach: () => {
        for (const event of this.current?.replay.events() ?? [{ type: 'case', isOpen: false }]) tellCaller(event);
      },
      stop: () => {
        this.campaign?.abort();
        (this.opening ?? this.current)?.thread.stop();
      },
      startScreen: () => ({ version, recent: recentCases(), examples: examples() }),
      open: (path) => this.open(path),
      openExample: (name) => this.open(exampleCopy(name)),
      closeCase: () => this.closeCase(),
      listFolder: (path) => listFolder(path ?? (this.current ? this.folder : process.cwd())),
      upload,
      preferences: () => readSettings('preferences'),
      setPreference: (key, value) => writeSettings('preferences', { ...readSettings('preferences'), [key]: value }),
      runCampaign: (cases, commandFile, table) => this.runCampaign(cases, commandFile, table),
      openCampaign,
    };
  }

  private openCase(): WindowCase {
    if (!this.current) throw new UserError('No case is open. Open a case folder or a data file first.');
    return this.current;
  }

  private async closeCase(): Promise<void> {
    const closing = [this.current, this.opening];
    this.current = this.opening = null;
    this.broadcast({ type: 'case', isOpen: false });
    await Promise.all(closing.map(async (each) => each?.thread.close()));
  }

  private async runCampaign(cases: string[], commandFile: string, table: string): Promise<Campaign> {
    if (this.campaign) throw new UserError('A campaign is already running. Stop it, or wait for it to end.');
    this.campaign = new AbortController();
    try {
      return await runCampaign({
        cases,
        commandFile,
        table,
        allowSystem: this.settings.allowSystem,
        signal: this.campaign.signal,
        onProgress: ({ done, total }) =>
          this.broadcast({ type: 'progress', label: `${done} of ${total} cases`, fraction: done / Math.max(total, 1) }),
      });
    } finally {
      this.campaign = null;
    }
  }

  private broadcast(event: HostEvent): void {
    for (const window of this.windows) window.send({ event });
    if (event.type === 'exit') this.settings.onExit();
  }
}
