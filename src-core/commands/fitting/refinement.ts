/** A fit that `identify` improves step by step. A step is kept only if the review's judge says that it wins. */
import { isBadInput } from '../../base/errors.ts';
import { workOfPass } from '../../estimators/problem/problem.ts';
import type { Suggestion } from '../../review/check.ts';
import { type FitFacts, Fitted } from '../../review/fitted.ts';
import { factsOf } from '../../review/free-run.ts';
import { ALL_RULES } from '../../review/rules.ts';
import { marginFor } from '../../review/screening.ts';
import { bestImprovement } from '../../review/trials/comparison.ts';
import { judge, type TrialRecord, worsening } from '../../review/trials/judge.ts';
import { performTrial } from '../../review/trials/perform.ts';
import { FIT, fittedOf, type TrialRunner } from '../../review/trials/trial-runner.ts';
import { dataOf } from '../../workspace/data.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { trialRunnerOf } from '../running/run-command.ts';

const TRIAL = {
  mostIterations: 40,
  guesses: 'never',
  screenedAbove: Infinity,
  losesAbove: Infinity,
  needsFreeRun: true,
} as const;
const MOST_PASSES = 300;
/** A real airplane gains a little from anything, so a step must leave at most this share of some residual, or of the free run's squared errors. */
const [MOST_SHARE, MOST_FREE_SHARE] = [0.9, 0.5];

type Step = Pick<Suggestion, 'message' | 'candidates'> & { readonly commands: readonly string[] };

export class Refinement {
  fitted: Fitted;
  facts: FitFacts;
  readonly mended: string[] = [];
  readonly trials: TrialRunner;
  private readonly context: Context;

  constructor(workspace: Workspace, context: Context) {
    this.context = context;
    this.trials = trialRunnerOf(context, 'Refining the model');
    this.fitted = fittedOf(workspace, this.trials);
    this.facts = factsOf(this.fitted, true, this.trials.progress);
  }

  get workspace(): Workspace {
    return this.fitted.evaluation.workspace;
  }

  /** Whether it was kept. `accepts` takes the place of the usual judgement. */
  async attempt(
    { commands, message, candidates = 0 }: Step,
    accepts?: (fitted: Fitted, facts: FitFacts, record: TrialRecord) => boolean,
  ): Promise<boolean> {
    if (commands.length === 0) return false;
    const { trials, context, facts: before } = this;
    try {
      const edited = await trials.run(this.workspace, commands);
      const setup = { model: edited.model, status: edited.status, data: dataOf(edited) };
      const mostWork = MOST_PASSES * workOfPass(fittedOf(edited, trials).evaluation.problemToFit);
      const facts = performTrial({ ...setup, ...TRIAL, mostWork }, () => trials.progress(0)).fit;
      if (typeof facts === 'string') return false;
      const reached = { ...edited, status: facts.status };
      const added = facts.estimates.length - before.estimates.length;
      const record = judge({ added }, facts, marginFor(candidates, added), {
        before,
        model: this.workspace.model,
        rules: ALL_RULES,
      });
      if ((globalThis as any).process.env.DBG)
        (globalThis as any).console.log(
          '  ?',
          commands.join('; '),
          record.outcome,
          record.why,
          (before.merit - facts.merit).toFixed(0),
          bestImprovement(before, facts)?.share.toFixed(2),
          'colour',
          facts.colour.toFixed(1),
          facts.estimates
            .filter((e) => e.isMain)
            .map((e) => e.name + ' ' + (e.value * (/^c.*(a|b|de|da|dr)$/.test(e.name) ? 57.3 : 1)).toPrecision(2))
            .join(' '),
          facts.freeRun.map((r) => r.rSquared.toFixed(2) + '/' + r.excess.toFixed(0)).join(' '),
        );
      const wins =
        record.outcome === 'won' &&
        ((bestImprovement(before, facts)?.share ?? 1) < MOST_SHARE ||
          worsening(before.freeRun, facts.freeRun) < MOST_FREE_SHARE);
      if (!(accepts?.(fittedOf(reached, trials), facts, record) ?? wins)) return false;
      const text = typeof message === 'string' ? message : message(facts);
      if (text) this.mended.push(text);
      context.print(text ? [text] : []);
      for (const line of [...commands, FIT]) context.print(line, 'command');
      [this.fitted, this.facts] = [fittedOf(await trials.run(reached, [FIT]), trials), facts];
      return true;
    } catch (error) {
      if (isBadInput(error)) return false;
      throw error;
    }
  }
}
