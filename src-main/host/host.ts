import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { version } from '../../package.json';
import { Stopped, UserError } from '../../src-core/base/errors.ts';
import { isNamedCurrent } from '../../src-core/base/file-names.ts';
import type { Campaign } from '../../src-core/protocol/campaign.ts';
import {
  type Api,
  CASE_STAYS,
  type HostEvent,
  type HostMessage,
  type Request,
  type Transport,
} from '../../src-core/protocol/messages.ts';
import { type Combination, inOrder, severalReadCommands } from '../../src-core/protocol/read-commands.ts';
import { answer, type Handlers } from '../../src-core/protocol/server.ts';
import type { CaseState } from '../../src-core/protocol/views.ts';
import { runCampaign } from './campaign/run-campaign.ts';
import { openCampaign } from './campaign/table.ts';
import { forwardTo, WindowCase } from './case/window-case.ts';
import { exampleCopy, examples } from './files/examples.ts';
import { listFolder } from './files/folders.ts';
import { upload } from './files/uploads.ts';
import { readSettings, recentCases, rememberCase, writeSettings } from './files/user-settings.ts';

interface HostSettings {
  readonly allowSystem: boolean;
  /** Where a file dialog starts before any case is open. By default, where the program started. */
  readonly firstFolder?: string;
  /** The user typed `quit` or `abort`. */
  onExit(): void;
  onOpened?(path: string): void;
}

/** Serves any number of windows, which all show the one open case. */
export class Host {
  /** Where file dialogs start: the open case's folder, or else the last case's, or else the initial folder. */
  folder: string;
  private readonly settings: HostSettings;
  private readonly windows = new Set<Transport<HostMessage, Request>>();
  private current: WindowCase | null = null;
  private opening: WindowCase | null = null;
  private campaign: AbortController | null = null;
  /** The status file that the latest of the recent cases opens. */
  private recentStatus: string | undefined;

  constructor(settings: HostSettings) {
    this.settings = settings;
    this.folder = settings.firstFolder ?? process.cwd();
  }

  get hasUnsavedWork(): boolean {
    return this.current?.replay.view?.hasUnsavedWork ?? false;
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

  /** `prepare` may make up for a file that the case could not read. It gives the fault that is left. */
  async open(
    given: string,
    prepare: (next: WindowCase, fault: string | null) => Promise<string | null> | null = (_, fault) =>
      Promise.resolve(this.current && fault),
  ): Promise<void> {
    const path = resolve(given);
    const next: WindowCase = new WindowCase(path, this.settings.allowSystem, (event) => {
      if (next === this.current || (next === this.opening && event.type === 'progress')) this.broadcast(event);
      if (next === this.current && event.type === 'view') this.noteSaved(event.view);
    });
    void this.opening?.thread.close();
    this.opening = next;
    try {
      const fault = await prepare(next, await next.thread.open());
      if (this.opening !== next) throw new Stopped();
      if (fault !== null) throw new UserError(this.current ? `${fault} ${CASE_STAYS}` : fault);
    } catch (error) {
      await next.thread.close();
      throw error;
    } finally {
      if (this.opening === next) this.opening = null;
    }
    const previous = this.current;
    this.current = next;
    this.folder = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? path : dirname(path);
    for (const event of next.replay.events()) this.broadcast(event);
    rememberCase(path);
    this.recentStatus = next.replay.view?.statusFile;
    this.settings.onOpened?.(path);
    await previous?.thread.close();
  }

  openAsItIs(path: string): Promise<void> {
    return this.open(path, () => null);
  }

  /** Whether the status was saved. The console says why not. */
  async stopAndSave(permitted: string[]): Promise<boolean> {
    this.current?.thread.stop();
    return (await forwardTo(() => this.openCase()).gesture(['save'], permitted)).ok;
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
      openAsItIs: (path) => this.openAsItIs(path),
      openFiles: (paths, how) => this.open(inOrder(paths)[0], (next, fault) => readTogether(next, paths, how, fault)),
      openExample: (name) => this.open(exampleCopy(name)),
      closeCase: () => this.closeCase(),
      listFolder: (path) => listFolder(path ?? (this.current ? this.folder : process.cwd())),
      upload,
      preferences: () => readSettings('preferences'),
      setPreference: (key, value) => writeSettings('preferences', { ...readSettings('preferences'), [key]: value }),
      runCampaign: (cases, commandFile, table, permitted = []) =>
        this.runCampaign(cases, commandFile, table, permitted),
      openCampaign,
    };
  }

  /** The next flight, once it is saved in a status file of its own, is a recent case too. */
  private noteSaved({ folder, statusFile, status, hasUnsavedWork }: CaseState): void {
    const file = status.dataFiles.at(0)?.file;
    if (hasUnsavedWork || statusFile === this.recentStatus || !file || !isNamedCurrent(statusFile)) return;
    this.recentStatus = statusFile;
    const path = resolve(folder, file === basename(file) ? file : statusFile);
    rememberCase(path);
    this.settings.onOpened?.(path);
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

  private async runCampaign(
    cases: string[],
    commandFile: string,
    table: string,
    permitted: string[],
  ): Promise<Campaign> {
    if (this.campaign) throw new UserError('A campaign is already running. Stop it, or wait for it to end.');
    this.campaign = new AbortController();
    try {
      return await runCampaign({
        cases,
        commandFile,
        table,
        permitted,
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

/**
 * Reads further files into a case. The first file's `fault` counts only if nothing more is read, since its time may be
 * in another file.
 */
async function readTogether(
  next: WindowCase,
  paths: string[],
  how: Combination,
  fault: string | null,
): Promise<string | null> {
  const { folder = '', status } = next.replay.view ?? {};
  const commands = severalReadCommands(folder, paths, how, status?.dataFiles ?? []);
  if (commands.length === 0) return fault;
  if (fault !== null) next.replay.forgetTranscript();
  return (await next.thread.call('gesture', commands)).error;
}
