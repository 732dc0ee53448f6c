/** A flight that has not been flown: the model on its own, from one flight condition, under inputs that can be changed. */
import { unlessBadInput, UserError } from '../../base/errors.ts';
import { keyOf } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import type { Signal, TimeHistory } from '../../data/time-history.ts';
import { columnOf } from '../../estimators/problem/columns.ts';
import { openLoopOf } from '../../estimators/problem/open-loop.ts';
import { noisyStartsOf } from '../../estimators/output-error/rows.ts';
import type { Problem, Setup } from '../../estimators/problem/problem.ts';
import { isMain } from '../../estimators/problem/roles.ts';
import { simulateResponses } from '../../estimators/passes/simulate.ts';
import { pointAtStart, traitsOf } from '../../estimators/table.ts';
import { tuned } from '../../estimators/tuning/tuning.ts';
import { checkValidity, problemToFit } from '../../estimators/validity/validity.ts';
import { isFailure } from '../../least-squares/surface.ts';
import { measuredSignalsOf, type Model } from '../../model/model.ts';
import { medianOf, statisticsOf } from '../../signal/series.ts';
import { withValue, withWindows } from '../../status/edit.ts';
import type { Status } from '../../status/status.ts';
import { meanOver, samplesOfEach, wholeManeuvers } from '../../status/windows.ts';
import { assessUncertainty } from '../../uncertainty/bounds.ts';
import { timeToDouble } from '../instability.ts';
import type { Request } from './shapes.ts';

export interface PlanningBasis {
  readonly model: Model;
  readonly status: Status;
  readonly data: TimeHistory | null;
  /** Of each active response, by name. */
  readonly noises: ReadonlyMap<string, number>;
  /** The corrected bound of the present fit. */
  readonly flownBoundOf: (parameter: string) => number | null;
}

/** Every signal at its mean over the first window. Without data, at the constant that stands for that mean. */
function steadyData(
  { model: { outline }, status, data }: PlanningBasis,
  time: Float64Array,
  controls: readonly string[],
): TimeHistory {
  const windows = samplesOfEach(status.windows, data).slice(0, 1);
  const signals = measuredSignalsOf(outline).flatMap(({ name }): [string, Signal][] => {
    const measured = data?.signals.get(keyOf(name));
    const given = status.constants.find((_, i) => keyOf(outline.constants[i].meanOf ?? '') === keyOf(name))?.value;
    const isNeeded = controls.includes(name) || status.responses.some((each) => each.active && each.name === name);
    if (!measured && !given && !isNeeded) return [];
    const level = (measured ? meanOver(measured.values, windows) : given) || 0;
    return [
      [keyOf(name), { ...statisticsOf(time.map(() => level)), source: name, expression: name, hasKnownUnit: true }],
    ];
  });
  return { time, maneuvers: [{ first: 0, last: time.length - 1, file: '' }], signals: new Map(signals), warnings: [] };
}

/** Output error, with each response weighted by its noise. */
function plannedStatus({ status, noises }: PlanningBasis): Status {
  return {
    ...status,
    // What has never been fitted or set starts from its prediction.
    parameters: status.parameters.map((each) =>
      each.value === 0 && each.bound === null && each.active ? withValue(each, each.predicted) : each,
    ),
    options: { ...status.options, estimator: 'output-error', weights: 'fixed', loss: 'squares', gradMeth: 'exact' },
    responses: status.responses.map((each) => ({
      ...each,
      weight: each.weight > 0 ? (noises.get(each.name) ?? 1) ** -2 : 0,
    })),
  };
}

const posed = (setup: Setup, progress: Progress): Problem =>
  tuned(openLoopOf(problemToFit(checkValidity(setup))), progress);

function pointOf(problem: Problem, progress: Progress) {
  const point = pointAtStart(problem, progress);
  if (isFailure(point)) throw new UserError(`The planned flight cannot be simulated. ${point.message}`);
  return point;
}

function whiteBoundsOf(problem: Problem, progress: Progress): (number | null)[] {
  const { inverse, isDetermined } = assessUncertainty(problem.unknowns, pointOf(problem, progress));
  return isDetermined.map((is, i) => (is ? Math.sqrt(inverse[i * (isDetermined.length + 1)]) : null));
}

