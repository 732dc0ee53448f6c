/** A status, a model and data, made ready for integration: a kernel, its signals, and the unknowns. */
import { indexOfName, keyOf } from '../base/names.ts';
import type { Signal, TimeHistory } from '../data/time-history.ts';
import { kernelFor } from '../dynamics/kernel-cache.ts';
import type { Binding, Configuration, Kernel, KernelData, KernelWindow } from '../dynamics/kernel.ts';
import type { StepPlan } from '../integrate/step-plan.ts';
import { LOSSES } from '../least-squares/losses.ts';
import type { Model } from '../model/model.ts';
import { findSpikes } from '../signal/robust.ts';
import { partOf, quantile } from '../signal/series.ts';
import { estimatesOf } from '../status/edit.ts';
import { heldInputs } from '../status/hold.ts';
import type { Options } from '../status/options.ts';
import type { ParameterStatus, Status } from '../status/status.ts';
import { countSamples, samplesOf } from '../status/windows.ts';
import { columnOf, withoutSamples, withSoundStarts } from './columns.ts';
import { type Unknown, unknownsOf } from './unknowns.ts';

export interface Setup {
  readonly model: Model;
  readonly status: Status;
  readonly data: TimeHistory;
}

export interface ProblemWindow extends KernelWindow {
  /** The kernel's variables here, at the status's values. */
  readonly variables: Float64Array;
  /** The unknown behind each free variable. */
  readonly unknowns: readonly number[];
}

interface ProblemResponse {
  readonly name: string;
  readonly unit: string;
  readonly weight: number;
  /** The measurement's magnitude, against which rounding is judged. */
  readonly scale: number;
  /** Wild samples that were taken out beforehand. */
  readonly spikes: readonly number[];
}

/** What depends on the values of the unknowns, and yet must stay fixed while a minimizer moves them. */
export interface Tuning {
  readonly steps: StepPlan;
  /** False where even the finest steps that were tried are not enough. */
  readonly areStepsEnough: boolean;
  /** With a robust loss: its shape, and the standard deviation of each response's noise. */
  readonly loss: { readonly shape: keyof typeof LOSSES; readonly noise: readonly number[] } | null;
}

/** For problems other than the user's own. */
export interface Variant {
  readonly observer?: Configuration['observer'];
  /** Signals that get a column of sensitivities to their first sample, after those of the unknowns. */
  readonly startSignals?: readonly string[];
}

export interface Problem {
  readonly setup: Setup;
  readonly options: Options;
  readonly kernel: Kernel;
  readonly kernelData: KernelData;
  readonly windows: readonly ProblemWindow[];
  readonly sampleCount: number;
  readonly unknowns: readonly Unknown[];
  readonly start: Float64Array;
  /** The active ones. */
  readonly responses: readonly ProblemResponse[];
  readonly states: readonly { readonly name: string; readonly unit: string }[];
  /** Each active response whose `lag` is a free parameter, with that one's place among the kernel's variables. */
  readonly freeSkews: readonly { readonly response: number; readonly column: number }[];
  readonly variant: Variant;
  readonly tuning: Tuning;
}

/** One step to each sample, by the method that the options name. */
export const plainSteps = ({ integMeth }: Options): StepPlan => ({
  method: integMeth === 'auto' ? 'runge-kutta' : integMeth,
  endsAtSwitches: integMeth === 'auto' || integMeth === 'stiff',
  meshes: null,
  splits: 1,
});

export const withTuning = (problem: Problem, changes: Partial<Tuning>): Problem => ({
  ...problem,
  tuning: { ...problem.tuning, ...changes },
});

export const withOptions = ({ setup }: Problem, changes: Partial<Options>): Setup => ({
  ...setup,
  status: { ...setup.status, options: { ...setup.status.options, ...changes } },
});

/** For each state, whether it is both active and measured. */
export const measuredStatesOf = ({ status, data }: Setup): boolean[] =>
  status.states.map(({ name, active }) => active && data.signals.has(keyOf(name)));

