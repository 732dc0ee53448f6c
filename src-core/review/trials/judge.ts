/** Says how a trial came out against the fit that is reviewed, and why. */
import { rangeOf } from '../../analysis/plausible-ranges.ts';
import { indexOfName } from '../../base/names.ts';
import { listed } from '../../base/wording.ts';
import { traitsOf } from '../../estimators/table.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Model } from '../../model/model.ts';
import type { Suggestion } from '../check.ts';
import { type FitFacts, type FreeRun, valueIn } from '../fitted.ts';
import { isWithinItsNoise } from '../free-run.ts';
import { outOfRange } from '../plausibility.ts';
import type { Rules } from '../rules.ts';
import { gainOf, type Move, movesBetween } from './comparison.ts';
import type { TrialResult } from './request.ts';

export interface TrialRecord {
  readonly outcome: 'won' | 'tied' | 'lost' | 'implausible' | 'unconverged';
  /** The end of a sentence that begins "It". */
  readonly why: string;
  /** The gain of merit less its price. Of rival explanations, the highest is believed. */
  readonly score: number;
  /** Whether it explains the data better, plausibly or not. */
  readonly isBetter: boolean;
  readonly after: FitFacts | null;
  readonly moves: readonly Move[];
}

type Claim = Pick<Suggestion, 'standing' | 'added' | 'freed' | 'rescaled'>;

interface Baseline {
  readonly before: FitFacts;
  /** The model and the constants, for the ranges. */
  readonly model: Model;
  readonly rules: Rules;
}

/** A trial is implausible if its free run leaves more than this many times as much of the motion unexplained. */
const MOST_WORSENING = 2;

/** `margin` is the gain of merit that chance could give with white residuals. */
export function judge(
  claim: Claim,
  result: TrialResult['fit'],
  margin: number,
  { before, model, rules }: Baseline,
): TrialRecord {
  const failed = { score: -Infinity, isBetter: false, after: null, moves: [] };
  if (result === 'lost') return { ...failed, outcome: 'lost', why: 'fits the data less well' };
  if (typeof result === 'string' || !result.hasConverged)
    return { ...failed, outcome: 'unconverged', why: 'reaches no minimum' };
  const after = result;
  const { standing, added = 0, freed } = claim;
  const isKnown = standing === 'known';
  const gain = gainOf(before, after, claim);
  const colour = rules.has('colour')
    ? Math.max(after.colour, after.estimates.find(({ name }) => name === freed)?.colour ?? 1)
    : 1;
  if (!isKnown && !(gain > -margin * Math.min(before.colour, colour)))
    return { ...failed, outcome: 'lost', why: 'fits the data less well' };

  const moves = movesBetween(before, after);
  const [strayedBefore, strayed] = [before, after].map((fit) =>
    rules.has('ranges') ? outOfRange(model, fit).map(({ name }) => name) : [],
  );
  const isBetter = isKnown || gain > margin * colour || (strayedBefore.length > 0 && strayed.length === 0);
  const score = isKnown ? Math.max(gain, 0) : gain - (added > 0 ? margin : 0);
  // If the parameters can absorb another sign or unit, the fit ties exactly. That is no second opinion on the
  // estimates.
  if (claim.rescaled && !isBetter) return { ...failed, outcome: 'lost', why: 'fits the data no better' };
  const record = (outcome: TrialRecord['outcome'], why: string) => ({ outcome, why, score, isBetter, after, moves });

  // A parameter that was freed must itself lie in its range. For the others it is enough that their intervals reach it.
  const range =
    freed !== undefined && rules.has('ranges') ? rangeOf({ model, status: after.status }, freed) : undefined;
  const value = valueIn(after, freed ?? '');
  const strays = freed !== undefined && range && (value < range.low || value > range.high) ? [freed] : [];
  const newlyStrayed = [...new Set([...strayed, ...strays])].filter((name) => !strayedBefore.includes(name));
  if (newlyStrayed.length > 0 && !before.isPoor)
    return record('implausible', `puts ${listed(newlyStrayed)} outside what is physical`);
  const startsFiltering = traitsOf(after.status).filters && !traitsOf(before.status).filters;
  const objection = after.foretold
    ? `much of that follows from ${after.foretold.input}`
    : !after.freeRun.every(isWithinItsNoise) && 'the model strays further than that noise allows';
  // A filter can always lower the merit by calling an error noise, so that is no sign of a better explanation.
  if (startsFiltering && !isKnown && rules.has('noise') && objection)
    return { ...record('implausible', `only calls the error noise, since ${objection}`), isBetter: false };
  if (!startsFiltering && rules.has('worsening') && worsening(before.freeRun, after.freeRun) > MOST_WORSENING)
    return record('implausible', 'predicts less well');
  return isBetter ? record('won', 'explains the data better') : record('tied', 'explains the data about as well');
}

/**
 * The factor by which the free run's unexplained share has grown, as a geometric mean over the responses. A response
 * whose error stays within its noise levels counts as no worse.
 */
export function worsening(before: readonly FreeRun[], after: readonly FreeRun[]): number {
  const logs = after.flatMap((run) => {
    const earlier = before[indexOfName(before, run.name)] as FreeRun | undefined;
    return earlier
      ? Math.min(Math.log((1 - run.rSquared) / (1 - earlier.rSquared)) || 0, isWithinItsNoise(run) ? 0 : Infinity)
      : [];
  });
  return Math.exp(sumOf(logs) / logs.length) || 1;
}
