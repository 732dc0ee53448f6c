/** Steady motion, as a model's `trim` statements declare it: pairs of an unknown and a rate, solved together. */
import { UserError } from '../../base/errors.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { type Point, PointEquations, type Quantity } from '../../dynamics/point-equations.ts';
import { findRoot } from '../../least-squares/root.ts';
import { type Limits, withinLimits } from '../../least-squares/surface.ts';
import { constantValueOf } from '../../model/constant-expression.ts';
import type { Expression } from '../../model/expression.ts';
import type { Model } from '../../model/model.ts';
import type { Declaration, ModelOutline } from '../../model/outline.ts';
import type { TrimPair } from '../../model/trim.ts';
import { quantity } from '../../status/quantities.ts';
import type { Status } from '../../status/status.ts';

export interface Trim {
  /** With the flags and the states that the trim needed, and any constants that it was given. */
  readonly status: Status;
  /** By key: all that was given or solved for. Any other state or input is zero. */
  readonly point: Point;
  /** What was left unbalanced, and where it lies outside the region that the data covered. */
  readonly warnings: readonly string[];
}

/** A rate below this, in its state's unit a second, is steady. */
const STEADY = 1e-6;

export function declarationOf(outline: ModelOutline, name: string): Declaration | undefined {
  const { states, controls, extras, lets = [], constants, parameters } = outline;
  return [...states, ...controls, ...extras, ...lets, ...constants, ...parameters].find(
    (each) => keyOf(each.name) === keyOf(name),
  );
}

/** Trims of one model and status. A curve of many costs little more than one. */
export class Trimmer {
  readonly status: Status;
  readonly equations: PointEquations;
  private readonly model: Model;
  private readonly pairs: readonly TrimPair[];
  private readonly open: readonly string[];

  /** With `chosen`, the status is taken as it is, and only those pairs are solved. */
  constructor(model: Model, status: Status, chosen?: readonly TrimPair[]) {
    const pairs = chosen ?? model.outline.physics.trim.pairs;
    if (!chosen && pairs.length === 0)
      throw new UserError('The model declares no trim; "help trim" says how to write one.');
    this.model = model;
    this.open = pairs.map(({ unknown }) => unknown).filter((name) => indexOfName(status.parameters, name) >= 0);
    this.status = chosen ? status : statusForTrim(model, status);
    this.equations = new PointEquations(model, this.status, this.open);
    this.pairs = effectivePairs(pairs, this.equations);
  }

  get unknowns(): string[] {
    return this.pairs.map(({ unknown }) => unknown);
  }

  /** `given` has, by key, what is held, and may have start values for the unknowns. */
  solve(given: Point): Trim {
    const { model, status, equations, pairs } = this;
    const { outline } = model;
    const point = new Map(given);
    for (const { name, value } of outline.physics.trim.given) {
      if (!point.has(keyOf(name)) && !value) throw new UserError(`trim needs ${name}: give it as ${name}=VALUE.`);
      point.set(keyOf(name), point.get(keyOf(name)) ?? this.valueOf(value) ?? 0);
    }
    const goals = pairs.map(({ target }) => (target.kind === 'let' && point.get(keyOf(target.name))) || 0);
    const limits = pairs.map(({ from, to }) => ({ min: this.valueOf(from), max: this.valueOf(to) }));
    for (const name of this.open)
      if (!point.has(keyOf(name)))
        point.set(keyOf(name), status.parameters[indexOfName(status.parameters, name)].value);
    pairs.forEach(({ unknown }, i) =>
      point.set(keyOf(unknown), withinLimits(limits[i], point.get(keyOf(unknown)) ?? 0)),
    );
    const [unmet] = equations.unmetRequirements(point);
    if (unmet) throw new UserError(unmet);

    const solveFor = (some: readonly number[], within: readonly Limits[]): boolean => {
      const [keys, targets] = [
        some.map((i) => keyOf(pairs[i].unknown)),
        equations.functionOf(some.map((i) => pairs[i].target)),
      ];
      const residuals = (values: readonly number[]) => {
        keys.forEach((key, k) => point.set(key, values[k]));
        return targets(point).map((value, k) => value - goals[some[k]]);
      };
      const { values, isFound } = findRoot(
        residuals,
        keys.map((key) => point.get(key) ?? 0),
        some.map((i) => within[i]),
      );
      residuals(values);
      return isFound;
    };
    // Pairs that hold a `let` are solved first, each alone. They are mostly definitions, as of a dynamic pressure,
    // without which the others have no slope.
    pairs.forEach(({ target }, i) => target.kind === 'let' && solveFor([i], limits));
    const start = new Map(point);
    if (solveFor([...pairs.keys()], limits))
      return {
        status,
        point,
        warnings: [...this.unbalancedAt(point), ...leavesRegion(outline, this.coveredAt(point))],
      };

    for (const [key, value] of start) point.set(key, value);
    const existsBeyond = solveFor(
      [...pairs.keys()],
      limits.map(() => ({ min: null, max: null })),
    );
    const reason = `There is no trim here: ${this.reasonFor(existsBeyond ? point : null, start, limits)}.`;
    const held = outline.physics.covered.map(({ name }) => given.get(keyOf(name)) ?? NaN);
    throw new UserError([reason, ...leavesRegion(outline, [held])].join(' '));
  }

