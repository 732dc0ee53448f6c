/**
 * Each estimate's interval and grade. The interval starts from the corrected bound, and is widened toward every other
 * fit's estimate. It takes in the whole interval of a fit that is better. Toward any other fit, it goes by the part of
 * the difference that chance does not explain.
 */
import { physicsOf } from '../flight/conventions.ts';
import { BOUNDS_IN_INTERVAL } from '../protocol/estimates.ts';
import type { Grade, Standing } from '../protocol/results.ts';
import { allowanceForMisfit, type Estimate, type FitFacts, Fitted } from './fitted.ts';
import type { Rules } from './rules.ts';
import { FIRM_SHARE, type Opinion, type TestOutcome } from './tests/test.ts';

/** An opinion that widens one side by this share is named as something that the estimate depends on. */
const NOTABLE_WIDENING = 0.25;
/**
 * The factor on that difference. It is over 1 since two fits that disagree are both suspect, and the truth need not lie
 * between them.
 */
const OVERREACH = 1.5;

export function standingsOf(
  fitted: Fitted,
  facts: FitFacts,
  tests: readonly TestOutcome[],
  opinions: readonly Opinion[],
  highest: Grade,
  rules: Rules,
): Standing[] {
  const allowance = rules.has('misfit') ? allowanceForMisfit(facts) : 1;
  return facts.estimates.map((estimate, i): Standing => {
    const { name, value, bound } = estimate;
    if (!(bound > 0)) return { name, interval: null, grade: 'unknown', dependsOn: [] };
    const own = BOUNDS_IN_INTERVAL * bound * allowance;
    const reaches = opinions.flatMap((opinion) => {
      const other = opinion.fit.estimates.find((each) => each.name === name);
      return other && other.bound > 0 ? { about: opinion.about, ...reachOf(estimate, other, opinion) } : [];
    });
    const [below, above] = (['below', 'above'] as const).map((side) =>
      Math.max(own, ...reaches.map((reach) => reach[side])),
    );
    const notable = reaches
      .filter((reach) => Math.max(reach.below, reach.above) > (1 + NOTABLE_WIDENING) * own)
      .sort((a, b) => Math.max(b.below, b.above) - Math.max(a.below, a.above));
    const isDoubted = tests.some(
      ({ passed, bearsOn }) => passed === false && (bearsOn === 'all' || bearsOn.includes(name)),
    );
    const interval = [value - below, value + above] as const;
    const priors = priorsBehind(fitted, i);
    const isFirm =
      Math.max(below, above) <= FIRM_SHARE * Math.abs(value) &&
      !isDoubted &&
      !priors.some((each) => isPosition(fitted, each));
    return {
      name,
      interval,
      grade: highest === 'unknown' || interval[0] * interval[1] <= 0 ? 'unknown' : isFirm ? highest : 'loose',
      dependsOn: [...new Set([...notable.map(({ about }) => about), ...priors])].filter((about) => about !== name),
    };
  });
}

/** From the estimate to the far ends of what the other opinion allows. */
function reachOf(own: Estimate, other: Estimate, { fit, isBetter }: Opinion): { below: number; above: number } {
  const shift = other.value - own.value;
  // For two estimates from the same data, the variance of the difference is the difference of the variances (Hausman,
  // 1978).
  const byChance = isBetter
    ? 0
    : BOUNDS_IN_INTERVAL * Math.sqrt(Math.max((other.bound * allowanceForMisfit(fit)) ** 2 - own.bound ** 2, 0));
  const centre = Math.sign(shift) * Math.max(Math.abs(shift) - byChance, 0) * (isBetter ? 1 : OVERREACH);
  const half = BOUNDS_IN_INTERVAL * (isBetter ? other.bound : Math.min(own.bound, other.bound));
  return { below: half - centre, above: half + centre };
}

const isPosition = ({ problem }: Fitted, parameter: string): boolean =>
  physicsOf(problem.setup.model).sensors.some(({ name, part }) => name === parameter && part === 'position');

/** The parameters that are known mostly by their priors, as a sensor's unknown position is, and that account for over half of this estimate's variance. */
function priorsBehind(fitted: Fitted, index: number): string[] {
  const {
    problem: { unknowns },
    evaluation,
  } = fitted;
  const { correlations = [], bounds = [] } = evaluation.assessment?.uncertainty ?? {};
  return unknowns
    .filter(
      ({ parameter: { name, prior } }, k) =>
        prior !== null &&
        ((bounds[k] ?? 0) > prior / 2 || isPosition(fitted, name)) &&
        correlations[index * unknowns.length + k] ** 2 > 0.5,
    )
    .map(({ parameter }) => parameter.name);
}
