/** A fit that `identify` improves step by step. Each step is a trial with a budget, and is kept only if it wins. */
import { hasRunAway } from '../../analysis/plausible-ranges.ts';
import { isBadInput } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import { workOfPass } from '../../estimators/problem/problem.ts';
import { problemToFit } from '../../estimators/validity/validity.ts';
import type { Suggestion } from '../../review/check.ts';
import type { FitFacts, Fitted } from '../../review/fitted.ts';
import { outOfRange } from '../../review/plausibility.ts';
import { ALL_RULES } from '../../review/rules.ts';
import { marginFor } from '../../review/screening.ts';
import { testFreeRun } from '../../review/tests/prediction.ts';
import { bestImprovement } from '../../review/trials/comparison.ts';
import { judge, worsening } from '../../review/trials/judge.ts';
import { isOneStepEnoughForTrials } from '../../review/trials/perform.ts';
import { evaluationOf, FIT, fittedOf, type TrialRunner } from '../../review/trials/trial-runner.ts';
import { dataOf } from '../../workspace/data.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { trialRunnerOf } from '../running/run-command.ts';

const TRIAL = {
  mostIterations: 60,
  guesses: 'never',
  screenedAbove: Infinity,
  losesAbove: Infinity,
  needsFreeRun: true,
} as const;
/** A trial's budget, in the units of `workOfPass`, and the fewest and the most passes that it may come to. */
const [TRIAL_WORK, FEWEST_PASSES, MOST_PASSES] = [1.2e8, 300, 800];
/** Any further parameter improves a real flight's fit a little. So a step must cut some residual, or the free run's squared errors, to this share. */
const [MOST_SHARE, MOST_FREE_SHARE] = [0.9, 0.5];

export interface Outcome {
  readonly commands: readonly string[];
  readonly workspace: Workspace;
  readonly facts: FitFacts;
  /** One each for having no minimum, for failing to predict, and for not being physical. */
  readonly faults: number;
}

export class Refinement {
  workspace: Workspace;
  /** Null until a fit has been adopted. */
  present: Outcome | null = null;
  readonly mended: string[] = [];
  readonly trials: TrialRunner;
  private readonly context: Context;
  private knownFit: Fitted | undefined;
  private takesOneStep: boolean;

  constructor(workspace: Workspace, context: Context) {
    this.workspace = workspace;
    this.context = context;
    this.trials = trialRunnerOf(context, 'Refining the model');
    this.takesOneStep = isOneStepEnoughForTrials(this.fitted, this.trials.progress);
  }

  get fitted(): Fitted {
    if (this.knownFit?.evaluation.workspace !== this.workspace) this.knownFit = fittedOf(this.workspace, this.trials);
    return this.knownFit;
  }

  /** The fit after these commands. Null if it is refused, wanders or runs away. */
  async tried(commands: readonly string[], start = this.workspace): Promise<Outcome | null> {
    const { trials } = this;
    try {
      const edited = await trials.run(start, commands);
      const { model, status } = edited;
      const pass = workOfPass(problemToFit(evaluationOf(edited, trials).validity));
      const mostWork = clamp(TRIAL_WORK, FEWEST_PASSES * pass, MOST_PASSES * pass);
      const request = { model, status, data: dataOf(edited), ...TRIAL, mostWork, takesOneStep: this.takesOneStep };
      const [{ fit: facts }] = await trials.perform([request]);
      if (typeof facts === 'string') return null;
      const workspace = { ...edited, status: facts.status };
      const strays = outOfRange(model, facts);
      if (strays.some((stray) => hasRunAway(stray.value, stray))) return null;
      const faults = [
        !facts.hasConverged,
        testFreeRun(problemToFit(evaluationOf(workspace, trials).validity), facts).isFatal,
        strays.length > 0,
      ];
      return { commands, workspace, facts, faults: faults.filter(Boolean).length };
    } catch (error) {
      if (isBadInput(error)) return null;
      throw error;
    }
  }

  adopt(outcome: Outcome): void {
    for (const line of [...outcome.commands, FIT]) this.context.print(line, 'command');
    [this.workspace, this.present] = [outcome.workspace, outcome];
    this.takesOneStep = isOneStepEnoughForTrials(this.fitted, this.trials.progress);
  }

  /** Whether it was kept. With `mustMend` it is kept only if it leaves fewer faults. */
  async attempt(
    { commands, message, candidates = 0 }: Pick<Suggestion, 'message' | 'candidates'> & { commands: readonly string[] },
    mustMend = false,
  ): Promise<boolean> {
    const {
      present,
      workspace: { model },
    } = this;
    const outcome = present && commands.length > 0 ? await this.tried(commands) : null;
    if (!present || !outcome || outcome.faults + Number(mustMend) > present.faults) return false;
    const [before, after] = [present.facts, outcome.facts];
    const added = after.estimates.length - before.estimates.length;
    const countOnLimits = ({ status }: FitFacts) =>
      status.parameters.filter(({ active, value, min, max }) => active && (value === min || value === max)).length;
    if (!mustMend && countOnLimits(after) > countOnLimits(before)) return false;
    const isLarge =
      (bestImprovement(before, after)?.share ?? 1) < MOST_SHARE ||
      worsening(before.freeRun, after.freeRun) < MOST_FREE_SHARE ||
      outcome.faults < present.faults;
    if (
      !isLarge ||
      judge({ added }, after, marginFor(candidates, added), { before, model, rules: ALL_RULES }).outcome !== 'won'
    )
      return false;
    const text = typeof message === 'string' ? message : message(after);
    this.mended.push(text);
    this.context.print(text);
    this.adopt(outcome);
    return true;
  }
}
