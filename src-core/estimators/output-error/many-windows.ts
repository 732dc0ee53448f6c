/**
 * Output error where each of many windows has unknowns of its own, such as its initial conditions. They are fitted window by
 * window at every point, and the minimizer sees only the shared ones (variable projection, after Golub and Pereyra). So time
 * and memory are in proportion to the number of windows.
 */
import { indicesWhere } from '../../base/lists.ts';
import { linearSystem } from '../../least-squares/linear-system.ts';
import { isFailure, type Limits, type Point, withinLimits } from '../../least-squares/surface.ts';
import { addRow, addSummary, emptySummary } from '../../linalg/row-summary.ts';
import { addScaled, dot, multiply, sumOf } from '../../linalg/vectors.ts';
import { withEstimates } from '../../status/edit.ts';
import type { ParameterStatus, Status } from '../../status/status.ts';
import type { Uncertainty } from '../../uncertainty/bounds.ts';
import type { Costs, Objective, ObjectiveSettings } from '../estimator.ts';
import type { PassFailure } from '../passes/failures.ts';
import { type ResponseSums, sumPass, type Sums } from '../passes/sums.ts';
import { WeightedMerit } from '../passes/weighted-merit.ts';
import { buildProblem } from '../problem/build-problem.ts';
import { limitsOf, type Problem, withTuning } from '../problem/problem.ts';
import { addPriorRows, priorSquares } from '../problem/unknowns.ts';
import { type Columns, eliminate, type Elimination } from './own-unknowns.ts';

/** The fit of one window's own unknowns, at one point of the shared ones. */
export interface OwnFit extends Pick<Elimination, 'gains' | 'variances'> {
  readonly values: Float64Array;
}

export const ownFitsOf = ({ detail }: Point<Costs>): readonly OwnFit[] | undefined => known.get(detail);
const known = new WeakMap<Costs, readonly OwnFit[]>();

const [MOST_OWN_STEPS, MOST_HALVINGS, MOST_REWEIGHINGS] = [6, 4, 3];
/** After a step that lowers a window's merit by less than this share, its sensitivities are taken as unchanged. */
const SMALL_FALL = 0.1;
/** The ratio by which automatic weights may differ from those that the windows were fitted with. */
const STALE_WEIGHT = 1.5;

/** The same problem with a column of sensitivities for the own unknowns too. */
export function widened(problem: Problem): Columns & { wide: Problem; parameters: ParameterStatus[] } {
  const free = problem.setup.status.parameters.filter(({ active }) => active);
  return {
    wide: withTuning(buildProblem(problem.setup, { hidesOwn: false }), problem.tuning),
    shared: indicesWhere(free, ({ each }) => !each),
    own: indicesWhere(free, ({ each }) => each !== null),
    parameters: free.filter(({ each }) => each),
  };
}

/** For each response, what its weight is multiplied by in each window. */
export type Trust = readonly (readonly number[])[];

const scaled = (sums: ResponseSums, factor: number): ResponseSums =>
  factor === 1
    ? sums
    : {
        ...sums,
        squares: factor * sums.squares,
        loss: factor * sums.loss,
        rows: { ...sums.rows, values: sums.rows.values.map((value) => factor * value) },
        extraDescent: sums.extraDescent.map((value) => factor * value),
      };

export class ManyWindows implements Objective {
  readonly limits: readonly Limits[];
  readonly threshold: number;
  private readonly problem: Problem;
  private readonly settings: ObjectiveSettings;
  private readonly merit: WeightedMerit;
  private readonly parts: ReturnType<typeof widened>;
  private readonly trust: Trust | undefined;
  private weights: readonly number[];
  /** The best point so far, from which the own unknowns start. */
  private best: Point<Costs> | undefined;

  constructor(problem: Problem, settings: ObjectiveSettings, merit: WeightedMerit, trust?: Trust) {
    this.trust = trust;
    this.problem = problem;
    this.settings = settings;
    this.merit = merit;
    this.parts = widened(problem);
    this.weights = problem.responses.map(({ weight }) => weight);
    this.limits = limitsOf(problem);
    this.threshold = problem.options.bound;
  }

  warnings(): string[] {
    return this.merit.warnings();
  }

  trialAt(values: Float64Array): Point<Costs> | PassFailure {
    return this.pointAt(values);
  }

  pointAt(values: Float64Array): Point<Costs> | PassFailure {
    for (let round = 1; ; round++) {
      const point = this.withPresentWeights(values);
      const isBest = !isFailure(point) && !(this.best && this.best.merit < point.merit);
      const used = this.weights;
      if (isBest) [this.best, this.weights] = [point, point.detail.weights];
      const isStale = this.weights.some((weight, i) => Math.abs(Math.log(weight / used[i])) > Math.log(STALE_WEIGHT));
      if (isStale && round < MOST_REWEIGHINGS) continue;
      this.settings.onEvaluation?.(point, values);
      return point;
    }
  }

