/** The data as the kinematic model needs them, and the stretches that say most about the sensors. */
import { indexOfName } from '../../base/names.ts';
import { bridgeGaps } from '../../data/gaps.ts';
import { type Signal, type TimeHistory, withValues } from '../../data/time-history.ts';
import { conversionFactor, parseUnit } from '../../data/units.ts';
import type { Problem, Setup } from '../../estimators/problem/problem.ts';
import { checkValidity } from '../../estimators/validity/validity.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { builtInModel } from '../../model/built-in.ts';
import { measuredSignalsOf, type Model } from '../../model/model.ts';
import type { Declaration } from '../../model/outline.ts';
import { inEachRun, unwrap } from '../../signal/filters.ts';
import { findSpikes, whiteNoiseLevel } from '../../signal/robust.ts';
import { deviationOf, medianOf, partOf, rmsOf, type SampleRange, splitEvenly, usualStep } from '../../signal/series.ts';
import { initialStatus } from '../../status/edit.ts';
import type { Options } from '../../status/options.ts';
import type { Status, Window } from '../../status/status.ts';
import { windowOf } from '../../status/windows.ts';
import { isReconstructed } from '../conventions.ts';

export const ANGLES = ['phi', 'theta', 'psi', 'alpha', 'beta'];
export const GYROS = ['p', 'q', 'r'];
export const ACCELEROMETERS = ['ax', 'ay', 'an'];

const CHUNK_SECONDS = 4;
const [FEWEST_IN_CHUNK, MOST_IN_CHUNK] = [40, 400];
/** A signal that moves less than this many times its noise is only noise. */
const CLEAR_MOTION = 4;

/** From the unit of a signal or parameter of the user's model to that of its namesake in the kinematic model. */
export function factorToKinematic(model: Model, kind: 'signal' | 'parameter', name: string): number | undefined {
  const [from, to] = [model, builtInModel('kinematics')].map(({ outline }) => {
    const declared: readonly Declaration[] = kind === 'signal' ? measuredSignalsOf(outline) : outline.parameters;
    return parseUnit(declared[indexOfName(declared, name)]?.unit ?? '');
  });
  return conversionFactor(from, to);
}

/** The standard signals that the case has, in the kinematic model's units, without spikes and wraps. */
export function kinematicData({ model, data }: Setup): TimeHistory {
  const signals = measuredSignalsOf(builtInModel('kinematics').outline).flatMap(({ name }): [string, Signal][] => {
    const signal = data.signals.get(name);
    const factor = signal && factorToKinematic(model, 'signal', name);
    // An angle that was worked out from the other sensors cannot check them.
    if (!signal || !factor || isReconstructed(signal) || signal.missingCount === signal.values.length) return [];
    const values = signal.values.map((value) => factor * value);
    for (const maneuver of signal.realSamples ? [] : data.maneuvers)
      for (const sample of findSpikes(partOf(values, maneuver))) values[maneuver.first + sample] = NaN;
    const whole = bridgeGaps(data, values).values;
    // So small an angle may be in radians, whatever its label says.
    const period = factor * Math.max(-signal.min, signal.max) < 7 ? 2 * Math.PI : 360;
    const mayWrap = name === 'psi' || (name === 'phi' && period === 360);
    return [
      [
        name,
        withValues(
          signal,
          mayWrap ? inEachRun(data.time, data.maneuvers, whole, (_, part) => unwrap(part, period)) : whole,
        ),
      ],
    ];
  });
  return { ...data, signals: new Map(signals), warnings: [] };
}

export function isMoving({ signals }: TimeHistory, name: string, ranges: readonly SampleRange[]): boolean {
  const values = signals.get(name)?.values;
  return (
    values !== undefined &&
    ranges
      .map((range) => partOf(values, range))
      .some((part) => deviationOf(part) > CLEAR_MOTION * whiteNoiseLevel(part))
  );
}

/**
 * The stretches in which `names` move most, with about `mostSamples` in all, so that the work does not grow with the
 * record. Each signal has an equal say, whatever its unit.
 */
