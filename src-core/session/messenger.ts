/** What a session says, and how it hears Stop. Lines are sent in batches, since a fit can print thousands a second. */
import { Stopped } from '../base/errors.ts';
import type { Reporter } from '../base/progress.ts';
import type { ConsoleLine, HostEvent } from '../protocol/messages.ts';
import type { Environment } from './environment.ts';

const BATCH_MS = 40;
/** Work that is over sooner shows no progress. */
const PATIENCE_MS = 200;

export class Messenger {
  /** Every distinct warning so far. */
  readonly warnings = new Set<string>();
  private readonly environment: Pick<Environment, 'emit' | 'shouldStop'>;
  private lines: ConsoleLine[] = [];
  private flushedAt = 0;
  private nextProgressAt = performance.now() + PATIENCE_MS;
  private hearsStop = true;

  constructor(environment: Pick<Environment, 'emit' | 'shouldStop'>) {
    this.environment = environment;
  }

  readonly print = (lines: string | readonly string[], kind: ConsoleLine['kind'] = 'output'): void => {
    for (const text of typeof lines === 'string' ? [lines] : lines) this.lines.push({ kind, text });
    if (performance.now() > this.flushedAt + BATCH_MS) this.flush();
  };

  readonly warn = (message: string): void => {
    this.warnings.add(message);
    this.print(message, 'warning');
  };

  readonly emit = (event: HostEvent): void => {
    this.flush();
    this.environment.emit(event);
  };

  readonly report: Reporter = (label) => (fraction) => {
    this.throwIfStopped();
    const now = performance.now();
    if (now < this.nextProgressAt) return;
    this.nextProgressAt = now + 2 * BATCH_MS;
    this.emit({ type: 'progress', label, fraction });
  };

  /** To be called as a command or request begins. */
  begin(): void {
    this.nextProgressAt = performance.now() + PATIENCE_MS;
  }

  readonly throwIfStopped = (): void => {
    if (this.hearsStop && this.environment.shouldStop()) throw new Stopped();
  };

  /** For what must be done even after Stop, such as showing and keeping the work so far. */
  readonly unstoppably = <Result>(work: () => Result): Result => {
    const before = this.hearsStop;
    this.hearsStop = false;
    try {
      return work();
    } finally {
      this.hearsStop = before;
    }
  };

  flush(): void {
    if (this.lines.length > 0) this.environment.emit({ type: 'console', lines: this.lines });
    this.lines = [];
    this.flushedAt = performance.now();
  }
}
