/** A surface that is evaluated by passes of the kernel. The estimator says what the sums are worth. */
import { isIllConditioned, linearSystem } from '../../least-squares/linear-system.ts';
import { isFailure, type Limits, type Point, type Trial } from '../../least-squares/surface.ts';
import { addSummary, emptySummary, type SummaryForm } from '../../linalg/row-summary.ts';
import { addScaled } from '../../linalg/vectors.ts';
import { describeMoment } from '../../status/windows.ts';
import type { Costs, Objective, ObjectiveSettings } from '../estimator.ts';
import type { PassFailure } from './failures.ts';
import { hasExactSlopes } from './pass.ts';
import { limitsOf, type Problem } from '../problem/problem.ts';
import type { Sums } from './sums.ts';
import { addPriorRows, priorSquares } from '../problem/unknowns.ts';

export interface Merit {
  /** The trial, and the weight of each of the kernel's channels in the rows. `priors` is their part of the merit. */
  weigh(values: Float64Array, sums: Sums, priors: number): { trial: Trial<Costs>; rowWeights: readonly number[] };
  warnings(): string[];
}

export class PassObjective implements Objective {
  readonly limits: readonly Limits[];
  readonly threshold: number;
  private readonly problem: Problem;
  private readonly settings: ObjectiveSettings;
  private readonly merit: Merit;
  /** Whether the best point so far needed QR, or the normal equations were enough. */
  private form: SummaryForm = 'products';
  private lowestMerit = Infinity;

  constructor(problem: Problem, settings: ObjectiveSettings, merit: Merit) {
    this.problem = problem;
    this.settings = settings;
    this.merit = merit;
    this.limits = limitsOf(problem);
    this.threshold = problem.options.bound;
  }

  warnings(): string[] {
    return this.merit.warnings();
  }

  trialAt(values: Float64Array): Trial<Costs> | PassFailure {
    const weighed = this.weighedSums(values, false);
    return this.reported(isFailure(weighed) ? weighed : weighed.trial, values);
  }

  /** The normal equations come first, since they are quick. Where they lose too many digits, QR takes over. */
  pointAt(values: Float64Array): Point<Costs> | PassFailure {
    const point = this.pointInForm(values);
    // Finite differences have no more digits than the normal equations keep. A worse point will not be used.
    if (isFailure(point) || !hasExactSlopes(this.problem) || point.merit > this.lowestMerit + point.resolution)
      return this.reported(point, values);
    this.lowestMerit = point.merit;
    this.form = isIllConditioned(point.system) ? 'triangle' : 'products';
    return this.reported(
      this.form === 'triangle' && point.system.form === 'products' ? this.pointInForm(values) : point,
      values,
    );
  }

  private weighedSums(values: Float64Array, withSensitivities: boolean) {
    const { problem, settings, form } = this;
    const sums = settings.sum({ problem, values, withSensitivities, form, progress: settings.progress });
    if (isFailure(sums)) return sums;
    const weighed = this.merit.weigh(values, sums, priorSquares(problem.unknowns, values));
    if (Number.isFinite(weighed.trial.detail.cost + weighed.trial.merit)) return { ...weighed, sums };
    return this.failure('the cost is too large to be a number; check the weights and the data');
  }

  private pointInForm(values: Float64Array): Point<Costs> | PassFailure {
    const weighed = this.weighedSums(values, true);
    if (isFailure(weighed)) return weighed;
    const { form } = this;
    const { unknowns } = this.problem;
    const size = values.length;
    const [total, extraDescent] = [emptySummary(size + 1), new Float64Array(size)];
    const columns = [...values.keys(), size];
    weighed.rowWeights.forEach((weight, response) => {
      if (!(weight > 0)) return;
      addSummary(form, total, weighed.sums[response].rows, columns, weight);
      addScaled(extraDescent, weight, weighed.sums[response].extraDescent);
    });
    addPriorRows(form, total, unknowns, values);
    const system = linearSystem(form, total, extraDescent);
    const broken = [...unknowns, ...this.problem.noises].find(
      (_, i) => !Number.isFinite(system.diagonal[i] + system.descent[i]),
    );
    return broken
      ? this.failure(`the sensitivity to ${broken.name} is not a finite number`)
      : { ...weighed.trial, system };
  }

  private reported<Result extends Trial<Costs> | PassFailure>(result: Result, values: Float64Array): Result {
    this.settings.onEvaluation?.(result, values);
    return result;
  }

  private failure(reason: string): PassFailure {
    const { windows, setup } = this.problem;
    const sample = windows[windows.length - 1].last;
    return { sample, state: [], message: `Integration reached ${describeMoment(setup.data, sample)}, but ${reason}.` };
  }
}
