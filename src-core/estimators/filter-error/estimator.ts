/**
 * Filter error: a Kalman filter predicts each sample, and the parameters and the noise levels are those that make its
 * innovations likeliest. `merit.ts` has the likelihood, and `dynamics/graph/kalman-filter.ts` the filter's equations.
 */
import { LIMITS } from '../../base/limits.ts';
import { indicesWhere } from '../../base/lists.ts';
import { indexOfName } from '../../base/names.ts';
import { isFailure, withinLimits } from '../../least-squares/surface.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { NoiseLevel, Status, Switchable } from '../../status/status.ts';
import type { Uncertainty } from '../../uncertainty/bounds.ts';
import { estimatesWeights, type Estimator, type ObjectiveSettings } from '../estimator.ts';
import { PassObjective } from '../passes/pass-objective.ts';
import { rowsOfPass } from '../passes/pass-rows.ts';
import { usualStepOf } from '../problem/columns.ts';
import type { NoiseUnknown, Problem } from '../problem/problem.ts';
import { skewOf } from '../problem/roles.ts';
import { rowsIn } from '../passes/sums.ts';
import { withWeights } from '../problem/unknowns.ts';
import { whitenInnovations } from './innovations.ts';
import { filterErrorMerit } from './merit.ts';
import { FILTERING, poseFilterError, poseFilterErrorAgain } from './pose.ts';
import { simulateFiltered } from './traces.ts';

/** Noises whose innovations are this many times too large or too small, in variance, are from some other fit. */
const FAR_OFF = 10;

export const estimator: Estimator = {
  traits: FILTERING,
  blockers({ status }) {
    const count = status.states.filter(({ active }) => active).length;
    const blocker = (message: string) => [
      { table: 'states' as const, name: null, message: `${message}, or set estimator output-error.` },
    ];
    if (count === 0) return blocker('Filter error needs an active state: use state NAME +on');
    if (count <= LIMITS.filterStates) return [];
    return blocker(
      `${count} states are active, and filter error's limit is ${LIMITS.filterStates}: use state NAME +off`,
    );
  },
  pose: poseFilterError,
  poseAgain: poseFilterErrorAgain,
  warmUp: (problem, settings) => withLikeliestSkews(withScaledNoises(problem, settings), settings),
  objective: (problem, settings) =>
    new PassObjective(problem, settings, filterErrorMerit(problem, estimatesWeights(problem, settings))),
  rows(problem, { values }, progress) {
    const { block } = problem.kernel;
    const used = indicesWhere(problem.responses, ({ weight }) => weight > 0);
    return rowsOfPass({ problem, values, progress }, [], 2 * used.length, (count) =>
      used.flatMap((response) => {
        whitenInnovations(block, response, count, true, NaN);
        return [response, block.responseCount + response].map((channel) => rowsIn(block, channel, count));
      }),
    );
  },
  simulate: simulateFiltered,
  store: (status, problem, point, uncertainty) =>
    withNoises(withWeights(status, point.detail.weights), problem, point.values, uncertainty),
};

/** Whether the status has a level for every noise, as it does after any fit by filter error. */
const areNoisesKnown = ({ noises, setup: { status } }: Problem): boolean =>
  noises.every(({ name, of }) => status[of][indexOfName(status[of], name)].noise !== null);

/**
 * Scales all the noise variances by the one factor that fits best. That leaves the filter's gains as they are, so the
 * factor is just the mean of e^2/s, for innovations e with variances s.
 */
function withScaledNoises(problem: Problem, { sum, progress }: ObjectiveSettings): Problem {
  const excessOf = (values: Float64Array): number => {
    const sums = sum({ problem, values, withSensitivities: false, form: 'products', progress });
    const used = indicesWhere(problem.responses, ({ weight }) => weight > 0);
    return isFailure(sums)
      ? NaN
      : // A response's second channel holds its sum of e^2/s.
        sumOf(used.map((j) => sums[problem.responses.length + j].squares)) / sumOf(used.map((j) => sums[j].count));
  };
  const areKnown = areNoisesKnown(problem);
  if (areKnown && Math.abs(Math.log(excessOf(problem.start))) < Math.log(FAR_OFF)) return problem;
  const { start } = areKnown ? poseFilterError(problem.setup, true) : problem;
  const factor = excessOf(start) || 1;
  const first = problem.unknowns.length;
  return {
    ...problem,
    start: start.map((value, i) => (i < first ? value : withinLimits(problem.noises[i - first], factor * value))),
  };
}

/** How many samples to each side a skew is searched, and the gain of merit for which it is moved. */
const [FARTHEST_SKEW, CLEAR_GAIN] = [8, 10];

/**
 * Tries each response's free time skew at whole samples, and starts from the best. A gust reaches all sensors at once,
 * so the merit has a local minimum at each whole sample. A skew that an earlier filter has moved from zero is left
 * alone.
 */
function withLikeliestSkews(start: Problem, { sum, progress }: ObjectiveSettings): Problem {
  const step = usualStepOf(start.setup.data);
  const meritOf = (problem: Problem) => {
    const trial = estimator.objective(problem, { sum, progress }).trialAt(problem.start);
    return isFailure(trial) ? Infinity : trial.merit;
  };
  return start.responses.reduce((problem, { name }) => {
    const index = problem.unknowns.findIndex(({ name: own }) => own === skewOf(problem.setup, name)?.name);
    if (index < 0 || (areNoisesKnown(start) && problem.start[index] !== 0)) return problem;
    let best = { problem, merit: meritOf(problem) - CLEAR_GAIN };
    for (let samples = -FARTHEST_SKEW; samples <= FARTHEST_SKEW; samples++) {
      const skew = withinLimits(problem.unknowns[index], step * (Math.round(problem.start[index] / step) + samples));
      const moved = { ...problem, start: problem.start.with(index, skew) };
      const posed = poseFilterErrorAgain(moved) ?? moved;
      const merit = meritOf(posed);
      if (merit < best.merit) best = { problem: posed, merit };
    }
    return best.problem;
  }, start);
}

function withNoises(
  status: Status,
  { unknowns, noises }: Problem,
  values: Float64Array,
  uncertainty?: Uncertainty,
): Status {
  const stored = <Item extends Switchable & NoiseLevel>(of: NoiseUnknown['of'], items: readonly Item[]): Item[] =>
    items.map((item) => {
      const index = noises.findIndex((noise) => noise.of === of && noise.name === item.name);
      if (index < 0) return item;
      const [variance, bound] = [values[unknowns.length + index], uncertainty?.furtherBounds[index] ?? null];
      // The bound of a deviation is sqrt(v + bound) - sqrt(v), since the slope of sqrt is infinite at zero.
      return {
        ...item,
        noise: Math.sqrt(variance),
        noiseBound: bound === null ? null : Math.sqrt(variance + bound) - Math.sqrt(variance),
      };
    });
  return { ...status, states: stored('states', status.states), responses: stored('responses', status.responses) };
}
