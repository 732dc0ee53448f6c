/**
 * Stepwise selection under any estimator (after Klein and Morelli, Aircraft System Identification, 2006, 5.4). The best
 * candidate enters if its partial F passes the cut, and a member leaves once its own no longer does.
 *
 * While true terms are still missing the residuals are coloured, and would hide them all. So with no given cut the terms
 * enter by the plain F, and only the final model's members are judged by their corrected bounds.
 */
import { indexOfName } from '../base/names.ts';
import { finiteOrNull } from '../base/numbers.ts';
import { traitsOf } from '../estimators/table.ts';
import type { TermStep } from '../protocol/results.ts';
import type { Fitted } from './fitted.ts';
import { marginFor, screen } from './screening.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Term } from '../model/terms.ts';
import { gainOf } from './trials/comparison.ts';
import { FIT, fittedOf, toAutomaticWeights, type TrialRunner } from './trials/trial-runner.ts';

const MOST_STEPS = 40;
/** Screening is exact only where the terms act linearly, so a few are fitted. */
const MOST_FITTED = 3;

/** `start` has every term's parameter fixed at zero. */
export async function selectTerms(
  start: Workspace,
  terms: readonly Term[],
  givenCut: number | undefined,
  trials: TrialRunner,
) {
  const cut = givenCut ?? marginFor(terms.length, 1);
  const steps: TermStep[] = [];
  const after = async (from: Workspace, commands: readonly string[]) => {
    const edited = await trials.run(from, commands);
    const hasUnknowns = edited.status.parameters.some(({ active }) => active) || traitsOf(edited.status).filters;
    return fittedOf(hasUnknowns ? await trials.run(edited, [FIT]) : edited, trials);
  };
  let present = await after(start, toAutomaticWeights(start));
  const isIn = ({ parameter }: Term) => indexOfName(present.problem.unknowns, parameter) >= 0;

  function take(term: Term, action: TermStep['action'], partialF: number, next: Fitted): void {
    const figures = next.evaluation.match.figures.flatMap(({ rSquared }) => rSquared ?? []);
    steps.push({
      term: term.text,
      action,
      partialF,
      gain: gainOf(present, next),
      rSquared: finiteOrNull(Math.min(...figures)),
    });
    present = next;
  }

  async function enter(): Promise<boolean> {
    const outside = terms.filter((term) => !isIn(term));
    const screened = screen(
      present.problem,
      outside.map(({ parameter }) => parameter),
      trials.progress,
    );
    let best: { term: Term; partialF: number; next: Fitted } | undefined;
    for (const { name } of screened.slice(0, MOST_FITTED).filter(({ gain }) => gain > cut / 2)) {
      const next = await after(present.evaluation.workspace, [`param ${name} +on`]);
      const partialF = next.hasConverged ? partialFOf(present, next) : 0;
      const term = outside.find(({ parameter }) => parameter === name);
      if (term && partialF > (best?.partialF ?? cut)) best = { term, partialF, next };
    }
    if (best) take(best.term, 'enters', best.partialF, best.next);
    return best !== undefined;
  }

  async function leave(isCorrected: boolean): Promise<boolean> {
    const { unknowns, start: values } = present.problem;
    const bounds = isCorrected ? present.evaluation.correctedBounds : present.evaluation.assessment?.uncertainty.bounds;
    const weakest = terms
      .filter(isIn)
      .map((term) => {
        const i = indexOfName(unknowns, term.parameter);
        return { term, partialF: (values[i] / (bounds?.[i] ?? Infinity)) ** 2 };
      })
      .filter(({ partialF }) => partialF < cut)
      .sort((a, b) => a.partialF - b.partialF)
      .at(0);
    if (weakest)
      take(
        weakest.term,
        'leaves',
        weakest.partialF,
        await after(present.evaluation.workspace, [`param ${weakest.term.parameter} 0 +off`]),
      );
    return weakest !== undefined;
  }

  while (steps.length < MOST_STEPS && (await enter())) while (await leave(false));
  if (givenCut === undefined) while (await leave(true));
  return { steps, fitted: present, winners: terms.filter(isIn) };
}

/** With one response this is the textbook's (RSS before - RSS after) / (RSS after / (n - p)). */
function partialFOf(before: Fitted, after: Fitted): number {
  const count = after.evaluation.assessment?.point.detail.weightedCount ?? NaN;
  return Math.expm1(gainOf(before, after) / count) * (count - after.problem.unknowns.length);
}
