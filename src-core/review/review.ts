/** Puts a fit through the five tests, and says what each estimate is worth. `docs/review.md` has the reasons. */
import { isBadInput } from '../base/errors.ts';
import { type Finding, finding } from '../base/finding.ts';
import { formatNumber } from '../base/numbers.ts';
import { NO_REVIEW, type Review } from '../protocol/results.ts';
import { Evaluation } from '../workspace/evaluation.ts';
import type { Check, Subject, Suggestion } from './check.ts';
import { checkDelays } from './checks/delays.ts';
import { checkFixedParameters } from './checks/fixed-parameters.ts';
import { checkFrequencies } from './checks/frequencies.ts';
import { checkHolds } from './checks/holds.ts';
import { checkInputNoise } from './checks/input-noise.ts';
import { checkKinematics } from './checks/kinematics.ts';
import { checkLinearity } from './checks/linearity.ts';
import { checkMatch } from './checks/match.ts';
import { checkMinimum } from './checks/minimum.ts';
import { checkReference } from './checks/reference.ts';
import { checkSignsAndUnits } from './checks/signs-and-units.ts';
import { checkSpikes, checkWildResiduals } from './checks/spikes.ts';
import { checkSteps } from './checks/steps.ts';
import { checkTurbulence } from './checks/turbulence.ts';
import { checkWeights } from './checks/weights.ts';
import { checkWindowBiases } from './checks/window-biases.ts';
import { Fitted } from './fitted.ts';
import { factsOf } from './free-run.ts';
import { QUICK_CHECKS, quickFindings, untriedFinding } from './quick-review.ts';
import { ALL_RULES, CHECK_NAMES, type CheckName, type Rules } from './rules.ts';
import { standingsOf } from './standings.ts';
import { testAgreement } from './tests/agreement.ts';
import { otherEstimators } from './tests/estimators.ts';
import { testPhysics } from './tests/physics.ts';
import { withUnknownPositions } from './tests/positions.ts';
import { testPrediction } from './tests/prediction.ts';
import { findingOf, matters, ranked, testRivals, worthANote } from './tests/rivals.ts';
import { partsOfData } from './tests/windows.ts';
import { Budget } from './trials/budget.ts';
import { Contest } from './trials/contest.ts';
import { FIT, fittedOf, toAutomaticWeights, type TrialRunner } from './trials/trial-runner.ts';

const CHECKS: Record<Exclude<CheckName, 'weights'>, Check> = {
  ...QUICK_CHECKS,
  spikes: (subject) => [...checkSpikes(subject), ...checkWildResiduals(subject)],
  kinematics: checkKinematics,
  'signs-and-units': checkSignsAndUnits,
  frequencies: checkFrequencies,
  reference: checkReference,
  minimum: checkMinimum,
  steps: checkSteps,
  turbulence: checkTurbulence,
  parameters: checkFixedParameters,
  holds: checkHolds,
  delays: checkDelays,
  'input-noise': checkInputNoise,
  'window-biases': checkWindowBiases,
  linearity: checkLinearity,
};

const ONLY_IN_TIME: readonly CheckName[] = [
  'steps',
  'turbulence',
  'holds',
  'delays',
  'input-noise',
  'window-biases',
  'linearity',
];

const ONLY_IN_FREQUENCY: readonly CheckName[] = ['frequencies', 'reference'];

/** How many rivals besides the best are tried again, after the best's remedy. */
const MOST_RUNNERS_UP = 4;

function suggestionsFor(subject: Subject, rules: Rules): Map<string, readonly Suggestion[]> {
  const applies = (name: CheckName) =>
    rules.has(name) &&
    (subject.problem.traits.matchesSpectra ? !ONLY_IN_TIME.includes(name) : !ONLY_IN_FREQUENCY.includes(name));
  return new Map(
    CHECK_NAMES.filter(applies).flatMap((name) => (name === 'weights' ? [] : [[name, CHECKS[name](subject)]])),
  );
}

export interface ReviewPlan {
  readonly rules?: Rules;
  /** A cap on the work at normal effort, for a fit whose passes are slow. In the units of `workOfPass`. */
  readonly mostWork?: () => number;
  /**
   * Is offered the best finding early. If it returns true, the caller will apply that remedy, so the review ends with
   * no verdict.
   */
  readonly takesUp?: (findings: readonly Finding[]) => Promise<boolean>;
}