  private withPresentWeights(values: Float64Array): Point<Costs> | PassFailure {
    const { problem } = this;
    const total = emptySummary(values.length + 1);
    const sums = problem.responses.map(() => ({
      count: 0,
      squares: 0,
      loss: 0,
      rows: emptySummary(0),
      extraDescent: new Float64Array(),
    }));
    const fits: OwnFit[] = [];
    let priors = priorSquares(problem.unknowns, values);
    for (const window of problem.windows.keys()) {
      const found = this.fitWindow(window, values);
      if (isFailure(found)) return found;
      const { gains, variances } = found.elimination;
      found.elimination.addTo(total);
      sums.forEach((own, i) =>
        (['count', 'squares', 'loss'] as const).forEach((key) => (own[key] += found.sums[i][key])),
      );
      priors += this.ownPriorSquares(found.own);
      fits.push({ values: found.own, gains, variances });
    }
    addPriorRows('products', total, problem.unknowns, values);
    const { trial } = this.merit.weigh(values, sums, priors);
    if (!total.values.every(Number.isFinite) || !Number.isFinite(trial.merit))
      return {
        sample: problem.windows[0].first,
        state: [],
        message: 'The cost or its slope is too large to be a number.',
      };
    known.set(trial.detail, fits);
    return { ...trial, system: linearSystem('products', total, new Float64Array(values.length)) };
  }

  private fitWindow(window: number, shared: Float64Array) {
    const { parameters } = this.parts;
    const limited = (own: Float64Array) => own.map((value, k) => withinLimits(parameters[k], value));
    let own = limited(this.startOf(window, shared));
    for (let steps = 1; ; steps++) {
      const linearized = this.sumsOf(window, shared, own, true);
      if (isFailure(linearized)) return linearized;
      const [from, merit, elimination] = [own, this.meritOf(linearized, own), this.eliminated(linearized, own)];
      let sums = linearized;
      for (let halvings = 0; halvings < MOST_HALVINGS && own === from; halvings++) {
        const tried = limited(from.map((value, k) => value + elimination.step[k] / 2 ** halvings));
        const there = this.sumsOf(window, shared, tried, false);
        if (!isFailure(there) && this.meritOf(there, tried) <= merit) [own, sums] = [tried, there];
      }
      if (own === from || elimination.fall <= SMALL_FALL * merit || steps === MOST_OWN_STEPS)
        return { own, sums, elimination };
    }
  }

  private startOf(window: number, shared: Float64Array): Float64Array {
    const { best, parts } = this;
    const earlier = best && ownFitsOf(best)?.[window];
    if (!best || !earlier)
      return Float64Array.from(parts.own, (column) => parts.wide.windows[window].variables[column]);
    const start = earlier.values.slice();
    earlier.gains.forEach((gain, i) => addScaled(start, best.values[i] - shared[i], gain));
    return start;
  }

  private sumsOf(
    index: number,
    shared: Float64Array,
    own: Float64Array,
    withSensitivities: boolean,
  ): Sums | PassFailure {
    const { parts, trust } = this;
    const { wide: problem } = parts;
    const values = new Float64Array(shared.length + own.length);
    parts.shared.forEach((column, i) => (values[column] = shared[i]));
    parts.own.forEach((column, k) => (values[column] = own[k]));
    const progress = () => this.settings.progress(index / problem.windows.length);
    const sums = sumPass({ problem, values, withSensitivities, form: 'products', progress }, [
      { ...problem.windows[index], unknowns: [...values.keys()] },
    ]);
    return trust && !isFailure(sums) ? sums.map((own, i) => scaled(own, trust[i][index])) : sums;
  }

  private eliminated(sums: Sums, own: Float64Array): Elimination {
    const { parts } = this;
    const products = emptySummary(sums[0].rows.stride);
    const [columns, last] = [[...Array(products.stride).keys()], products.stride - 1];
    sums.forEach(({ rows, extraDescent }, i) => {
      addSummary('products', products, rows, columns, this.weights[i]);
      extraDescent.forEach(
        (part, column) => (products.values[column * products.stride + last] += this.weights[i] * part),
      );
    });
    parts.parameters.forEach(({ prior, predicted }, k) => {
      if (prior !== null) addRow('products', products, [1 / prior, (predicted - own[k]) / prior], [parts.own[k], last]);
    });
    const held = indicesWhere(
      parts.parameters,
      ({ min, max }, k) => own[k] === (products.values[parts.own[k] * products.stride + last] > 0 ? max : min),
    );
    return eliminate(products, parts, held);
  }

  private meritOf(sums: Sums, own: Float64Array): number {
    return sumOf(sums.map(({ loss }, i) => this.weights[i] * loss)) + this.ownPriorSquares(own);
  }

  private ownPriorSquares(own: Float64Array): number {
    return sumOf(
      this.parts.parameters.map(({ prior, predicted }, k) =>
        prior === null ? 0 : ((own[k] - predicted) / prior) ** 2,
      ),
    );
  }
}

/** Their bounds allow for the doubt in the shared unknowns. */
export function withOwnEstimates(status: Status, fits: readonly OwnFit[], uncertainty?: Uncertainty): Status {
  const own = status.parameters.filter(({ active, each }) => active && each);
  function boundOf({ gains, variances }: OwnFit, k: number): number | null {
    if (!uncertainty) return null;
    const gain = Float64Array.from(gains, (column) => column[k]);
    return (
      Math.sqrt(uncertainty.varianceFactor * (variances[k] + dot(gain, multiply(uncertainty.inverse, gain)))) || null
    );
  }
  const parameters = status.parameters.map((parameter) => {
    const k = own.indexOf(parameter);
    return k < 0
      ? parameter
      : withEstimates(
          parameter,
          fits.map((fit) => ({ value: fit.values[k], bound: boundOf(fit, k) })),
        );
  });
  return { ...status, parameters };
}
