/** A whole fit: from a problem to a new status, with bounds and all that should be said about them. */
import { UserError } from '../base/errors.ts';
import { indicesWhere } from '../base/lists.ts';
import type { Progress } from '../base/progress.ts';
import { distanceToMinimum } from '../least-squares/limited-step.ts';
import { type IterationRecord, minimize, type Minimum, type Watcher } from '../least-squares/minimize.ts';
import { isFailure, type Point } from '../least-squares/surface.ts';
import { MINIMIZER_TABLE } from '../least-squares/table.ts';
import type { Status } from '../status/status.ts';
import { assessUncertainty, type Uncertainty } from '../uncertainty/bounds.ts';
import { correctedCovariance } from '../uncertainty/corrected-bounds.ts';
import type { Costs, ObjectiveSettings } from './estimator.ts';
import type { PassFailure } from './passes/failures.ts';
import { describeEnding } from './outcome.ts';
import { usualStepOf } from './problem/columns.ts';
import { limitsOf, type Problem, type Tuning, withExactGradient } from './problem/problem.ts';
import { isIdle, skewedBy } from './problem/roles.ts';
import { choosesSteps, describeSteps } from './tuning/steps.ts';
import { estimatorOf, pointAtStart } from './table.ts';
import { tuned, TunedSurface } from './tuning/tuning.ts';
import { penaltiesOn, withUnknowns } from './problem/unknowns.ts';

export interface FitSettings extends ObjectiveSettings, Watcher<Costs> {
  onStart?(point: Point<Costs>): void;
}

/** A point and what is known about its accuracy. */
export interface Assessment {
  readonly point: Point<Costs>;
  readonly uncertainty: Uncertainty;
}

interface Fit extends Assessment {
  readonly status: Status;
  readonly minimum: Minimum<Costs>;
  readonly tuning: Tuning;
  readonly message: string;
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

/** `problem` must have been tuned, at least to start. */
export function fit(problem: Problem, mostIterations: number, settings: FitSettings): Fit {
  const estimator = estimatorOf(problem);
  const surfaceOf = (from: Problem) => new TunedSurface(estimator.warmUp?.(from, settings) ?? from, settings);
  let surface = surfaceOf(problem);
  let start = surface.pointAt(surface.problem.start);
  if (isFailure(start) && choosesSteps(problem)) {
    surface = surfaceOf(tuned(problem, settings.progress));
    start = surface.pointAt(surface.problem.start);
  }
  if (isFailure(start)) throw new FailedAtStart(start);
  settings.onStart?.(start);
  const { minimizer } = MINIMIZER_TABLE[problem.options.minMeth];
  const minimum = allowingForCorners(problem, minimize(surface, minimizer, start, mostIterations, settings));
  const { point, uncertainty } = assessed(
    problem,
    minimum.ending === 'stopped' ? minimum.point : withExactSlopes(surface.problem, minimum.point, settings),
  );
  const message = [describeEnding(minimum, problem.options), describeSteps(surface.problem)].filter(Boolean).join(' ');
  const hasStalled = minimum.ending === 'cost settled' && !minimum.converged;
  return {
    point,
    uncertainty,
    minimum,
    message,
    tuning: surface.problem.tuning,
    warnings: [...(hasStalled ? [message] : []), ...surface.warnings(), ...uncertainty.warnings],
    status: statusAt(problem, point, minimum.last, uncertainty),
  };
}

/** A skew within this share of a whole number of samples counts as lying on that corner. */
const NEAR_CORNER = 0.02;

/**
 * The distance to the minimum, with any skew that lies on a whole number of samples held fixed. A signal is
 * interpolated linearly, so the merit has a corner there, and its slope need not vanish at the minimum.
 */
function distanceBesidesCorners(problem: Problem, point: Point<Costs>): number {
  const corners = indicesWhere(problem.unknowns, ({ parameter }, i) => {
    const samples = skewedBy(problem.setup, parameter.name) ? point.values[i] / usualStepOf(problem.setup.data) : NaN;
    return Math.abs(samples - Math.round(samples)) < NEAR_CORNER;
  });
  return distanceToMinimum(
    limitsOf(problem),
    corners.length > 0 ? { ...point, system: point.system.holding(corners) } : point,
  );
}

function allowingForCorners(problem: Problem, minimum: Minimum<Costs>): Minimum<Costs> {
  if (minimum.converged || !['cost settled', 'no lower step'].includes(minimum.ending)) return minimum;
  const distance = distanceBesidesCorners(problem, minimum.point);
  return distance <= 1 ? { ...minimum, distance, converged: true } : minimum;
}

/**
 * Finds the bounds of values that were estimated earlier. If it is not known how their fit ended, they must lie at a
 * minimum.
 */
export function assess(problem: Problem, isEndingKnown: boolean, progress: Progress): Assessment | null {
  const point = pointAtStart(withExactGradient(problem), progress, 'fixed');
  if (isFailure(point) || (!isEndingKnown && distanceBesidesCorners(problem, point) > 1)) return null;
  return assessed(problem, point);
}

/** A noise level on its lower limit is held fixed, since as an unknown it would widen or break the other bounds. */
function assessed(problem: Problem, at: Point<Costs>): Assessment {
  const { unknowns, noises } = problem;
  const vanished = indicesWhere(noises, ({ min }, i) => at.values[unknowns.length + i] === min).map(
    (i) => unknowns.length + i,
  );
  const point = vanished.length > 0 ? { ...at, system: at.system.holding(vanished) } : at;
  const uncertainty = assessUncertainty(unknowns, point);
  const idle = unknowns.filter((unknown) => isIdle(problem, unknown));
  const warnings = uncertainty.warnings.filter(
    (warning) => !idle.some(({ name }) => warning.startsWith(`${name} is not determined`)),
  );
  return { point, uncertainty: { ...uncertainty, warnings } };
}

/**
 * The covariance behind the corrected bounds, which allows for coloured and unsteady noise. NaN for what is not
 * determined.
 */
export function correctedCovarianceOf(
  problem: Problem,
  { point, uncertainty }: Assessment,
  progress: Progress,
): Float64Array {
  const priors = [...problem.unknowns.map(({ parameter }) => parameter.prior), ...problem.noises.map(() => null)];
  const estimator = estimatorOf(problem);
  return 'rows' in estimator
    ? correctedCovariance(
        estimator.rows(problem, point, progress),
        point,
        uncertainty,
        priors,
        penaltiesOn(problem.unknowns),
      )
    : estimator.covariance(problem, point, uncertainty, progress);
}

export function statusAt(
  problem: Problem,
  point: Point<Costs>,
  last: IterationRecord | null,
  uncertainty?: Uncertainty,
): Status {
  const changes = last?.point.values.map((value, i) => value - last.previous.values[i]);
  const status = withUnknowns(problem.setup.status, point.values, uncertainty?.bounds, changes);
  return estimatorOf(problem).store(status, problem, point, uncertainty);
}

/** The noise of finite differences would hide a dependency among the parameters, and give it a bound. */
function withExactSlopes(problem: Problem, point: Point<Costs>, { sum }: ObjectiveSettings): Point<Costs> {
  const exact = withExactGradient(problem);
  if (exact === problem || problem.traits.filters) return point;
  const again = estimatorOf(exact)
    .objective(exact, { sum, progress: () => undefined })
    .pointAt(point.values);
  return isFailure(again) ? point : again;
}
