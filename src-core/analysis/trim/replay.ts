/** Flies a record's controls with every parameter frozen, and no feedback, from a trim at the record's steady beginning. */
import { isBadInput } from '../../base/errors.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import { listed } from '../../base/wording.ts';
import type { Signal, TimeHistory } from '../../data/time-history.ts';
import { measuredKey, type Point, PointEquations, type Quantity } from '../../dynamics/point-equations.ts';
import type { Simulation } from '../../estimators/passes/simulate.ts';
import { openLoopProblem } from '../../estimators/problem/open-loop.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { simulate } from '../../estimators/table.ts';
import { tuned } from '../../estimators/tuning/tuning.ts';
import { checkValidity, refusal } from '../../estimators/validity/validity.ts';
import { namesIn, readsSample } from '../../model/expression.ts';
import { definitionsOf } from '../../model/model.ts';
import type { NamedValue } from '../../protocol/airplane.ts';
import { whiteNoiseLevel } from '../../signal/robust.ts';
import { partOf, type SampleRange, statisticsOf, travelOf } from '../../signal/series.ts';
import type { Status } from '../../status/status.ts';
import { meanOver, windowOf } from '../../status/windows.ts';
import { declarationOf, leavesRegion, Trimmer } from './trim.ts';

export interface Replay {
  readonly simulation: Simulation;
  /** What the trim needed beyond what the record shows: of inputs all along, and of states at the start. */
  readonly offsets: readonly NamedValue[];
  readonly warnings: readonly string[];
}

/** In seconds: the most of a record's beginning that is averaged to find its trim. */
const LONGEST_BEGINNING = 2;
/** An input has moved when it is this share of its travel from where it began, and this many times its noise. */
const [MOVED_SHARE, MOVED_NOISES] = [0.05, 6];
/** An input is watched only if it travels this share as far as the liveliest input of its unit. */
const LIVELY_SHARE = 0.3;
const POINTS_IN_REGION = 200;

/** The steady beginning of a record, which lasts until an input first moves. */
function beginningOf({ model: { outline }, data }: Setup, range: SampleRange): SampleRange {
  const inputs = outline.controls.flatMap(({ name, unit }) => {
    const values = data.signals.get(keyOf(name))?.values;
    return values ? { unit, values: partOf(values, range), travel: travelOf(partOf(values, range)) } : [];
  });
  const ends = inputs
    .filter(({ unit, travel }) => inputs.every((other) => other.unit !== unit || travel >= LIVELY_SHARE * other.travel))
    .map(({ values, travel }) => {
      const least = Math.max(MOVED_SHARE * travel, MOVED_NOISES * whiteNoiseLevel(values) || 0);
      return values.findIndex((value) => Math.abs(value - values[0]) > least);
    });
  const longest = partOf(data.time, range).findLastIndex((time) => time <= data.time[range.first] + LONGEST_BEGINNING);
  return {
    first: range.first,
    last: range.first + Math.min(longest, ...ends.filter((end) => end > 0).map((end) => end - 1)),
  };
}

/**
 * The status with every parameter fixed. Initial conditions that belonged to the fitted windows are reset: an offset
 * from the first sample to zero, and a value for each window to its prediction.
 */
function frozenStatus({ model, status, data }: Setup, range: SampleRange): Status {
  const offsets = definitionsOf(model).flatMap(({ kind, expression }) =>
    kind === 'init' && readsSample(expression) ? namesIn(expression) : [],
  );
  return {
    ...status,
    windows: [windowOf(data, range)],
    options: { ...status.options, estimator: 'output-error', loss: 'squares' },
    parameters: status.parameters.map((parameter, i) => {
      const { name, value, predicted, each } = parameter;
      const start = offsets.includes(keyOf(name)) ? 0 : each ? predicted : value;
      return {
        ...parameter,
        active: false,
        each: null,
        value: model.outline.parameters[i].role === 'initial' ? start : value,
      };
    }),
  };
}

