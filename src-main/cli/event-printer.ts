import { replaceControls } from '../../src-core/base/characters.ts';
import type { HostEvent } from '../../src-core/protocol/messages.ts';
import { printLines, writeText } from './print.ts';

/** Prints a session's lines, with the progress of long work on a terminal's last line. */
export class EventPrinter {
  private readonly toStderr: boolean;
  private isShown = false;

  constructor({ toStderr = false } = {}) {
    this.toStderr = toStderr;
  }

  readonly print = (event: HostEvent): void => {
    if (event.type === 'progress') this.showProgress(event);
    if (event.type !== 'console') return;
    this.clearProgress();
    printLines(event.lines, this.toStderr);
  };

  private showProgress({ label, fraction }: { label: string; fraction: number }): void {
    if (!process.stderr.isTTY) return;
    const text = `${replaceControls(label, ' ')} ${Math.round(100 * fraction)}%`;
    writeText(`\r${text.slice(1 - (process.stderr.columns || 80))}\x1b[K`, true);
    this.isShown = true;
  }

  clearProgress(): void {
    if (this.isShown) writeText('\r\x1b[K', true);
    this.isShown = false;
  }
}
