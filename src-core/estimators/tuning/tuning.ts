/** Keeps the steps of integration, and the noise that a robust loss assumes, right for the values that a fit has reached. */
import type { Progress } from '../../base/progress.ts';
import { isOneStepEach } from '../../integrate/step-plan.ts';
import { distanceToMinimum } from '../../least-squares/limited-step.ts';
import { isFailure, type Limits, type Point, type Trial } from '../../least-squares/surface.ts';
import { trimmedRms } from '../../signal/robust.ts';
import type { Costs, Objective, ObjectiveSettings } from '../estimator.ts';
import type { PassFailure } from '../passes/failures.ts';
import { ROUNDING } from '../passes/weighted-merit.ts';
import { plainSteps, type Problem, withTuning } from '../problem/problem.ts';
import { residualOf } from '../passes/simulate.ts';
import { areStepsStillEnough, choosesSteps, doesOneStepLookEnough, isOneStepEnough, planSteps } from './steps.ts';
import { estimatorOf, simulate } from '../table.ts';

/** The steps are looked at when a fit would end, and after this many iterations in any case. */
const ITERATIONS_BETWEEN_CHECKS = 10;
const MOST_PLANS = 8;
/** Relative changes of the noise: below the first it counts as known, and below the second as the same. */
const [NOISE_SETTLED, NOISE_UNCHANGED] = [0.05, 0.002];

/** A filter takes no robust loss: its spikes are removed beforehand. */
const takesLoss = (problem: Problem): boolean => problem.options.loss === 'robust' && !problem.traits.filters;

/** The problem, with the tuning that its own values call for. */
export function tuned(problem: Problem, progress: Progress): Problem {
  const stepped = withTuning(problem, planSteps(problem, progress));
  if (!takesLoss(problem)) return stepped;
  const robust = withTuning(stepped, { loss: { shape: 'biweight', noise: noiseOf(stepped, progress) } });
  // The steps are planned again, because wild samples inflated the noise against which the first plan was judged.
  return withTuning(robust, planSteps(robust, progress));
}

/** A quicker tuning for the start of a fit, which checks its steps again before it ends. */
export function tunedToStart(problem: Problem, progress: Progress): Problem {
  const isPlain = !takesLoss(problem) && (!choosesSteps(problem) || doesOneStepLookEnough(problem, progress));
  return isPlain ? problem : tuned(problem, progress);
}

function noiseOf(problem: Problem, progress: Progress): number[] {
  return simulate(problem, 'responses', progress).responses.map((response, i) =>
    Math.max(trimmedRms(residualOf(problem, response)) || 0, 100 * ROUNDING * problem.responses[i].scale, 1e-100),
  );
}

/** An estimator's surface, revised between iterations. */
export class TunedSurface implements Objective {
  readonly limits: readonly Limits[];
  readonly threshold: number;
  /** With the present tuning. Its `start` may be any point that the fit has passed. */
  problem: Problem;
  private readonly settings: ObjectiveSettings;
  private objective: Objective;
  private iterationsUnchecked = 0;
  private plans = 0;
  private mayCoarsen = true;

  constructor(problem: Problem, settings: ObjectiveSettings) {
    const { loss } = problem.tuning;
    this.settings = settings;
    // From a poor start the biweight could take the whole maneuver for wild, so Cauchy's loss leads the way.
    this.problem = withTuning(problem, { loss: loss && { ...loss, shape: 'cauchy' } });
    this.objective = estimatorOf(problem).objective(this.problem, settings);
    ({ limits: this.limits, threshold: this.threshold } = this.objective);
  }

  trialAt(values: Float64Array): Trial<Costs> | PassFailure {
    return this.objective.trialAt(values);
  }

  pointAt(values: Float64Array): Point<Costs> | PassFailure {
    return this.objective.pointAt(values);
  }

  warnings(): string[] {
    return this.objective.warnings();
  }

  revise(point: Point<Costs>, isLast: boolean): Point<Costs> | null {
    const here = { ...this.problem, start: point.values };
    const revised = this.withRevisedSteps(
      this.withRevisedLoss(estimatorOf(here).poseAgain?.(here) ?? here, point, isLast),
      isLast,
    );
    if (revised === here) return null;
    const objective = estimatorOf(revised).objective(revised, this.settings);
    const again = objective.pointAt(point.values);
    if (isFailure(again)) return null;
    [this.problem, this.objective] = [revised, objective];
    return again;
  }

  private withRevisedLoss(problem: Problem, point: Point, isLast: boolean): Problem {
    const { loss } = problem.tuning;
    if (!loss) return problem;
    const noise = noiseOf(problem, this.settings.progress);
    const change = Math.max(...noise.map((level, i) => Math.abs(Math.log(level / loss.noise[i]))));
    const isNear = isLast || (change < NOISE_SETTLED && distanceToMinimum(this.limits, point) < 1);
    const shape = isNear ? 'biweight' : loss.shape;
    return shape === loss.shape && change < NOISE_UNCHANGED ? problem : withTuning(problem, { loss: { shape, noise } });
  }

  private withRevisedSteps(problem: Problem, isLast: boolean): Problem {
    const { progress } = this.settings;
    const isDue = isLast || ++this.iterationsUnchecked >= ITERATIONS_BETWEEN_CHECKS;
    if (!isDue || !choosesSteps(problem)) return problem;
    this.iterationsUnchecked = 0;
    const { steps, areStepsEnough } = problem.tuning;
    if (!isOneStepEach(steps)) {
      // Only once, or a fit on the border could go back and forth.
      if (isLast && this.mayCoarsen && isOneStepEnough(problem, progress)) {
        this.mayCoarsen = false;
        return withTuning(problem, { steps: plainSteps(problem.options), areStepsEnough: true });
      }
      const isEnough = areStepsStillEnough(problem, progress);
      if (isEnough || !areStepsEnough || this.plans >= MOST_PLANS)
        return isEnough === areStepsEnough ? problem : withTuning(problem, { areStepsEnough: isEnough });
    }
    const planned = planSteps(problem, progress);
    if (isOneStepEach(steps) && isOneStepEach(planned.steps)) return problem;
    this.plans++;
    return withTuning(problem, planned);
  }
}
