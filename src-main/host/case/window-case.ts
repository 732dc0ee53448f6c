import { describeError, NeedsPermission } from '../../../src-core/base/errors.ts';
import type { CaseApi, CommandOutcome, HostEvent } from '../../../src-core/protocol/messages.ts';
import type { Handlers } from '../../../src-core/protocol/server.ts';
import { analysisHandlers } from '../../../src-core/workspace/analyses.ts';
import { CaseThread, type ThreadApi } from './case-thread.ts';
import { Replay } from './replay.ts';

/** A case as the window sees it: its thread, whether it is busy, and what it has shown so far. */
export class WindowCase {
  readonly thread: CaseThread;
  readonly replay = new Replay();
  private readonly onEvent: (event: HostEvent) => void;
  private runningCommands = 0;

  constructor(path: string, allowSystem: boolean, onEvent: (event: HostEvent) => void) {
    this.onEvent = onEvent;
    this.thread = new CaseThread({ path, usage: 'window', allowSystem, reviewsWhenIdle: true }, (event) =>
      this.emit(event),
    );
  }

  async whileBusy<Result>(work: Promise<Result>): Promise<Result> {
    if (++this.runningCommands === 1) this.emit({ type: 'busy', isBusy: true });
    try {
      return await work;
    } finally {
      if (--this.runningCommands === 0) this.emit({ type: 'busy', isBusy: false });
    }
  }

  private emit(event: HostEvent): void {
    this.replay.note(event);
    this.onEvent(event);
  }
}

/** Passes each request of the CaseApi on to whichever case is open. */
export function forwardTo(openCase: () => WindowCase): Handlers<CaseApi> {
  const forward =
    <Method extends keyof CaseApi>(method: Method) =>
    (...args: Parameters<ThreadApi[Method]>) =>
      openCase().thread.call(method, ...args);
  const outcomeOf = (work: Promise<CommandOutcome>) =>
    openCase()
      .whileBusy(work)
      .catch((error: unknown) => {
        if (error instanceof NeedsPermission) throw error;
        return { ok: false, error: describeError(error) };
      });
  return {
    command: (line) => outcomeOf(forward('command')(line)),
    gesture: (...args) => outcomeOf(forward('gesture')(...args)),
    saveModel: (...args) => openCase().whileBusy(forward('saveModel')(...args)),
    saveFile: forward('saveFile'),
    report: forward('report'),
    preview: forward('preview'),
    signal: forward('signal'),
    column: forward('column'),
    signalNames: forward('signalNames'),
    importView: forward('importView'),
    history: forward('history'),
    historyEntry: forward('historyEntry'),
    ...analysisHandlers((name, args) => forward(name)(...(args as []))),
  };
}