export function liveliestStretches(data: TimeHistory, names: readonly string[], mostSamples: number): SampleRange[] {
  const size = Math.min(
    Math.max(Math.round(CHUNK_SECONDS / usualStep(data.time)) || 0, FEWEST_IN_CHUNK),
    MOST_IN_CHUNK,
  );
  const chunks = data.maneuvers
    .flatMap((maneuver) => {
      const count = Math.max(Math.round((maneuver.last - maneuver.first + 1) / size), 1);
      return splitEvenly(maneuver, count).map((chunk) => ({ ...chunk, maneuver: maneuver.first }));
    })
    .filter(
      (chunk) =>
        chunk.last - chunk.first >= FEWEST_IN_CHUNK / 4 &&
        [...data.signals.values()].every(({ values }) => !partOf(values, chunk).includes(NaN)),
    );
  const shares = names
    .flatMap((name) => data.signals.get(name) ?? [])
    .map(({ values }) => {
      const usual = medianOf(values);
      const squares = chunks.map((chunk) => rmsOf(partOf(values, chunk).map((value) => value - usual)) ** 2);
      const total = sumOf(squares);
      return squares.map((square) => square / total || 0);
    });
  const scores = chunks.map((_, i) => sumOf(shares.map((own) => own[i])));
  const chosen = [...chunks.keys()]
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, Math.ceil(mostSamples / size))
    .sort((a, b) => a - b);
  const stretches: typeof chunks = [];
  for (const chunk of chosen.map((i) => chunks[i])) {
    const previous = stretches.at(-1);
    if (previous?.maneuver === chunk.maneuver && previous.last + 1 === chunk.first) previous.last = chunk.last;
    else stretches.push({ ...chunk });
  }
  return stretches;
}

export interface KinematicChoice {
  readonly estimator: Options['estimator'];
  readonly states: readonly string[];
  readonly responses?: readonly string[];
  readonly stretches: readonly SampleRange[];
  readonly values: ReadonlyMap<string, number>;
  /** The free parameters, each with the deviation of a prior about its value, or null. */
  readonly free: ReadonlyMap<string, number | null>;
  readonly hold?: string;
}

/** A fit of the built-in kinematic model to these data. Null where the data lack what it needs. */
export function kinematicProblem(data: TimeHistory, choice: KinematicChoice): Problem | null {
  const { estimator, states, responses = states, values, free, hold = 'none' } = choice;
  const model = builtInModel('kinematics');
  const blank = initialStatus(model.outline);
  const windows: Window[] = choice.stretches.map((stretch) => windowOf(data, stretch));
  const status: Status = {
    ...blank,
    windows,
    options: { ...blank.options, estimator, hold, weights: 'auto', integMeth: 'runge-kutta', bound: 0.002 },
    flags: blank.flags.map(({ name }) => ({
      name,
      active: name === 'has_ax' ? data.signals.has('ax') : states.length === 0,
    })),
    states: blank.states.map((state) => ({ ...state, active: states.includes(state.name) })),
    responses: blank.responses.map((response) => ({ ...response, active: responses.includes(response.name) })),
    parameters: blank.parameters.map((parameter) => {
      const value = values.get(parameter.name) ?? parameter.value;
      return {
        ...parameter,
        value,
        predicted: value,
        active: free.has(parameter.name),
        prior: free.get(parameter.name) ?? null,
      };
    }),
  };
  const { problem, blockers } = checkValidity({ model, status, data });
  return blockers.length === 0 ? problem : null;
}

const NEEDS: Readonly<Record<string, readonly string[]>> = {
  phi: ['p'],
  theta: ['q'],
  psi: ['q', 'r', 'phi', 'theta'],
  v: ['ax', 'an', 'theta', 'alpha'],
  alpha: ['q', 'an', 'theta', 'v'],
  beta: ['p', 'r', 'ay', 'phi', 'v'],
};

/** The states whose equations the data can serve. */
export const checkableStates = ({ signals }: TimeHistory): string[] =>
  Object.keys(NEEDS).filter((state) => [state, ...NEEDS[state]].every((name) => signals.has(name)));
