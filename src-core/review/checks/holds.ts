/** Inputs that are held between samples, and inputs that are fed back from a state with no delay. */
import { indexOfName, keyOf } from '../../base/names.ts';
import { listed } from '../../base/wording.ts';
import { type Signal, withEachSignal, withValues } from '../../data/time-history.ts';
import { columnOf, isSlow } from '../../estimators/problem/columns.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { inEachRun, smoothedDerivative } from '../../signal/filters.ts';
import { thirdDifferences } from '../../signal/robust.ts';
import { lineThrough, partOf, runsOf } from '../../signal/series.ts';
import { heldInputs } from '../../status/hold.ts';
import { type Check, type Suggestion, usedSignals } from '../check.ts';

/**
 * Two unrelated signals' third differences agree in sign in half of the samples. Feedback is assumed where the share
 * differs from a half by more than the first of these, and by more than the second in standard errors.
 */
const [LEAST_AGREEMENT, LEAST_ERRORS] = [0.15, 7];

const heldIn = ({ options, setup }: Problem): string[] => heldInputs(options.hold, setup.model.outline);

export const movingControls = (problem: Problem) =>
  usedSignals(problem).filter(
    ({ name, min, max }) => max > min && indexOfName(problem.setup.model.outline.controls, name) >= 0,
  );

export const holdCommand = (problem: Problem, more: readonly string[]): string =>
  `set hold ${[...new Set([...heldIn(problem), ...more])].join(',')}`;

/** No state can follow an input within a sample, so an input that shares a state's roughness is following that state. */
export function fedBackControls(problem: Problem): string[] {
  const roughness = (values: Float64Array) => thirdDifferences(partOf(values, problem.windows[0]));
  const states = problem.states
    .flatMap(({ name }) => problem.setup.data.signals.get(keyOf(name)) ?? [])
    .map(({ values }) => roughness(values));
  return movingControls(problem)
    .filter(({ values }) => {
      const own = roughness(values);
      return states.some((other) => {
        const signs = own.map((value, i) => Math.sign(value * other[i]) || 0).filter(Boolean);
        const agreement = Math.abs(sumOf(signs) / signs.length / 2);
        return agreement > Math.max(LEAST_AGREEMENT, LEAST_ERRORS / (2 * Math.sqrt(signs.length)));
      });
    })
    .map(({ name }) => name);
}

export const checkHolds: Check = ({ problem }) => {
  if (problem.states.length === 0) return [];
  const [held, fedBack] = [heldIn(problem), fedBackControls(problem)];
  const controls = movingControls(problem).map(({ name }) => name);
  const loose = controls.filter((name) => !held.includes(name));
  const inLoop = problem.traits.filters ? fedBack.filter((name) => loose.includes(name)) : [];
  if (inLoop.length > 0) {
    const message = `${listed(inLoop)} is fed back in a closed loop with no delay, so interpolating it between samples mixes the next sample's noise into the input.`;
    return [
      { kind: 'closed-loop', about: 'hold', standing: 'known', message, commands: [holdCommand(problem, inLoop)] },
    ];
  }
  const holds = [...loose.map((name) => [name]), ...(loose.length > 1 ? [loose] : [])].map((names): Suggestion => ({
    kind: 'hold',
    about: 'hold',
    commands: [holdCommand(problem, names)],
    message: `${listed(names)} ${names.length > 1 ? 'are' : 'is'} held between samples, and so acts half a sample later than a straight line would.`,
  }));
  const releases = controls
    .filter((name) => held.includes(name) && !fedBack.includes(name))
    .map((name) => ({
      kind: 'hold',
      about: 'hold',
      message: `${name} is not held between samples.`,
      commands: [`set hold ${held.filter((other) => other !== name).join(',') || 'none'}`],
    }));
  return [...holds, ...releases, ...sharpestReading(problem, loose)];
};

/**
 * An input with few samples is read as a smooth curve, but may just as well have jumped half-way between them. This
 * proposes the second reading. Neither is the truth, so the merit cannot choose, and the intervals must hold both.
 */
function sharpestReading({ setup: { data } }: Problem, controls: readonly string[]): Suggestion[] {
  const slow = controls.filter((name) => isSlow(data.signals.get(keyOf(name))));
  if (slow.length === 0) return [];
  const inStairs = (key: string, signal: Signal): Signal => {
    const values = columnOf(data, key, true).slice();
    const real = columnOf(data, key, false);
    for (const maneuver of data.maneuvers)
      for (const { first, last } of runsOf(maneuver, (sample) => Number.isNaN(real[sample])))
        if (first > maneuver.first && last < maneuver.last)
          values.fill(real[first - 1], first, last + 1).fill(real[last + 1], Math.ceil((first + last) / 2), last + 1);
    return withValues(signal, values);
  };
  const stepped = withEachSignal(data, (signal, key) =>
    slow.map(keyOf).includes(key) ? inStairs(key, signal) : signal,
  );
  return [
    {
      kind: 'hold',
      about: slow.join(),
      standing: 'known',
      commands: null,
      variant: (workspace) => ({ ...workspace, data: stepped }),
      message: `${listed(slow)} may move more sharply than so few samples show.`,
    },
  ];
}

/** A control follows a state if the state's rate explains this share of the control's rate. */
const FOLLOWING_R_SQUARED = 0.4;

/** Whether a control's rate goes with a measured state's, as a damper's command does. */
export function followsMotion({ setup: { data }, windows, states }: Problem, control: string): boolean {
  const [own, ...others] = [{ name: control }, ...states].map(({ name }) => {
    const values = data.signals.get(keyOf(name))?.values;
    return values && inEachRun(data.time, windows, values, smoothedDerivative);
  });
  return others.some((other) => own && other && lineThrough(other, own).rSquared > FOLLOWING_R_SQUARED);
}