  private valueOf(expression: Expression | null): number | null {
    return expression && constantValueOf(expression, this.status.constants);
  }

  private reasonFor(beyond: Point | null, start: Point, limits: readonly Limits[]): string {
    const { pairs, model } = this;
    const passed = pairs.flatMap(({ unknown }, i) => {
      const value = beyond?.get(keyOf(unknown)) ?? NaN;
      const [limit, unit] = [withinLimits(limits[i], value), declarationOf(model.outline, unknown)?.unit ?? ''];
      return Math.abs(limit - value) > 0
        ? `${unknown} would have to be ${quantity(value, unit, 3)}, past its limit of ${formatNumber(limit, 3)}`
        : [];
    });
    if (passed.length > 0) return listed(passed);
    const residuals = this.equations.functionOf(pairs.map(({ target }) => target))(start);
    const broken = pairs.filter((_, i) => !Number.isFinite(residuals[i]));
    if (broken.length > 0) return `${listed(broken.map(({ target }) => nameOf(target)))} cannot be computed`;
    const { unknown, target } = this.firstWithoutRoot(start, limits);
    return `no ${unknown} balances ${nameOf(target)}`;
  }

  /** The first pair that cannot be solved even alone; failing that, the first for a rate. */
  private firstWithoutRoot(start: Point, limits: readonly Limits[]): TrimPair {
    const rates = this.pairs.filter(({ target }) => target.kind === 'der');
    const lone = rates.find((pair) => {
      const [key, rate] = [keyOf(pair.unknown), this.equations.functionOf([pair.target])];
      const residuals = ([value]: readonly number[]) => rate(new Map(start).set(key, value));
      return !findRoot(residuals, [start.get(key) ?? 0], [limits[this.pairs.indexOf(pair)]]).isFound;
    });
    return lone ?? rates.at(0) ?? this.pairs[0];
  }

  private unbalancedAt(point: Point): string[] {
    const { outline } = this.model;
    const idle = outline.physics.trim.pairs.filter((pair) => pair.target.kind === 'der' && !this.pairs.includes(pair));
    const rates = this.equations.functionOf(idle.map(({ target }) => target))(point);
    return idle.flatMap(({ unknown, target }, i) =>
      Math.abs(rates[i]) > STEADY
        ? `${unknown} has no effect in this model, so ${nameOf(target)} is left at ${formatNumber(rates[i], 3)}.`
        : [],
    );
  }

  private coveredAt(point: Point): number[][] {
    const names = this.model.outline.physics.covered.map(({ name }): Quantity => ({ kind: 'let', name }));
    return [this.equations.functionOf(names)(point)];
  }
}

const nameOf = ({ kind, name }: TrimPair['target']): string => (kind === 'der' ? `der(${name})` : name);

/**
 * Turns on the trim's flags and every state that it names, so that no measured signal enters. A change is skipped if
 * the model would then lack a constant.
 */
function statusForTrim(model: Model, given: Status): Status {
  const { flags, pairs, given: held } = model.outline.physics.trim;
  const names = [...held.map(({ name }) => name), ...pairs.map(({ unknown }) => unknown)];
  const countUnmet = (status: Status) => new PointEquations(model, status).unmetRequirements(new Map()).length;
  const changes = [
    ...given.states.flatMap((state, i) =>
      !state.active && names.includes(state.name)
        ? (status: Status) => ({ ...status, states: status.states.with(i, { ...state, active: true }) })
        : [],
    ),
    ...flags.map((flag) => (status: Status) => ({
      ...status,
      flags: status.flags.with(indexOfName(status.flags, flag.name), flag),
    })),
  ];
  return changes.reduce(
    (status, change) => (countUnmet(change(status)) > countUnmet(status) ? status : change(status)),
    given,
  );
}

/** Without those whose unknown moves no target, or whose target no unknown moves. */
function effectivePairs(pairs: readonly TrimPair[], equations: PointEquations): readonly TrimPair[] {
  const [reads, unknowns] = [
    pairs.map(({ target }) => equations.keysOf(target)),
    pairs.map(({ unknown }) => keyOf(unknown)),
  ];
  const kept = pairs.filter(
    (_, i) => reads.flat().includes(unknowns[i]) && reads[i].some((key) => unknowns.includes(key)),
  );
  return kept.length === pairs.length ? pairs : effectivePairs(kept, equations);
}

export const OUTSIDE = 'This is outside the region that the data covered';

/** A value that lies outside the region by less than this share of its width is not worth a warning. */
const MARGIN = 0.02;

/** Each of `points` has a value for each of the model's `covered`. NaN is not judged. */
export function leavesRegion(outline: ModelOutline, points: readonly (readonly number[])[]): string[] {
  const outside = outline.physics.covered.flatMap(({ name, from, to }, i) => {
    const excessOf = (value: number) => Math.max(from - value, value - to);
    const farthest = points.reduce((worst, point) => (excessOf(point[i]) > excessOf(worst) ? point[i] : worst), from);
    if (excessOf(farthest) <= MARGIN * (to - from)) return [];
    const unit = declarationOf(outline, name)?.unit ?? '';
    return `${name} is ${quantity(farthest, unit, 4)} (flown: ${formatNumber(from, 4)} to ${formatNumber(to, 4)})`;
  });
  return outside.length > 0 ? [`${OUTSIDE}: ${listed(outside)}.`] : [];
}
