/** Turns suggestions and viewpoints into trials, has them performed within the budget, and judges what comes back. */
import { isBadInput } from '../../base/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Suggestion } from '../check.ts';
import { type FitFacts, Fitted } from '../fitted.ts';
import type { Rules } from '../rules.ts';
import { marginFor } from '../screening.ts';
import type { Viewpoint } from '../tests/agreement.ts';
import { matters, type Rival } from '../tests/rivals.ts';
import { Budget, type Order } from './budget.ts';
import { judge } from './judge.ts';
import type { TrialRequest, TrialResult } from './request.ts';
import { FIT, type TrialRunner } from './trial-runner.ts';

/** From a good fit, a trial that has not converged by then is wandering. */
const [SHORT_FIT, LONG_FIT] = [40, 100];

type Change = Pick<Viewpoint, 'variant'> & { readonly commands?: readonly string[] | null };

export class Contest {
  private readonly base: Fitted;
  private readonly facts: FitFacts;
  /** The commands that led from the user's fit to the one that the trials start from. */
  private readonly preamble: readonly string[];
  private readonly suggestions: readonly Suggestion[];
  private readonly trials: TrialRunner;
  private readonly rules: Rules;
  private readonly budget: Budget;

  constructor(
    base: Fitted,
    facts: FitFacts,
    preamble: readonly string[],
    suggestions: readonly Suggestion[],
    trials: TrialRunner,
    rules: Rules,
  ) {
    this.base = base;
    this.facts = facts;
    this.preamble = preamble;
    this.suggestions = suggestions;
    this.trials = trials;
    this.rules = rules;
    this.budget = new Budget(base.problem, trials);
  }

  get untried(): number {
    return this.budget.untried;
  }

  /** Gives a rival for each suggestion, and a result for each viewpoint. Those that ask for the same fit share it. */
  async hold(viewpoints: readonly Viewpoint[]): Promise<{ rivals: Rival[]; opinions: TrialResult[] }> {
    const { workspace } = this.base.evaluation;
    const scriptOf = (each: Change & Pick<Suggestion, 'guesses'>) =>
      each.variant ? each : JSON.stringify([each.commands, each.guesses ?? false]);
    const wanted = new Set(viewpoints.map(scriptOf));
    const orders = new Map<unknown, Order>();
    for (const viewpoint of viewpoints)
      orders.set(scriptOf(viewpoint), this.order(viewpoint.title.toLowerCase(), workspace, viewpoint, {}));
    for (const each of this.suggestions.toReversed())
      orders.set(scriptOf(each), this.orderFor(each, workspace, this.facts, wanted.has(scriptOf(each))));
    const keys = [...new Set([...viewpoints, ...this.suggestions].map(scriptOf))];
    const results = await this.budget.perform(keys.flatMap((key) => orders.get(key) ?? []));
    const resultOf = (each: Change) => results[keys.indexOf(scriptOf(each))];
    return {
      rivals: this.suggestions.map((each) => this.judged(each, resultOf(each), this.facts)),
      opinions: viewpoints.map(resultOf),
    };
  }

  /** One fault lets many changes win. So another is believed only if it still wins once the best has been made. */
  async stillStanding(others: readonly Rival[], best: Rival): Promise<Rival[]> {
    const { after, suggestion } = best;
    if (!this.rules.has('confirmation')) return [...others];
    const edited =
      others.length > 0 &&
      best.outcome === 'won' &&
      !suggestion.variant &&
      (await this.changed(this.base.evaluation.workspace, suggestion));
    if (!edited || !after) return [];
    const start = { ...edited, status: after.status };
    const again = others.filter((rival) => !rival.suggestion.variant);
    const results = await this.budget.perform(
      again.map((rival) => this.orderFor(rival.suggestion, start, after, false)),
    );
    return again.filter((rival, i) => matters(this.judged(rival.suggestion, results[i], after), after));
  }

  private marginOf({ standing, candidates = 0, added = 0 }: Suggestion): number {
    return marginFor(standing === 'seen' ? 0 : this.suggestions.length + candidates, added);
  }

  private orderFor(suggestion: Suggestion, start: Workspace, before: FitFacts, isOpinionToo: boolean): Order {
    const { kind, about, standing, isScreened, rescaled, guesses, freed } = suggestion;
    const margin = this.marginOf(suggestion);
    // Where the samples or their scale change, the merits need correcting before they are compared.
    const isPlain = standing === undefined && !rescaled && kind !== 'spikes' && !isOpinionToo;
    return this.order(about ?? kind, start, suggestion, {
      mostIterations: before.isPoor || guesses ? LONG_FIT : SHORT_FIT,
      // The values of a poor fit are a poor start.
      guesses: guesses ? 'first' : before.isPoor && before.hasConverged && !freed ? 'if poor' : 'never',
      screenedAbove: isScreened ? before.merit - margin / 2 : Infinity,
      losesAbove: isPlain ? before.merit + margin * before.colour : Infinity,
      needsFreeRun: true,
    });
  }

  private order(title: string, start: Workspace, change: Change, settings: Partial<TrialRequest>): Order {
    const request = async () => {
      const { model, status, data } = (await this.changed(start, change)) ?? {};
      if (!model || !status || !data) return null;
      const usual = {
        mostIterations: SHORT_FIT,
        guesses: 'never',
        screenedAbove: Infinity,
        losesAbove: Infinity,
        needsFreeRun: false,
      } as const;
      return { model, status, data, ...usual, ...settings };
    };
    return { title, request };
  }

  /** Null if one of its commands is refused. */
  private async changed(start: Workspace, { commands, variant }: Change): Promise<Workspace | null> {
    try {
      const edited = await this.trials.run(start, commands ?? []);
      return variant?.(edited) ?? edited;
    } catch (error) {
      if (isBadInput(error)) return null;
      throw error;
    }
  }

  private judged(suggestion: Suggestion, { fit, hasGuessed }: TrialResult, before: FitFacts): Rival {
    const edits = suggestion.commands;
    const preamble = edits?.some((command) => /^set (estimator|weights)/.test(command)) ? [] : this.preamble;
    const record = judge(suggestion, fit, this.marginOf(suggestion), {
      before,
      model: this.base.problem.setup.model,
      rules: this.rules,
    });
    return {
      ...record,
      suggestion,
      commands: edits ? [...preamble, ...edits, ...(hasGuessed ? ['guess'] : []), FIT] : [],
    };
  }
}