export function replay(given: Setup, range: SampleRange, progress: Progress): Replay {
  const { model } = given;
  const frozen = { ...given, status: frozenStatus(given, range) };
  const { fatal } = checkValidity(frozen);
  if (fatal.length > 0) throw refusal(fatal);
  const start =
    'equations' in model && model.outline.physics.trim.pairs.length > 0 ? trimmedStart(frozen, range) : null;
  const offsets = start?.offsets ?? [];
  const parameters = frozen.status.parameters.map((parameter) => ({
    ...parameter,
    value: parameter.value + (offsets[indexOfName(offsets, parameter.name)]?.value ?? 0),
  }));
  const data = shifted(
    given.data,
    offsets.filter(({ name }) => indexOfName(model.outline.controls, name) >= 0),
  );
  const posed = openLoopProblem({ model, data, status: { ...frozen.status, parameters } });
  const startState = start ? posed.states.map(({ name }) => start.point.get(keyOf(name)) ?? 0) : undefined;
  const problem = { ...posed, windows: posed.windows.map((window) => ({ ...window, startState })) };
  const simulation = simulate(tuned(problem, progress), 'all', progress);
  const held = [...data.signals.keys()].filter((key) => !given.data.signals.has(key));
  const absent = [
    ...(held.length > 0 ? [`The record has no ${listed(held, 'or')}, so the trim's value is held.`] : []),
    ...checkValidity({ ...frozen, data }).warnings.filter((doubt) => doubt.includes('taken as zero')),
  ];
  return {
    simulation,
    offsets,
    warnings: [...absent, ...(start?.warnings ?? []), ...beyondRegion({ ...frozen, data }, range, simulation)],
  };
}

function trimmedStart(setup: Setup, range: SampleRange): Omit<Replay, 'simulation'> & { point: Point } {
  const { model, status, data } = setup;
  const { outline } = model;
  const beginning = beginningOf(setup, range);
  const means = [...data.signals].map(([key, { values }]) => [key, meanOver(values, [beginning]) || 0] as const);
  const point = new Map(
    [...means, ...means.map(([key, mean]) => [measuredKey(key), mean] as const)].filter(
      ([key]) => !outline.controls.some(({ name }) => measuredKey(name) === key),
    ),
  );
  const [equations, states] = [new PointEquations(model, status), status.states.filter(({ active }) => active)];
  const set = (kind: Quantity['kind'], items: readonly { name: string }[]) =>
    equations
      .functionOf(items.map(({ name }) => ({ kind, name })))(point)
      .forEach((value, i) => point.set(keyOf(items[i].name), value));
  set('init', states);
  const { given, pairs } = outline.physics.trim;
  set(
    'let',
    given.filter(({ name }) => !point.has(keyOf(name)) || indexOfName(outline.lets ?? [], name) >= 0),
  );
  for (const { name, value } of status.parameters)
    if (pairs.some(({ unknown }) => unknown === name)) point.set(keyOf(name), value);

  // What the model does not integrate, and what the record was not flown to hold, stay as they were recorded.
  const chosen = pairs.filter(
    ({ unknown, target }) =>
      indexOfName(target.kind === 'der' ? states : given, target.name) >= 0 &&
      indexOfName([...states, ...status.parameters, ...outline.controls], unknown) >= 0,
  );
  try {
    const trimmer = new Trimmer(
      model,
      status,
      chosen.map((pair) => ({ ...pair, from: null, to: null })),
    );
    const trimmed = trimmer.solve(point).point;
    const offsets = trimmer.unknowns.map((name) => ({
      name,
      unit: declarationOf(outline, name)?.unit ?? '',
      value: (trimmed.get(keyOf(name)) ?? 0) - (point.get(keyOf(name)) ?? 0),
    }));
    return { point: trimmed, offsets, warnings: [] };
  } catch (error) {
    if (!isBadInput(error)) throw error;
    return { point, offsets: [], warnings: [`It starts out of trim. ${error.message}`] };
  }
}

/** A signal to stand in for one that a record lacks. */
export const madeSignal = (values: Float64Array): Signal => ({
  ...statisticsOf(values),
  source: '',
  expression: '',
  hasKnownUnit: true,
});

function shifted(data: TimeHistory, offsets: readonly NamedValue[]): TimeHistory {
  const signals = new Map(data.signals);
  for (const { name, value } of offsets) {
    const signal = signals.get(keyOf(name)) ?? madeSignal(new Float64Array(data.time.length));
    signals.set(keyOf(name), { ...signal, values: signal.values.map((each) => each + value) });
  }
  return { ...data, signals };
}

function beyondRegion({ model, status, data }: Setup, { first, last }: SampleRange, { states }: Simulation): string[] {
  const { covered } = model.outline.physics;
  if (covered.length === 0) return [];
  const valuesAt = new PointEquations(model, status).functionOf(covered.map(({ name }) => ({ kind: 'let', name })));
  const columns = [...[...data.signals].map(([name, { values }]) => ({ name, values })), ...states];
  const points = Array.from({ length: POINTS_IN_REGION + 1 }, (_, i) => {
    const sample = first + Math.round((i * (last - first)) / POINTS_IN_REGION);
    return valuesAt(new Map(columns.map(({ name, values }) => [keyOf(name), values[sample]])));
  });
  return leavesRegion(model.outline, points);
}
