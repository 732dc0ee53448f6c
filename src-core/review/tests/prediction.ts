/** Does the model follow the data on its own, and do the inputs explain the motion? */
import type { SignalStretch } from '../../base/finding.ts';
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { columnOf } from '../../estimators/problem/columns.ts';
import { controlsOf, type Problem } from '../../estimators/problem/problem.ts';
import { travelOf } from '../../signal/series.ts';
import { fedBackControls } from '../checks/holds.ts';
import { type FitFacts, Fitted, type FreeRun, POOR_R_SQUARED } from '../fitted.ts';
import { isWithinItsNoise } from '../free-run.ts';
import { outcome, type TestOutcome } from './test.ts';

/** Tischler and Remple's limit for the weighted error of gain and phase. */
const MOST_WEIGHTED_ERROR = 100;
/** A free run that explains this much of the motion is good enough, whatever a filter's noise levels say. */
const CLOSE_R_SQUARED = 0.8;

const fail = (message: string, place: SignalStretch | null = null) =>
  outcome('prediction', false, message, { place, isFatal: true, bearsOn: 'all' });

export const testPrediction = (fitted: Fitted, facts: FitFacts): TestOutcome =>
  fitted.problem.traits.matchesSpectra && facts.hasConverged
    ? testWeightedErrors(fitted)
    : testFreeRun(fitted.problem, facts);

function testWeightedErrors({ evaluation, poorResponses }: Fitted): TestOutcome {
  const costs = evaluation.frequencyResponses.flatMap(({ response, input, model }) =>
    typeof model?.cost === 'number' ? { pair: `${response} / ${input}`, cost: model.cost } : [],
  );
  const worst = costs.sort((a, b) => b.cost - a.cost).at(0);
  if (poorResponses.length > 0) return fail(`The model does not follow ${listed(poorResponses)} in the band.`);
  if (!worst) return outcome('prediction', null, 'No frequency response is measured well enough to compare with.');
  const seen = `The weighted error of ${worst.pair} is ${formatNumber(worst.cost, 3)}`;
  return worst.cost > MOST_WEIGHTED_ERROR
    ? fail(`${seen}, where ${MOST_WEIGHTED_ERROR} is the limit.`)
    : outcome('prediction', true, `${seen}.`);
}

export function testFreeRun(problem: Problem, { freeRun, hasConverged, foretold }: FitFacts): TestOutcome {
  const alone = freeRun.some(({ isRestarted }) => isRestarted) ? 'Restarted at intervals,' : 'On its own';
  if (!hasConverged) return fail('The fit reached no minimum.');
  if (freeRun.length === 0)
    return outcome(
      'prediction',
      null,
      'The model is unstable and has unmeasured states, so only filter error can restart it.',
    );

  const least = problem.traits.filters ? CLOSE_R_SQUARED : POOR_R_SQUARED;
  const runs = freeRun.toSorted((a, b) => a.rSquared - b.rSquared);
  const explained = ({ name, rSquared }: FreeRun) =>
    `${rSquared > 0 ? `${Math.floor(100 * rSquared)}%` : 'none'} of the motion of ${name}`;
  const astray = runs.find((run) => !(run.rSquared >= least) && !isWithinItsNoise(run));
  if (astray)
    return fail(
      `${alone} the model explains ${explained(astray)}, and its noise levels do not account for the rest.`,
      astray.place,
    );
  const moving = runs.filter(({ isMoving }) => isMoving);
  // An input that is fed back answers the disturbance, and need not explain the motion.
  const fedBack = fedBackControls(problem);
  const isDriven = controlsOf(problem).some(
    (name) => !fedBack.includes(name) && travelOf(columnOf(problem.setup.data, name, true)) > 0,
  );
  const best = moving.at(-1);
  if (isDriven && best && best.rSquared < POOR_R_SQUARED)
    return fail(`The inputs explain ${explained(best)}; the rest is called noise.`, best.place);
  if (foretold) {
    const { response, input, share } = foretold;
    const message = `${Math.round(100 * share)}% of what the filter calls noise in ${response} follows from ${input}, which may act late or through a servo.`;
    return outcome('prediction', false, message, {
      place: runs.find(({ name }) => name === response)?.place ?? null,
      bearsOn: 'all',
    });
  }
  const worst = moving.at(0) ?? runs[0];
  const message =
    worst.rSquared >= least
      ? `${alone} the model explains at least ${explained(worst).replace(' of the motion of', ' of the motion, in')}.`
      : `${alone} the model strays no further than its noise levels allow.`;
  return outcome('prediction', true, message, { place: worst.place });
}
