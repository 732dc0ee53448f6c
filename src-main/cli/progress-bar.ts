import type { CampaignProgress } from '../host/campaign/run-campaign.ts';

const BAR_WIDTH = 24;
const REDRAW_MS = 100;

function timeLeft({ total, done, resumed }: CampaignProgress, elapsedMs: number): string {
  if (done === resumed || done === total) return '';
  const seconds = Math.ceil((elapsedMs * (total - done)) / (done - resumed) / 1000);
  return `, ${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')} left`;
}

/** A terminal gets one line, redrawn. A log file gets a line for each tenth of the work. */
export function progressBar(stream: NodeJS.WriteStream): { show(progress: CampaignProgress): void; clear(): void } {
  const start = performance.now();
  let lastStep = -1;
  const clear = () => void (stream.isTTY && stream.write('\r\x1b[K'));
  return {
    clear,
    show(progress) {
      const { total, done, failed } = progress;
      const fraction = total === 0 ? 1 : done / total;
      const elapsedMs = performance.now() - start;
      const step = Math.floor(stream.isTTY ? elapsedMs / REDRAW_MS : 10 * fraction);
      if (step === lastStep) return;
      lastStep = step;
      const bar = '#'.repeat(Math.floor(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, '-');
      const line = `[${bar}] ${done}/${total}${failed ? `, ${failed} failed` : ''}${timeLeft(progress, elapsedMs)}`;
      clear();
      stream.write(stream.isTTY ? line.slice(0, (stream.columns || 80) - 1) : `${line}\n`);
    },
  };
}
