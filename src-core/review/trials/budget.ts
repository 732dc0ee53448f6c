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
/** A trial that takes more than this share is wandering, and counts as one that reaches no minimum. */
const MOST_SHARE = 0.3;
const BATCH = 12;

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
  private spent = 0;

  constructor(problem: Problem, trials: TrialRunner, mostWork: number) {
    this.trials = trials;
    this.whole =
      PASSES[problem.options.effort] *
      Math.min(workOfPass(problem) * stepsPerSample(problem), mostWork / PASSES.normal);
  }

  /** The likeliest should come first. */
  async perform(orders: readonly Order[]): Promise<TrialResult[]> {
    const results: TrialResult[] = [];
    const unperformed = (fit: TrialResult['fit']): TrialResult => ({ work: 0, hasGuessed: false, fit });
    for (let first = 0; first < orders.length; first += BATCH) {
      const batch = orders.slice(first, first + BATCH);
      if (this.spent >= this.whole) {
        results.push(...batch.map(() => unperformed('out of work')));
        continue;
      }
      this.trials.announce(listed([...new Set(batch.map(({ title }) => title))], 'and', 3));
      this.trials.progress(Math.max(first / orders.length, this.spent / this.whole));
      const mostWork = Math.min(MOST_SHARE * this.whole, this.whole - this.spent);
      const requests: (TrialRequest | null)[] = [];
      for (const order of batch)
        requests.push(await order.request().then((request) => request && { ...request, mostWork }));
      const performed = (await this.trials.perform(requests.filter((request) => request !== null))).values();
      for (const request of requests) {
        const result = (request && performed.next().value) ?? unperformed('refused');
        const hasWandered = result.fit === 'out of work' && mostWork === MOST_SHARE * this.whole;
        results.push(hasWandered ? { ...result, fit: 'refused' } : result);
      }
      this.spent += sumOf(results.slice(first).map(({ work }) => work));
    }
    this.untried += results.filter(({ fit }) => fit === 'out of work').length;
    return results;
  }
}
