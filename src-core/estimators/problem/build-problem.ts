/** Makes a setup ready for passes. The estimator says what form its equations take. */
import { indexOfName, keyOf } from '../../base/names.ts';
import type { Binding } from '../../dynamics/forms.ts';
import { kernelFor } from '../../dynamics/kernel-cache.ts';
import type { Configuration } from '../../dynamics/kernel.ts';
import { findSpikes } from '../../signal/robust.ts';
import { partOf, quantile, type SampleRange } from '../../signal/series.ts';
import { estimatesOf } from '../../status/edit.ts';
import { heldInputs } from '../../status/hold.ts';
import type { ParameterStatus } from '../../status/status.ts';
import { countSamples, samplesOf } from '../../status/windows.ts';
import { FREE_RUNNING, runsFree, type Traits } from '../traits.ts';
import { columnFor, isMasked } from './kernel-columns.ts';
import {
  type NoiseUnknown,
  plainSteps,
  type Problem,
  type ProblemResponse,
  type Setup,
  type Variant,
} from './problem.ts';
import { skewOf } from './roles.ts';
import { hidesOwnUnknowns, listedParameters, unknownsOf, withPenalties } from './unknowns.ts';

/** Gives a formulation its places among the kernel's variables. */
export interface Variables {
  /** One for each of its `noises`. */
  readonly noises: readonly Binding[];
  /** A variable with this value and no sensitivities. */
  readonly given: (value: number) => { readonly variable: number };
}

export interface Formulation {
  readonly traits: Traits;
  readonly noises: readonly NoiseUnknown[];
  configure(variables: Variables): Pick<Configuration, 'form'> & Partial<Configuration>;
  /** What is matched, where that is not just the active responses. */
  matched?(active: readonly ProblemResponse[]): ProblemResponse[];
}

export const OUTPUT_ERROR: Formulation = {
  traits: FREE_RUNNING,
  noises: [],
  configure: () => ({ form: { kind: 'output-error' } }),
};

/** It is not yet tuned: see `tuning.ts`. */
export function buildProblem(setup: Setup, variant: Variant = {}, formulation = OUTPUT_ERROR): Problem {
  const { model, status, data } = setup;
  const { hidesOwn = hidesOwnUnknowns(status) } = variant;
  const free = listedParameters(status, hidesOwn);
  const { configuration, variables } = configure(setup, free, variant, formulation);
  const kernel = kernelFor(model, configuration);
  const { noises, traits } = formulation;
  const penalties = (!traits.matchesSpectra && model.outline.penalties) || [];
  const unknowns = withPenalties(unknownsOf(status, model.outline.parameters, hidesOwn), status, penalties);
  const firstUnknowns = free.map((parameter) => unknowns.findIndex((unknown) => unknown.parameter === parameter));
  const windows = status.windows.flatMap((window, i) => {
    const samples = samplesOf(window, data);
    if (!samples) return [];
    return {
      ...samples,
      maneuver: data.maneuvers[window.maneuver - 1],
      variables: new Float64Array(variables.map((valueIn) => valueIn(i))),
      unknowns: [
        ...free.map(({ each }, k) => firstUnknowns[k] + (each ? i : 0)),
        ...noises.map((_, k) => unknowns.length + k),
      ],
    };
  });
  const active = activeResponses(setup, windows, traits);
  const responses = formulation.matched?.(active) ?? active;
  return {
    setup,
    configuration,
    kernel,
    windows,
    unknowns,
    hidesOwn,
    noises,
    responses,
    tuning: { steps: plainSteps(status.options), areStepsEnough: true, loss: null },
    options: status.options,
    traits,
    freeSkews: traits.filters
      ? []
      : responses.flatMap(({ name }, response) => {
          const skew = skewOf(setup, name);
          const column = skew ? free.indexOf(skew) : -1;
          return column < 0 ? [] : { response, column };
        }),
    kernelData: {
      time: data.time,
      columns: kernel.signals.map((use) =>
        columnFor(use, setup, windows, active[indexOfName(active, use.name)]?.spikes ?? [], traits),
      ),
      limits: status.states.filter(({ active }) => active).map(({ limit }) => limit ?? Infinity),
    },
    sampleCount: countSamples(windows),
    start: new Float64Array([
      ...free.flatMap(estimatesOf).map(({ value }) => value),
      ...noises.map(({ start }) => start),
    ]),
    states: traits.matchesRates ? [] : model.outline.states.filter((_, i) => status.states[i].active),
  };
}

function activeResponses(setup: Setup, windows: readonly SampleRange[], traits: Traits): ProblemResponse[] {
  const { model, status, data } = setup;
  const isRobust = status.options.loss === 'robust';
  return status.responses.flatMap(({ name, active, weight }, i) => {
    if (!active) return [];
    const { values = new Float64Array(), min = 0, max = 0 } = data.signals.get(keyOf(name)) ?? {};
    const scale =
      (isRobust ? quantile(values.length, (sample) => Math.abs(values[sample]), 0.8) : Math.max(-min, max)) || 0;
    // Spikes are removed beforehand where a robust loss is not enough. No loss keeps a spike out of a filter's state.
    // And a response with a free skew is read between samples, where a spike spoils two values and draws the skew to a
    // whole sample.
    const isDespiked = isRobust && (!runsFree(traits) || skewOf(setup, name)?.active);
    const spikes = isDespiked
      ? windows.flatMap((window) => findSpikes(partOf(values, window)).map((k) => window.first + k))
      : [];
    return { name, unit: model.outline.responses[i].unit, weight, scale, spikes };
  });
}

/** Free parameters become the first variables, then the noises, then whatever differs between windows. The rest are built in. */
function configure(
  setup: Setup,
  listed: readonly ParameterStatus[],
  { observer = null, startSignals = [] }: Variant,
  formulation: Formulation,
) {
  const { model, status } = setup;
  const variables: ((window: number) => number)[] = [];
  const variable = (valueIn: (window: number) => number) => ({ variable: variables.push(valueIn) - 1 });
  const given = (value: number) => variable(() => value);
  const varying = ({ value, each }: ParameterStatus) => variable((window) => each?.[window].value ?? value);
  const free = status.parameters.map((parameter) => (listed.includes(parameter) ? varying(parameter) : undefined));
  const noises = formulation.noises.map(({ start }) => given(start));
  const startShifts = startSignals.map((name) => ({ signal: keyOf(name), ...given(0) }));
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
  const offsets = status.parameters.flatMap(({ each }, i) => {
    const isOwn = model.outline.parameters[i].role === 'initial' && (each !== null || status.windows.length === 1);
    return (isOwn ? free[i]?.variable : undefined) ?? [];
  });
  const configuration: Configuration = {
    parameters,
    constants,
    freeCount,
    observer,
    startShifts,
    offsets,
    ...formulation.configure({ noises, given }),
    variableCount: variables.length,
    flags: status.flags.map(({ active }) => active),
    activeStates: status.states.map(({ active }) => active),
    activeResponses: status.responses.map(({ active }) => active),
    fusedMethod: status.options.integMeth === 'euler' ? 'euler' : 'runge-kutta',
    held: heldInputs(status.options.hold, model.outline).map(keyOf),
    masked: status.responses
      .filter(({ name, active }) => active && isMasked(setup, name))
      .map(({ name }) => keyOf(name)),
  };
  return { configuration, variables };
}
