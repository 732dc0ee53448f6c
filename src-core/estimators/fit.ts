/** A whole fit: from a problem to a new status, with bounds and all that should be said about them. */
import { UserError } from '../base/errors.ts';
import { formatNumber } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import { isFailure, type Point } from '../least-squares/surface.ts';
import type { Status } from '../status/status.ts';
import { assessUncertainty, type Uncertainty } from '../uncertainty/bounds.ts';
import { boundsFromMinimum, type IterationRecord, minimize, type Minimum, type Watcher } from './minimize.ts';
import { Objective, type ObjectiveSettings } from './output-error/objective.ts';
import type { PassFailure } from './pass.ts';
import { buildProblem, type Problem, withUnknowns } from './problem.ts';
import { sumPass } from './sums.ts';

export interface FitSettings extends ObjectiveSettings, Watcher {
  onStart?(point: Point): void;
}

/** A point and what is known about its accuracy. */
export interface Assessment {
  readonly point: Point;
  readonly uncertainty: Uncertainty;
}

export interface Fit extends Assessment {
  readonly status: Status;
  readonly minimum: Minimum;
  readonly warnings: readonly string[];
}

/** The integration failed at the start values, so that there is nowhere to begin. */
export class FailedAtStart extends UserError {
  readonly failure: PassFailure;

  constructor(failure: PassFailure) {
    super(failure.message);
    this.failure = failure;
  }
}

export function fit(problem: Problem, mostIterations: number, settings: FitSettings): Fit {
  const objective = new Objective(problem, settings);
  const start = objective.pointAt(problem.start);
  if (isFailure(start)) throw new FailedAtStart(start);
  settings.onStart?.(start);
  const minimum = minimize(objective, start, mostIterations, settings);
  const point = minimum.wasStopped ? minimum.point : withExactSlopes(problem, minimum.point, settings);
  const uncertainty = assessUncertainty(problem.unknowns, point);
  const warnings = [
    ...minimum.warnings,
    ...objective.unweighable.map((name) => describeUnweighable(problem, name)),
    ...uncertainty.warnings,
  ];
  return { point, uncertainty, minimum, warnings, status: statusAt(problem, point, minimum.last, uncertainty.bounds) };
}

/** For values that were estimated earlier. Null if they do not lie at a minimum, where bounds would mean nothing. */
export function assess(problem: Problem, progress: Progress): Assessment | null {
  const objective = new Objective(withExactGradient(problem), { sum: sumPass, progress }, false);
  const point = objective.pointAt(problem.start);
  if (isFailure(point) || boundsFromMinimum(problem, point) > 1) return null;
  return { point, uncertainty: assessUncertainty(problem.unknowns, point) };
}

export function statusAt(
  problem: Problem,
  point: Point,
  last: IterationRecord | null,
  bounds?: Uncertainty['bounds'],
): Status {
  const changes = last?.point.values.map((value, i) => value - last.previous.values[i]);
  const status = withUnknowns(problem.setup.status, point.values, bounds, changes);
  const weights = [...point.weights];
  const responses = status.responses.map((response) =>
    response.active ? { ...response, weight: weights.shift() ?? 0 } : response,
  );
  return { ...status, responses };
}

export function withExactGradient(problem: Problem): Problem {
  const { setup, options } = problem;
  if (options.gradMeth === 'exact') return problem;
  return buildProblem({ ...setup, status: { ...setup.status, options: { ...options, gradMeth: 'exact' } } });
}

/** The noise of finite differences would hide a dependency among the parameters, and give it a bound. */
function withExactSlopes(problem: Problem, point: Point, { sum }: ObjectiveSettings): Point {
  const exact = withExactGradient(problem);
  if (exact === problem) return point;
  const again = new Objective(exact, { sum, progress: () => undefined }).pointAt(point.values);
  return isFailure(again) ? point : again;
}

function describeUnweighable({ responses }: Problem, name: string): string {
  const weight = formatNumber(responses.find((response) => response.name === name)?.weight ?? null);
  return `The residual of ${name} is zero by construction, so its weight stays at ${weight}. Is its state inactive?`;
}
