/** What filter error minimizes: sum(log det S + e' inverse(S) e) + priors, which is twice the negative log-likelihood. */
import { sumOf } from '../../linalg/vectors.ts';
import { WeightedMerit } from '../passes/weighted-merit.ts';
import type { Merit } from '../passes/pass-objective.ts';
import type { Problem } from '../problem/problem.ts';
import type { ResponseSums } from '../passes/sums.ts';

/**
 * The merit's rounding error for each measurement. An innovation is a small difference, and keeps fewer digits than a
 * residual.
 */
const RESOLUTION = 1e-11;

export function filterErrorMerit(problem: Problem, isAutomatic: boolean): Merit {
  // The cost J is still reported: the weighted squares of the errors of prediction.
  const ofPredictions = new WeightedMerit(problem, isAutomatic);
  const isUsed = problem.responses.map(({ weight }) => weight > 0);
  return {
    warnings: () => [],
    weigh(values, sums, priors) {
      const own = sums.slice(0, isUsed.length);
      const total = (term: (sums: ResponseSums, i: number) => number) =>
        sumOf(own.map((each, i) => (isUsed[i] ? term(each, i) : 0)));
      const [merit, count] = [total(({ loss }) => loss) + priors, total(({ count }) => count)];
      const detail = {
        ...ofPredictions.weigh(values, own, priors).trial.detail,
        weightedSquares: count,
        weightedCount: count,
        misfitName: 'merit',
      };
      return {
        trial: { values, merit, detail, misfit: merit, magnitude: count, resolution: RESOLUTION * count, unitRise: 1 },
        rowWeights: [...isUsed, ...isUsed].map(Number),
      };
    },
  };
}
