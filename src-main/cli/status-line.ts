import { writeText } from './print.ts';

/** The progress of long work, on a terminal's last line. */
export class StatusLine {
  private isShown = false;

  show({ label, fraction }: { label: string; fraction: number }): void {
    if (!process.stderr.isTTY) return;
    const text = `${label.replace(/\p{Cc}/gu, ' ')} ${Math.round(100 * fraction)}%`;
    writeText(`\r${text.slice(1 - (process.stderr.columns || 80))}\x1b[K`, true);
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) writeText('\r\x1b[K', true);
    this.isShown = false;
  }
}