export async function reviewFit(
  evaluation: Evaluation,
  trials: TrialRunner,
  { rules = ALL_RULES, mostWork = () => Infinity, takesUp }: ReviewPlan = {},
): Promise<Review> {
  const { progress } = trials;
  if (!evaluation.assessment) return reviewData({ problem: evaluation.problem, fitted: null, progress });
  const own = new Fitted(evaluation);
  // Trials start from the same fit with automatic weights, since only such fits have merits that can be compared.
  const reweighing = toAutomaticWeights(evaluation.workspace);
  const base = reweighing.length > 0 ? await refitted(own, reweighing, trials) : own;
  const { problem } = base;
  const facts = factsOf(base, true, progress);
  const byCheck = suggestionsFor({ problem, fitted: base, progress }, rules);
  const suggestions = [...byCheck.values()].flat();

  const [estimators, parts] = [
    otherEstimators(base, facts, rules, progress),
    rules.has('parts') ? partsOfData(base, facts) : [],
  ].map((each) => (facts.isPoor ? [] : each));
  const viewpoints = [...estimators, ...parts];
  // A poor fit that needs a window for each sweep gets no trials, since none of them could mend that.
  const needsOtherWindows = facts.isPoor && suggestions.some((each) => each.kind === 'reference');
  const contest = new Contest(
    base,
    facts,
    reweighing,
    needsOtherWindows ? [] : suggestions.filter(needsTrial),
    trials,
    rules,
    // Trials from a poor fit are slow and seldom help, so they get a fifth of the cap.
    new Budget(problem, trials, facts.isPoor ? mostWork() / 5 : mostWork()),
  );
  const rivals = await contest.rivals(viewpoints);
  const [best, ...others] = ranked(rivals.filter((rival) => matters(rival, facts)));
  const first = best ? [findingOf(best, facts, problem.windows, true)] : [];
  if (await takesUp?.(first)) return { ...NO_REVIEW, findings: first };
  const unplaced = facts.isPoor ? [] : withUnknownPositions(base);
  const opinions = await contest.opinions([...viewpoints, ...unplaced]);
  const found = best ? [best, ...(await contest.stillStanding(others.slice(0, MOST_RUNNERS_UP), best))] : [];

  const untried = suggestions.filter((each) => !needsTrial(each)).map((each) => untriedFinding(each, true));
  const mattering = [
    ...found.map((rival) => findingOf(rival, facts, problem.windows, true)),
    ...(found.length === 0 && rules.has('weights') ? checkWeights(own, base) : []),
    ...untried.filter((each) => each.matters),
  ];
  const whyNone = facts.isPoor ? 'The fit is too poor to compare with.' : null;
  const tests = [
    testPrediction(base, facts),
    testAgreement('estimators', estimators, opinions, facts, whyNone ?? 'No other estimator can fit this model.'),
    testAgreement(
      'windows',
      parts,
      opinions.slice(estimators.length),
      facts,
      whyNone ?? 'No part of the data can be fitted alone.',
    ),
    testPhysics(base, facts, byCheck.get('kinematics') ?? []),
    testRivals(rivals, found, mattering, contest.untried, rules),
  ];
  const isPoor = own.isPoor || tests.some(({ passed, isFatal }) => passed === false && isFatal);
  // The intervals are centred on the user's own estimates. The fit with automatic weights is one more opinion on them.
  const ownFacts = base === own ? facts : factsOf(own, false, progress);
  const further = [
    ...(base === own ? [] : [{ about: 'weights', fit: facts, isBetter: false }]),
    ...unplaced.flatMap(({ about }, i) => {
      const { fit } = opinions[viewpoints.length + i];
      return typeof fit === 'string' || fit.isPoor ? [] : { about, fit, isBetter: true };
    }),
  ];
  const notes =
    found.length > 0 ? [] : worthANote(rivals).map((rival) => findingOf(rival, facts, problem.windows, false));
  const misfit =
    found.length > 0 ? [] : checkMatch({ problem, fitted: own, progress }).map((each) => untriedFinding(each, true));
  return {
    verdict: isPoor
      ? 'poor'
      : contest.untried > 0 || tests.some(({ passed }) => passed === false)
        ? 'doubtful'
        : 'sound',
    findings: [...mattering, ...misfit, ...untried.filter((each) => !each.matters), ...notes, ...remarkOnColour(base)],
    tests: tests.map(({ name, passed, message, place }) => ({ name, passed, message, place })),
    standings: standingsOf(
      own,
      ownFacts,
      tests,
      [...further, ...tests.flatMap((test) => test.opinions)],
      isPoor ? 'unknown' : contest.untried > 0 ? 'loose' : 'firm',
      rules,
    ),
    untried: contest.untried,
  };
}

/** With no fit, only the data are looked at. */
function reviewData(subject: Subject): Review {
  const ofMethod = subject.problem.traits.matchesSpectra ? checkFrequencies : checkTurbulence;
  const findings = [
    ...quickFindings(subject),
    ...checkKinematics(subject).map((each) => untriedFinding(each, false)),
    ...ofMethod(subject).map((each) => untriedFinding(each, true)),
  ];
  return { ...NO_REVIEW, verdict: findings.some(({ matters }) => matters) ? 'doubtful' : null, findings };
}

/**
 * Some remedies cannot be judged by a trial. Fixing a parameter that has no effect leaves the merit as it is, and the
 * merits of two bands, or of two sets of windows, cannot be compared.
 */
const needsTrial = ({ commands, variant, kind }: Suggestion): boolean =>
  (commands !== null || variant !== undefined) && !['undetermined', 'band', 'coherence', 'reference'].includes(kind);

async function refitted(fitted: Fitted, commands: readonly string[], trials: TrialRunner): Promise<Fitted> {
  try {
    return fittedOf(await trials.run(fitted.evaluation.workspace, [...commands, FIT]), trials);
  } catch (error) {
    if (isBadInput(error)) return fitted;
    throw error;
  }
}

/** Bounds that are twice the plain ones are worth a word. */
function remarkOnColour({ isPoor, colour, problem }: Fitted): Finding[] {
  if (isPoor || problem.traits.matchesRates || colour < 4) return [];
  const message = `The residuals are not white noise: they make the bounds ${formatNumber(Math.sqrt(colour), 2)} times as wide. The terms command looks for what the model leaves out.`;
  return [finding('misfit', message, [], { matters: false })];
}
