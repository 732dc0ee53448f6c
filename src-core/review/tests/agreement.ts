/** The two tests that ask for second opinions, and compare them with the fit. */
import type { SignalStretch } from '../../base/finding.ts';
import { listed } from '../../base/wording.ts';
import { withStatus, type Workspace } from '../../workspace/workspace.ts';
import { allowanceForMisfit, type FitFacts } from '../fitted.ts';
import { deviationsByChance } from '../screening.ts';
import { movesBetween } from '../trials/comparison.ts';
import type { TrialResult } from '../trials/request.ts';
import { describeMove, MATERIAL_SHARE, movesBy, outcome, type TestOutcome } from './test.ts';

/** Another way to estimate the same things. */
export interface Viewpoint {
  /** The subject of a sentence, such as "Output error". */
  readonly title: string;
  readonly about: string;
  readonly commands?: readonly string[];
  readonly variant?: (workspace: Workspace) => Workspace;
  readonly place?: SignalStretch;
}

/** `results` begins with one for each viewpoint. Any further ones belong to other tests. */
export function testAgreement(
  name: 'estimators' | 'windows',
  viewpoints: readonly Viewpoint[],
  results: readonly TrialResult[],
  own: FitFacts,
  ifNone: string,
): TestOutcome {
  // A fit that does not follow the data, as when its states diverge, is left out of the comparison.
  const usable = viewpoints.flatMap((viewpoint, i) => {
    const { fit } = results[i];
    return typeof fit === 'string' || !fit.hasConverged || fit.isPoor ? [] : { viewpoint, fit };
  });
  const moves = usable.flatMap(({ viewpoint, fit }) =>
    movesBetween(own, fit).flatMap((move) => {
      const spread = Math.max(move.before.bound, move.after.bound * allowanceForMisfit(fit));
      const deviations = Math.abs(move.after.value - move.before.value) / spread;
      return Number.isNaN(deviations) ? [] : { ...move, viewpoint, deviations };
    }),
  );
  const hasRunOut = viewpoints.some((_, i) => results[i].fit === 'out of work');
  if (moves.length === 0) return outcome(name, null, hasRunOut ? 'The work ran out.' : ifNone);
  const opinions = usable.map(({ viewpoint, fit }) => ({
    about: viewpoint.about,
    fit,
    isBetter: false,
  }));
  const clear = moves
    .filter(({ deviations }) => deviations > deviationsByChance(moves.length))
    .sort((a, b) => b.deviations - a.deviations);
  const material = clear.filter((move) => movesBy(move, MATERIAL_SHARE));
  const worst = material.at(0) ?? clear.at(0);
  const agreeing = listed(
    usable.map(({ viewpoint: { title } }, i) => (i > 0 ? title[0].toLowerCase() + title.slice(1) : title)),
    'and',
    3,
  );
  const message = worst
    ? `${worst.viewpoint.title} gives ${describeMove(worst)}${material.length > 0 ? '' : ', which the interval allows for'}.`
    : `${agreeing} ${usable.length > 1 ? 'agree' : 'agrees'}.`;
  const place = (worst ?? usable[0]).viewpoint.place ?? null;
  return outcome(name, material.length === 0, message, {
    opinions,
    place,
    bearsOn: material.map(({ before }) => before.name),
  });
}

/** In bounds of the whole fit: wide enough to leave alone what a part of the data does determine. */
const LOOSE_PRIOR = 30;

/** For a fit to part of the data: a weak prior keeps what that part does not determine from wandering off. */
export function withLoosePriors(workspace: Workspace, { estimates }: FitFacts): Workspace {
  const parameters = workspace.status.parameters.map((parameter) => {
    const bound = estimates.find(({ name }) => name === parameter.name)?.bound;
    return parameter.prior === null && bound
      ? { ...parameter, predicted: parameter.value, prior: LOOSE_PRIOR * bound }
      : parameter;
  });
  return withStatus(workspace, { parameters, options: { ...workspace.status.options, weights: 'auto' } });
}
