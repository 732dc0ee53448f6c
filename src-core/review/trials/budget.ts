/** The review's budget. It is counted in passes and spent in batches of a fixed size, so that a result repeats on any machine. */
import { listed } from '../../base/wording.ts';
import { type Problem, workOfPass } from '../../estimators/problem/problem.ts';
import { stepsPerSample } from '../../estimators/tuning/steps.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Options } from '../../status/options.ts';
import type { TrialRequest, TrialResult } from './request.ts';
import type { TrialRunner } from './trial-runner.ts';

/** In passes of the fit that is reviewed. */
const PASSES: Record<Options['effort'], number> = { quick: 300, normal: 2000, thorough: 20_000 };
/** A trial that takes more than this share of the budget is wandering, and counts as one that reaches no minimum. */
const MOST_SHARE = 0.3;
/**
 * The budget is checked only between batches, so a small budget needs small batches. A batch has one trial for every
 * PASSES_FOR_TRIAL of the budget, within these limits.
 */
const [PASSES_FOR_TRIAL, SMALLEST_BATCH, LARGEST_BATCH] = [150, 4, 12];
/** The second opinions get at least this share of the budget, however much the rivals took. */
const RESERVED_SHARE = 0.4;

export interface Order {
  /** What is being tried, for the progress bar. */
  readonly title: string;
  /** Null if its commands are refused. */
  readonly request: () => Promise<Omit<TrialRequest, 'mostWork'> | null>;
}

export class Budget {
  /** The trials that it did not reach, or that ran out of work. */
  untried = 0;
  private readonly trials: TrialRunner;
  private readonly whole: number;
  private readonly batchSize: number;
  private left: number;

  constructor(problem: Problem, trials: TrialRunner, mostWork: number) {
    const pass = workOfPass(problem);
    this.trials = trials;
    this.whole = PASSES[problem.options.effort] * Math.min(pass * stepsPerSample(problem), mostWork / PASSES.normal);
    this.left = this.whole;
    this.batchSize = Math.min(
      Math.max(Math.floor(this.whole / pass / PASSES_FOR_TRIAL), SMALLEST_BATCH),
      LARGEST_BATCH,
    );
  }

  releaseReserve(): void {
    this.left = Math.max(this.left, RESERVED_SHARE * this.whole);
  }

  /** The work may run out, so the orders that are likeliest to find something should come first. */
  async perform(orders: readonly Order[]): Promise<TrialResult[]> {
    const results: TrialResult[] = [];
    const unperformed = (fit: TrialResult['fit']): TrialResult => ({ work: 0, hasGuessed: false, fit });
    for (let first = 0; first < orders.length; first += this.batchSize) {
      const batch = orders.slice(first, first + this.batchSize);
      if (this.left <= 0) {
        results.push(...batch.map(() => unperformed('out of work')));
        continue;
      }
      this.trials.announce(listed([...new Set(batch.map(({ title }) => title))], 'and', 3));
      this.trials.progress(Math.max(first / orders.length, 1 - this.left / this.whole));
      const mostWork = Math.min(MOST_SHARE * this.whole, this.left);
      const requests: (TrialRequest | null)[] = [];
      for (const order of batch)
        requests.push(await order.request().then((request) => request && { ...request, mostWork }));
      const performed = (await this.trials.perform(requests.filter((request) => request !== null))).values();
      for (const request of requests) {
        const result = (request && performed.next().value) ?? unperformed('refused');
        const hasWandered = result.fit === 'out of work' && mostWork === MOST_SHARE * this.whole;
        results.push(hasWandered ? { ...result, fit: 'refused' } : result);
      }
      this.left -= sumOf(results.slice(first).map(({ work }) => work));
    }
    this.untried += results.filter(({ fit }) => fit === 'out of work').length;
    return results;
  }
}
