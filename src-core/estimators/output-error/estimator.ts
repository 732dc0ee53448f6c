/** Output error: the model is integrated with the measured controls, and its responses are matched to the measured ones. */
import { buildProblem } from '../problem/build-problem.ts';
import { estimatesWeights, type Estimator } from '../estimator.ts';
import { PassObjective } from '../passes/pass-objective.ts';
import { simulateResponses } from '../passes/simulate.ts';
import { withWeights } from '../problem/unknowns.ts';
import { WeightedMerit } from '../passes/weighted-merit.ts';
import { FREE_RUNNING } from '../traits.ts';
import { ManyWindows, ownFitsOf, withOwnEstimates } from './many-windows.ts';
import { outputErrorRows } from './rows.ts';

export const estimator: Estimator = {
  traits: FREE_RUNNING,
  takesFunctions: true,
  pose: (setup) => buildProblem(setup),
  store(status, _, point, uncertainty) {
    const fits = ownFitsOf(point);
    return withWeights(fits ? withOwnEstimates(status, fits, uncertainty) : status, point.detail.weights);
  },
  objective: (problem, settings) =>
    new (problem.hidesOwn ? ManyWindows : PassObjective)(
      problem,
      settings,
      new WeightedMerit(problem, estimatesWeights(problem, settings)),
    ),
  rows: outputErrorRows,
  simulate: simulateResponses,
};
