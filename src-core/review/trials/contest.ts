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
import { isOneStepEnoughForTrials } from './perform.ts';
import type { TrialRequest, TrialResult } from './request.ts';
import { FIT, type TrialRunner } from './trial-runner.ts';

/**
 * The most iterations of a trial: the first when it starts from a good fit, and the second from a poor one or a guess.
 */
const [SHORT_FIT, LONG_FIT] = [40, 100];

type Change = Pick<Suggestion, 'variant' | 'guesses'> & { readonly commands?: readonly string[] | null };

/** Equal for two changes that ask for the same fit. A variant is a function, and so equals only itself. */
const identityOf = (each: Change): unknown =>
  each.variant ? each : JSON.stringify([each.commands, each.guesses ?? false]);

export class Contest {
  private readonly base: Fitted;
  private readonly facts: FitFacts;
  /** The commands that led from the user's fit to the one that the trials start from. */
  private readonly preamble: readonly string[];
  private readonly suggestions: readonly Suggestion[];
  private readonly trials: TrialRunner;
  private readonly rules: Rules;
  private readonly budget: Budget;
  private readonly takesOneStep: boolean;
  private readonly identities: unknown[] = [];
  private readonly results: TrialResult[] = [];

  constructor(
    base: Fitted,
    facts: FitFacts,
    preamble: readonly string[],
    suggestions: readonly Suggestion[],
    trials: TrialRunner,
    rules: Rules,
    budget: Budget,
  ) {
    this.base = base;
    this.facts = facts;
    this.preamble = preamble;
    this.suggestions = suggestions;
    this.trials = trials;
    this.rules = rules;
    this.budget = budget;
    this.takesOneStep = !facts.isPoor && isOneStepEnoughForTrials(base, trials.progress);
  }

  get untried(): number {
    return this.budget.untried;
  }

  /** A rival for each suggestion. One whose fit is also a viewpoint's is carried to its end, even if it loses. */
  async rivals(viewpoints: readonly Viewpoint[]): Promise<Rival[]> {
    const wanted = new Set(viewpoints.map(identityOf));
    const results = await this.resultsOf(this.suggestions, (each) =>
      this.orderFor(each, this.base.evaluation.workspace, this.facts, wanted.has(identityOf(each))),
    );
    return this.suggestions.map((each, i) => this.judged(each, results[i], this.facts));
  }

  opinions(viewpoints: readonly Viewpoint[]): Promise<TrialResult[]> {
    this.budget.releaseReserve();
    return this.resultsOf(viewpoints, (each) =>
      this.order(each.title.toLowerCase(), this.base.evaluation.workspace, each, {}),
    );
  }

  /** Items that ask for the same fit share one trial, in this call or an earlier one. */
  private async resultsOf<Item extends Change>(
    items: readonly Item[],
    orderOf: (item: Item) => Order,
  ): Promise<TrialResult[]> {
    const identities = items.map(identityOf);
    const fresh = items.filter(
      (_, i) => !this.identities.includes(identities[i]) && identities.indexOf(identities[i]) === i,
    );
    this.results.push(...(await this.budget.perform(fresh.map(orderOf))));
    this.identities.push(...fresh.map(identityOf));
    return identities.map((identity) => this.results[this.identities.indexOf(identity)]);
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
        takesOneStep: this.takesOneStep && !change.guesses,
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
