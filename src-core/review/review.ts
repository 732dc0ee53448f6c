/** Questions a fit: every check makes its suggestions, each is tried, and the best explanation goes first. */
import type { Finding, Review } from '../protocol/results.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import type { Check, Suggestion } from './check.ts';
import { checkControlConventions } from './checks/control-conventions.ts';
import { checkFixedParameters } from './checks/fixed-parameters.ts';
import { checkFrequencies } from './checks/frequencies.ts';
import { checkHolds } from './checks/holds.ts';
import { checkInputNoise } from './checks/input-noise.ts';
import { checkKinematics } from './checks/kinematics.ts';
import { checkMinimum } from './checks/minimum.ts';
import { checkPhysicalSigns } from './checks/physical-signs.ts';
import { checkSignsAndUnits } from './checks/signs-and-units.ts';
import { checkWildResiduals } from './checks/spikes.ts';
import { checkSteps } from './checks/steps.ts';
import { checkTurbulence } from './checks/turbulence.ts';
import { checkWindowBiases } from './checks/window-biases.ts';
import { checkLinearity } from './fallbacks/linearity.ts';
import { describeMisfit } from './fallbacks/misfit.ts';
import { checkWeights } from './fallbacks/weights.ts';
import { Fitted } from './fitted.ts';
import { QUICK_CHECKS, quickFindings, untriedFinding } from './quick-review.ts';
import { FIT, fittedAfter, toAutomaticWeights, type TrialRunner } from './trial-runner.ts';
import { findingOf, tryOut, type Winner } from './trial.ts';

const CHECKS: readonly Check[] = [
  ...QUICK_CHECKS,
  checkWildResiduals,
  checkKinematics,
  checkSignsAndUnits,
  checkControlConventions,
  checkPhysicalSigns,
  checkMinimum,
  checkSteps,
  checkHolds,
  checkInputNoise,
  checkFixedParameters,
  checkWindowBiases,
  checkTurbulence,
];

const IN_FREQUENCY: readonly Check[] = [...QUICK_CHECKS, checkFrequencies, checkMinimum, checkFixedParameters];

/** Besides the best. */
const MOST_RUNNERS_UP = 4;

export async function reviewFit(evaluation: Evaluation, trials: TrialRunner): Promise<Review> {
  const { progress } = trials;
  if (!evaluation.assessment) {
    const subject = { problem: evaluation.problem, fitted: null, progress };
    const findings = [
      ...quickFindings(subject),
      ...checkKinematics(subject).map((each) => untriedFinding(each, false)),
      ...(subject.problem.traits.matchesSpectra ? checkFrequencies : checkTurbulence)(subject).map((each) =>
        untriedFinding(each, true),
      ),
    ];
    return { verdict: findings.some(({ matters }) => matters) ? 'doubtful' : null, findings };
  }
  const own = new Fitted(evaluation);
  const preamble = toAutomaticWeights(evaluation.workspace);
  const base = preamble.length > 0 ? await refitted(own, preamble, trials) : own;
  const isFrequencyFit = own.problem.traits.matchesSpectra;
  const suggestions = (isFrequencyFit ? IN_FREQUENCY : CHECKS).flatMap((check) =>
    check({ problem: base.problem, fitted: base, progress }),
  );
  const winners = await explanations(suggestions.filter(needsTrial), base, trials);
  const findings: Finding[] = [
    ...winners.map((winner) => findingOf(winner, preamble)),
    ...(winners.length > 0 || isFrequencyFit
      ? []
      : [...checkWeights(own, base), ...checkLinearity(base, progress), ...describeMisfit(base)]),
    ...suggestions
      .filter((each) => !needsTrial(each) && !(each.kind === 'misfit' && winners.length > 0))
      .map((each) => untriedFinding(each, true)),
  ].sort((a, b) => Number(b.matters) - Number(a.matters));
  return { verdict: own.isPoor ? 'poor' : findings.some(({ matters }) => matters) ? 'doubtful' : 'sound', findings };
}

/** A trial could see nothing of fixing a parameter that has no effect, and cannot compare two bands. */
const needsTrial = ({ commands, kind }: Suggestion): boolean =>
  commands !== null && !['undetermined', 'band', 'coherence'].includes(kind);

const refitted = async (fitted: Fitted, commands: readonly string[], trials: TrialRunner): Promise<Fitted> =>
  (await fittedAfter(fitted, [...commands, FIT], trials)) ?? fitted;

/** One fault lets many changes win. So the best is believed, and another only if it still wins after that one. */
async function explanations(suggestions: readonly Suggestion[], base: Fitted, trials: TrialRunner): Promise<Winner[]> {
  const winners: Winner[] = [];
  for (const [i, suggestion] of suggestions.entries()) {
    const progress = () => trials.progress(i / suggestions.length);
    winners.push(
      ...[await tryOut(suggestion, base, suggestions.length, { ...trials, progress })].filter((each) => each !== null),
    );
  }
  const keyOf = ({ suggestion }: Winner) => `${suggestion.kind} ${suggestion.about ?? ''}`;
  const ranked = winners
    .sort((a, b) => b.score - a.score)
    .filter((winner, i) => winners.findIndex((other) => keyOf(other) === keyOf(winner)) === i);
  if (ranked.length === 0) return [];
  const best =
    (ranked[0].onlyMasksCause && ranked.find(({ isDecisive, onlyMasksCause }) => isDecisive && !onlyMasksCause)) ||
    ranked[0];
  const rivals = ranked.filter((winner) => winner !== best);
  const others: Winner[] = [];
  for (const rival of rivals.slice(0, MOST_RUNNERS_UP)) {
    const again = await tryOut(rival.suggestion, best.after, suggestions.length, trials);
    if (again) others.push(rival);
  }
  const shiftOf = ({ moves }: Winner) => moves.at(0)?.shift ?? 0;
  return [best, ...others.sort((a, b) => shiftOf(b) - shiftOf(a))];
}
