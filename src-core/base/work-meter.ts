/** Counts work in passes over the data, so that what a budget allows is the same on any machine. */
import { Stopped } from './errors.ts';
import type { Progress } from './progress.ts';

class OutOfWork extends Stopped {}

export class WorkMeter {
  work = 0;
  /** The work of a pass with one step to each sample. */
  perPass = 1;
  private limit = Infinity;
  private reached = Infinity;
  private steps = 0;
  private readonly outer: Progress;

  constructor(outer: Progress) {
    this.outer = outer;
  }

  /**
   * The fraction rises within a pass, so one that does not rise begins the next pass. A pass is charged its steps per
   * sample, and charged the difference if it later reports more.
   */
  readonly progress: Progress = (fraction, steps = 1) => {
    this.outer(fraction);
    this.work += (steps - (fraction > this.reached ? this.steps : 0)) * this.perPass;
    [this.reached, this.steps] = [fraction, steps];
    if (this.work > this.limit) throw new OutOfWork();
  };

  /** Undefined if the task would take more than `most`. It must report to `progress`. */
  within<Result>(most: number, task: () => Result): Result | undefined {
    this.limit = this.work + most;
    try {
      return task();
    } catch (error) {
      if (error instanceof OutOfWork) return undefined;
      throw error;
    } finally {
      this.limit = Infinity;
    }
  }
}