/** It is not yet tuned: see `tuning.ts`. */
export function buildProblem(setup: Setup, variant: Variant = {}): Problem {
  const { model, status, data } = setup;
  const { configuration, variables } = configure(setup, variant);
  const kernel = kernelFor(model, configuration);
  const unknowns = unknownsOf(status);
  const free = status.parameters.filter(({ active }) => active);
  const firstUnknowns = free.map((parameter) => unknowns.findIndex((unknown) => unknown.parameter === parameter));
  const windows = status.windows.flatMap((window, i) => {
    const samples = samplesOf(window, data);
    if (!samples) return [];
    return {
      ...samples,
      maneuver: data.maneuvers[window.maneuver - 1],
      variables: Float64Array.from(variables, (valueIn) => valueIn(i)),
      unknowns: free.map(({ each }, k) => firstUnknowns[k] + (each ? i : 0)),
    };
  });
  const { states, responses } = model.outline;
  const limits = status.states.filter(({ active }) => active).map(({ limit }) => limit ?? Infinity);
  const isRobust = status.options.loss === 'robust';
  const freeSkews = findFreeSkews(setup, free);
  // Read between samples, a spike spoils two. That would draw a free skew to the nearest whole sample.
  const spikes = new Map(
    (isRobust ? freeSkews : []).map(({ response }) => {
      const { name } = status.responses.filter(({ active }) => active)[response];
      const column = columnOf(data, name, false);
      return [
        keyOf(name),
        windows.flatMap((window) => findSpikes(partOf(column, window)).map((i) => window.first + i)),
      ];
    }),
  );
  return {
    ...{ setup, kernel, windows, unknowns, variant },
    tuning: { steps: plainSteps(status.options), areStepsEnough: true, loss: null },
    options: status.options,
    freeSkews,
    kernelData: {
      time: data.time,
      columns: kernel.signals.map(({ name, role, atStartOnly }) => {
        const column = columnOf(data, name, role === 'input');
        if (role === 'target') return withoutSamples(column, spikes.get(keyOf(name)) ?? []);
        return isRobust && atStartOnly ? withSoundStarts(data.time, column, windows) : column;
      }),
      limits,
    },
    sampleCount: countSamples(windows),
    start: Float64Array.from(free.flatMap(estimatesOf), ({ value }) => value),
    states: states.filter((_, i) => status.states[i].active),
    responses: status.responses.flatMap(({ name, active, weight }, i) => {
      if (!active) return [];
      const scale = magnitudeOf(data.signals.get(keyOf(name)), isRobust);
      return { name, unit: responses[i].unit, weight, scale, spikes: spikes.get(keyOf(name)) ?? [] };
    }),
  };
}

function magnitudeOf(signal: Signal | undefined, isRobust: boolean): number {
  if (!signal) return 0;
  const { values, min, max } = signal;
  return (isRobust ? quantile(values.length, (i) => Math.abs(values[i]), 0.8) : Math.max(-min, max)) || 0;
}

function findFreeSkews({ model, status }: Setup, free: readonly ParameterStatus[]): Problem['freeSkews'] {
  const responses = status.responses.filter(({ active }) => active);
  const lags = 'equations' in model ? model.equations.definitions.filter(({ kind }) => kind === 'lag') : [];
  return lags.flatMap(({ name, expression }) => {
    if (expression.kind !== 'name') return [];
    const response = indexOfName(responses, name);
    const column = response < 0 ? -1 : indexOfName(free, expression.name);
    return column < 0 ? [] : { response, column };
  });
}

/** Free parameters become the first variables, then whatever differs between windows. The rest are built in. */
function configure({ model, status }: Setup, { observer = null, startSignals = [] }: Variant) {
  const variables: ((window: number) => number)[] = [];
  const variable = (valueIn: (window: number) => number): Binding => ({ variable: variables.push(valueIn) - 1 });
  const varying = ({ value, each }: ParameterStatus) => variable((window) => each?.[window].value ?? value);
  const free = status.parameters.map((parameter) => (parameter.active ? varying(parameter) : undefined));
  const startShifts = startSignals.map((name) => ({ signal: keyOf(name), variable: variables.push(() => 0) - 1 }));
  const freeCount = variables.length;
  const parameters = status.parameters.map(
    (parameter, i) => free[i] ?? (parameter.each ? varying(parameter) : parameter.value),
  );
  const constants = status.constants.map(({ value, byManeuver }) =>
    byManeuver.length === 0
      ? value
      : variable(
          (window) => byManeuver.find(({ maneuver }) => maneuver === status.windows[window].maneuver)?.value ?? value,
        ),
  );
  const configuration: Configuration = {
    ...{ parameters, constants, freeCount, observer, startShifts },
    variableCount: variables.length,
    flags: status.flags.map(({ active }) => active),
    activeStates: status.states.map(({ active }) => active),
    activeResponses: status.responses.map(({ active }) => active),
    fusedMethod: status.options.integMeth === 'euler' ? 'euler' : 'runge-kutta',
    held: heldInputs(status.options.hold, model.outline).map(keyOf),
  };
  return { configuration, variables };
}
