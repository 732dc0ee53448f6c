/**
 * Refines a regression's values on the airplane's motion, by output error over many short windows. Each window has its own
 * initial conditions, and its own offset of each coefficient, as large as the regression's slow errors were.
 *
 * What the regression found enters as a prior, with its whole covariance. Each response is weighted by the variance of its
 * residual's slow part. So in calm air the motion decides, and in gusts, which output error cannot follow, the regression does.
 */
import type { Progress } from '../../base/progress.ts';
import { ManyWindows, ownFitsOf, type Trust, withOwnEstimates } from '../../estimators/output-error/many-windows.ts';
import { sumPass } from '../../estimators/passes/sums.ts';
import { WeightedMerit } from '../../estimators/passes/weighted-merit.ts';
import { buildProblem } from '../../estimators/problem/build-problem.ts';
import type { Problem, Setup } from '../../estimators/problem/problem.ts';
import { withWeights } from '../../estimators/problem/unknowns.ts';
import { levenbergMarquardt } from '../../least-squares/levenberg-marquardt.ts';
import { minimize } from '../../least-squares/minimize.ts';
import { isFailure } from '../../least-squares/surface.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { medianOf } from '../../signal/series.ts';
import { withWindows } from '../../status/edit.ts';
import type { Status } from '../../status/status.ts';
import { countSamples } from '../../status/windows.ts';
import { slowWeightsFor } from './weights.ts';

/** The most iterations in each round. The first only fits what is each window's own, to learn the weights. */
const ITERATIONS = [0, 2, 8];
/** A window whose merit for each sample is this many times the median is one that the model cannot fly. */
const WILD = 100;

export interface Refinement {
  readonly status: Status;
  readonly converged: boolean;
  readonly iterations: number;
  readonly costs: readonly number[];
}

export const unrefined = (status: Status): Refinement => ({ status, converged: false, iterations: 0, costs: [] });

export const problemOf = (setup: Setup): Problem => buildProblem(setup, { hidesOwn: true });

/** Without the windows in which the integration fails, or that are far worse than the rest. */
export function withFlyableWindows(setup: Setup, progress: Progress, wild = Infinity): Status {
  const [problem, { status }] = [problemOf(setup), setup];
  const merits = problem.windows.map((window) => {
    const sums = sumPass({ problem, values: problem.start, withSensitivities: false, form: 'products', progress }, [
      window,
    ]);
    if (isFailure(sums)) return NaN;
    return sumOf(sums.map(({ squares }, i) => problem.responses[i].weight * squares)) / countSamples([window]);
  });
  const most = wild * medianOf(merits);
  const kept = [...merits.keys()].filter((i) => merits[i] <= most);
  return withWindows(
    status,
    kept.map((i) => status.windows[i]),
    (i) => kept[i],
  );
}

/** Fits the free parameters, and first each window's own. Null if that fails. */
export function fitted(setup: Setup, mostIterations: number, progress: Progress, trust?: Trust): Refinement | null {
  const problem = problemOf(setup);
  const objective = new ManyWindows(problem, { sum: sumPass, progress }, new WeightedMerit(problem, false), trust);
  const start = objective.pointAt(problem.start);
  if (isFailure(start)) return null;
  const costs = [start.misfit];
  const { point, iterations, ending } = minimize(objective, levenbergMarquardt, start, mostIterations, {
    onIteration: (record) => costs.push(record.point.misfit),
  });
  // The minimizer keeps its work after Stop, which must end this too.
  progress(1);
  const inverse = point.system.factorization.inverse();
  const parameters = setup.status.parameters.map((parameter) => {
    const i = problem.unknowns.findIndex((unknown) => unknown.parameter === parameter);
    // The prior and the motion come from the same samples, so the variance is doubled to undo counting them twice.
    return i < 0
      ? parameter
      : { ...parameter, value: point.values[i], bound: Math.sqrt(2 * inverse[i * (point.values.length + 1)]) || null };
  });
  const status = withOwnEstimates({ ...setup.status, parameters }, ownFitsOf(point) ?? []);
  return { status, iterations, costs, converged: ending === 'cost settled' || ending === 'no lower step' };
}

/** Fits only what is each window's own, which costs little. */
function withOwnFitted(setup: Setup, progress: Progress): Status | null {
  const { parameters } = setup.status;
  const frozen = parameters.map((parameter) => ({ ...parameter, active: parameter.active && parameter.each !== null }));
  const found = fitted({ ...setup, status: { ...setup.status, parameters: frozen } }, 0, progress)?.status;
  return found
    ? { ...found, parameters: found.parameters.map((parameter, i) => ({ ...parameter, active: parameters[i].active })) }
    : null;
}

/** Null if the model flies none of the windows. `report` starts each round. */
export function refine(start: Setup, report: (round: number) => Progress): Refinement | null {
  let result = unrefined(start.status);
  for (const [round, most] of ITERATIONS.entries()) {
    const progress = report(round);
    const flyable = withFlyableWindows(
      { ...start, status: result.status },
      progress,
      most > 0 && result.iterations === 0 ? WILD : Infinity,
    );
    if (flyable.windows.length === 0) return null;
    const { weights, trust } = slowWeightsFor(problemOf({ ...start, status: flyable }), progress, most > 0);
    const weighted = { ...start, status: withWeights(flyable, weights) };
    const status = most === 0 ? withOwnFitted(weighted, progress) : null;
    const next = status ? { ...result, status } : fitted(weighted, most, progress, trust);
    if (!next) return null;
    result = { ...next, iterations: result.iterations + next.iterations };
  }
  return result;
}