/** How many times wider the flown bounds are than a plan of that same flight would have said. NaN where that cannot be said. */
export function optimismOf(basis: PlanningBasis, progress: Progress): number {
  const { model, status, data, flownBoundOf } = basis;
  // A fit in the frequency domain has no residual in time to compare with.
  if (!data || traitsOf(status).matchesSpectra) return NaN;
  return unlessBadInput(() => {
    const problem = posed({ model, status: plannedStatus(basis), data }, progress);
    if (timeToDouble(problem, progress) !== undefined) return NaN;
    const planned = whiteBoundsOf(problem, progress);
    return medianOf(
      problem.unknowns.map((unknown, i) =>
        isMain(problem, unknown) ? (flownBoundOf(unknown.parameter.name) ?? NaN) / (planned[i] ?? NaN) : NaN,
      ),
    );
  }, NaN);
}

/**
 * A first sample is moved by this share of its noise, which is small enough for the effect on the estimates to be
 * linear.
 */
const NUDGE = 1e-3;

export class PlannedFlight {
  problem: Problem;
  readonly time: Float64Array;
  private readonly controls: { values: Float64Array; trim: number }[];
  private readonly progress: Progress;
  private readonly unforced: Float64Array[];

  constructor(basis: PlanningBasis, time: Float64Array, controls: readonly string[], progress: Progress) {
    const data = steadyData(basis, time, controls);
    this.problem = posed(
      { model: basis.model, status: withWindows(plannedStatus(basis), wholeManeuvers(data)), data },
      progress,
    );
    this.time = time;
    this.progress = progress;
    this.controls = controls.map((name) => {
      const values = columnOf(data, name, true);
      return { values, trim: values[0] };
    });
    this.unforced = this.responses();
  }

  /** The problem reads these very arrays, which spares a search from posing it thousands of times. */
  setInputs(deflections: readonly Float64Array[], factor = 1): void {
    this.controls.forEach(({ values, trim }, i) =>
      deflections[i].forEach((deflection, k) => (values[k] = trim + factor * deflection)),
    );
  }

  /** Sets the inputs to the largest amplitude that keeps the limits, as far as that many corrections find it. */
  setInputsWithin({ amplitude, limits }: Request, deflections: readonly Float64Array[], corrections: number): number {
    const limitOf = (r: number) => limits.get(this.problem.responses[r].name) ?? Infinity;
    const peakOf = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    let size = amplitude;
    this.setInputs(deflections, size);
    for (let round = 0; round < corrections && limits.size > 0; round++) {
      const used = Math.max(...this.excursions().map((values, r) => peakOf(values) / limitOf(r)));
      if (used <= 1 && (size === amplitude || used > 0.995 || round > corrections / 2)) break;
      this.setInputs(deflections, (size = Math.min((0.998 * size) / used, amplitude)));
    }
    return size;
  }

  /** Chooses the steps of integration again, for the present inputs. */
  retune(): void {
    this.problem = tuned(this.problem, this.progress);
  }

  responses(): Float64Array[] {
    const { responses, failure } = simulateResponses(this.problem, 'responses', this.progress);
    if (failure) throw new UserError(`The planned flight cannot be simulated. ${failure.message}`);
    return responses.map(({ values }) => values);
  }

  excursions(): Float64Array[] {
    return this.responses().map((values, r) => values.map((value, i) => value - this.unforced[r][i]));
  }

  /** The Cramer-Rao bound of each unknown under white noise. Null for what the flight would not determine. */
  bounds(): (number | null)[] {
    return whiteBoundsOf(this.problem, this.progress);
  }

  /**
   * The bounds, widened by what the noise of the first samples adds by starting the states. As a side effect, the
   * computed responses stay in the data as if measured.
   */
  boundsWithStarts(): (number | null)[] {
    const { responses, setup, kernel } = this.problem;
    const bounds = this.bounds();
    const starting = noisyStartsOf(this.problem).map(keyOf);
    const recorded = responses.map(({ name }) => columnOf(setup.data, name, false));
    // A response that is no state may be read by the equations, and must stay as it is.
    const isOnlyMatched = (name: string) =>
      !kernel.signals.some((use) => keyOf(use.name) === keyOf(name) && use.role === 'input' && !use.atStartOnly);
    this.responses().forEach((values, r) => isOnlyMatched(responses[r].name) && recorded[r].set(values.subarray(1), 1));
    const before = pointOf(this.problem, this.progress).system;
    const shifts = responses.flatMap(({ name, weight }, r) => {
      if (!starting.includes(keyOf(name)) || !(weight > 0)) return [];
      const first = recorded[r][0];
      recorded[r][0] += NUDGE * weight ** -0.5;
      const { descent } = pointOf(this.problem, this.progress).system;
      recorded[r][0] = first;
      return [before.factorization.solve(descent.map((part, i) => (part - before.descent[i]) / NUDGE))];
    });
    return bounds.map((bound, i) => bound && Math.hypot(bound, ...shifts.map((shift) => shift[i])));
  }
}
