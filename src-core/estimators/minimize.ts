/** The iteration loop, and the rules for ending it. Not converging is an outcome, not an error. */
import { Stopped } from '../base/errors.ts';
import { counted } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import { expectedFall, gaussNewtonStep } from '../least-squares/limited-step.ts';
import type { SearchTrial, Step } from '../least-squares/minimizer.ts';
import { type Point, stepInBounds } from '../least-squares/surface.ts';
import { MINIMIZER_TABLE } from '../least-squares/table.ts';
import type { Objective } from './output-error/objective.ts';
import { limitsOf, type Problem } from './problem.ts';

export interface IterationRecord extends Step {
  readonly iteration: number;
  readonly previous: Point;
  readonly percentChange: number;
}

export interface Watcher {
  onTrial?(trial: SearchTrial): void;
  onIteration?(record: IterationRecord): void;
}

export interface Minimum {
  readonly point: Point;
  /** Null if no step was taken. */
  readonly last: IterationRecord | null;
  readonly iterations: number;
  readonly converged: boolean;
  readonly wasStopped: boolean;
  readonly message: string;
  readonly warnings: readonly string[];
}

type Ending = Pick<Minimum, 'converged' | 'message'> & Partial<Minimum>;

export function minimize(objective: Objective, start: Point, mostIterations: number, watcher: Watcher = {}): Minimum {
  const { minMeth, bound } = objective.problem.options;
  const iterate = MINIMIZER_TABLE[minMeth].minimizer(objective, (trial) => watcher.onTrial?.(trial));
  let point = start;
  let last: IterationRecord | null = null;
  let iterations = 0;
  const ended = (ending: Ending): Minimum => ({ point, last, iterations, wasStopped: false, warnings: [], ...ending });
  try {
    while (iterations < mostIterations) {
      const step = iterate(point);
      iterations++;
      if (!step) return ended(whereNoStepHelps(objective, point, iterations));
      const percentChange = (100 * Math.abs(point.merit - step.point.merit)) / point.magnitude || 0;
      last = { ...step, iteration: iterations, previous: point, percentChange };
      point = step.point;
      watcher.onIteration?.(last);
      if (percentChange < bound) return ended(whereCostSettled(objective, last));
    }
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return ended({
      converged: false,
      wasStopped: true,
      message: `Stopped after ${counted(iterations, 'iteration')}; the progress is kept.`,
    });
  }
  const change = `the cost last changed by ${formatNumber(last?.percentChange ?? NaN, 2)}%, against a threshold of ${formatNumber(bound)}%`;
  return ended({
    converged: false,
    message: `Not converged after ${counted(iterations, 'iteration')}: ${change}. Iterate again.`,
  });
}

function whereCostSettled(objective: Objective, { point, percentChange, iteration }: IterationRecord): Ending {
  const change = `the cost changed by ${formatNumber(percentChange, 2)}%, under the threshold of ${formatNumber(objective.problem.options.bound)}%`;
  const shortfall = describeShortfall(objective, point);
  return {
    converged: true,
    message: `Converged in ${counted(iteration, 'iteration')}: ${change}.`,
    warnings: shortfall ? [`The cost has settled, but ${shortfall}`] : [],
  };
}

function whereNoStepHelps(objective: Objective, point: Point, iterations: number): Ending {
  if (point.curvature.every((entry) => entry === 0)) {
    return {
      converged: false,
      message:
        'Nothing was estimated: no free parameter affects the responses. Check the active states and the start values.',
    };
  }
  const shortfall = describeShortfall(objective, point);
  return shortfall
    ? {
        converged: false,
        message: `Not converged after ${counted(iterations, 'iteration')}: no step lowers the cost, yet ${shortfall}`,
      }
    : { converged: true, message: `Converged in ${counted(iterations, 'iteration')}: no step lowers the cost.` };
}

/** A method can stall far from the minimum, where a small change of cost looks just like convergence. */
function describeShortfall({ problem }: Objective, point: Point): string | undefined {
  const inBounds = boundsFromMinimum(problem, point);
  if (inBounds <= 1) return undefined;
  const remedy =
    problem.options.minMeth === 'levenberg-marquardt' ? 'guess, or other start values' : 'iterate 100 levenberg';
  return `the minimum seems to lie about ${formatNumber(inBounds, 2)} bounds away. Try ${remedy}.`;
}

/** The length of the Gauss-Newton step, in Cramer-Rao bounds. */
export function boundsFromMinimum(problem: Problem, point: Point): number {
  const fall = expectedFall(point, gaussNewtonStep(limitsOf(problem), point));
  return fall > 100 * point.resolution ? stepInBounds(point, fall) : 0;
}
