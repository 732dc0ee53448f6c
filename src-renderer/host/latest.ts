/** Runs one job at a time. While one runs, only the newest of those that arrive is kept. */
export class Latest {
  private waiting: (() => Promise<unknown>) | null = null;
  private running: Promise<void> | null = null;

  /** The job handles its own failure. */
  offer(job: () => Promise<unknown>): void {
    this.waiting = job;
    this.running ??= this.drain();
  }

  /** Drops the waiting job, and waits for the running one. */
  async cancel(): Promise<void> {
    this.waiting = null;
    await this.running;
  }

  private async drain(): Promise<void> {
    for (let job = this.waiting; job; job = this.waiting) {
      this.waiting = null;
      await job();
    }
    this.running = null;
  }
}
