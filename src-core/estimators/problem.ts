/** A status, a model and data, made ready for integration: a kernel, its signals, and the unknowns. */
import { indexOfName, keyOf } from '../base/names.ts';
import { bridgeGaps } from '../data/gaps.ts';
import type { Signal, TimeHistory } from '../data/time-history.ts';
import { kernelFor } from '../dynamics/kernel-cache.ts';
import type { Binding, Configuration, Kernel, KernelData, KernelWindow } from '../dynamics/kernel.ts';
import type { Model } from '../model/model.ts';
import { estimatesOf, withEstimates } from '../status/edit.ts';
import type { Options } from '../status/options.ts';
import type { ParameterStatus, Status } from '../status/status.ts';
import { countSamples, samplesOf } from '../status/windows.ts';

export interface Setup {
  readonly model: Model;
  readonly status: Status;
  readonly data: TimeHistory;
}

/** One value to be estimated. A parameter with `+each` is an unknown for each window, named like `p0[2]`. */
export interface Unknown {
  readonly name: string;
  readonly parameter: ParameterStatus;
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
  /** The measurement's largest magnitude, against which rounding is judged. */
  readonly scale: number;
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
  readonly observer: Configuration['observer'];
}

export const estimateName = ({ name, each }: Pick<ParameterStatus, 'name' | 'each'>, window: number): string =>
  each ? `${name}[${window + 1}]` : name;

export const unknownsOf = (status: Status): Unknown[] =>
  status.parameters
    .filter(({ active }) => active)
    .flatMap((parameter) =>
      estimatesOf(parameter).map((_, i) => ({
        parameter,
        name: estimateName(parameter, i),
      })),
    );

export const limitsOf = ({ unknowns }: Problem): ParameterStatus[] => unknowns.map(({ parameter }) => parameter);

export function buildProblem(setup: Setup, observer: Configuration['observer'] = null): Problem {
  const { model, status, data } = setup;
  const { configuration, variables } = configure(status, observer);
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
  return {
    ...{ setup, kernel, windows, unknowns, observer },
    options: status.options,
    freeSkews: findFreeSkews(setup, free),
    kernelData: {
      time: data.time,
      columns: kernel.signals.map(({ name, role }) => columnOf(data, name, role === 'input')),
      limits,
    },
    sampleCount: countSamples(windows),
    start: Float64Array.from(free.flatMap(estimatesOf), ({ value }) => value),
    states: states.filter((_, i) => status.states[i].active),
    responses: status.responses.flatMap(({ name, active, weight }, i) => {
      const { min, max } = data.signals.get(keyOf(name)) ?? { min: 0, max: 0 };
      return active ? { name, unit: responses[i].unit, weight, scale: Math.max(-min, max) || 0 } : [];
    }),
  };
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

/** The status with the unknowns at these values, and where given, their bounds and last changes. */
export function withUnknowns(
  status: Status,
  values: ArrayLike<number>,
  bounds?: readonly (number | null)[],
  changes?: ArrayLike<number>,
): Status {
  let next = 0;
  const parameters = status.parameters.map((parameter) => {
    const { active, bound, change, each } = parameter;
    if (!active && bound === null && change === 0 && !each) return parameter;
    const first = next;
    // A bound from an earlier fit says nothing about a parameter that this one held fixed.
    const estimates = estimatesOf(parameter).map(({ value }, i) =>
      active ? { value: values[first + i], bound: bounds?.[first + i] ?? null } : { value, bound: null },
    );
    if (active) next += estimates.length;
    return { ...withEstimates(parameter, estimates), change: active ? (changes?.[first] ?? 0) : 0 };
  });
  return { ...status, parameters };
}

/** Free parameters become the first variables, then whatever differs between windows. The rest are built in. */
function configure(status: Status, observer: Configuration['observer']) {
  const variables: ((window: number) => number)[] = [];
  const variable = (valueIn: (window: number) => number): Binding => ({ variable: variables.push(valueIn) - 1 });
  const varying = ({ value, each }: ParameterStatus) => variable((window) => each?.[window].value ?? value);
  const free = status.parameters.map((parameter) => (parameter.active ? varying(parameter) : undefined));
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
    ...{ parameters, constants, freeCount, observer },
    variableCount: variables.length,
    flags: status.flags.map(({ active }) => active),
    activeStates: status.states.map(({ active }) => active),
    activeResponses: status.responses.map(({ active }) => active),
    integration: status.options.integMeth,
  };
  return { configuration, variables };
}

const bridgedSignals = new WeakMap<Signal, ReturnType<typeof bridgeGaps>>();
const zeroColumns = new WeakMap<TimeHistory, Float64Array>();

export function bridged(data: TimeHistory, signal: Signal): ReturnType<typeof bridgeGaps> {
  if (signal.missingCount === 0) return { values: signal.values, gaps: [] };
  const result = bridgedSignals.get(signal) ?? bridgeGaps(data, signal.values);
  bridgedSignals.set(signal, result);
  return result;
}

/** A signal that the data lack is zero. */
export function columnOf(data: TimeHistory, name: string, isBridged: boolean): Float64Array {
  const signal = data.signals.get(keyOf(name));
  if (signal) return isBridged ? bridged(data, signal).values : signal.values;
  const zeros = zeroColumns.get(data) ?? new Float64Array(data.time.length);
  zeroColumns.set(data, zeros);
  return zeros;
}
