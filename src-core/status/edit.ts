/** Making and changing statuses. Each function returns a new one. */
import { keyOf } from '../base/names.ts';
import type { TimeHistory } from '../data/time-history.ts';
import type { ModelOutline } from '../model/outline.ts';
import { DEFAULT_OPTIONS } from './options.ts';
import type { Estimate, NoiseLevel, ParameterStatus, Status, Window } from './status.ts';
import { wholeManeuvers } from './windows.ts';

export const NO_NOISE: NoiseLevel = { noise: null, noiseBound: null };

export function initialStatus({ parameters, constants, flags, states, responses, defaults }: ModelOutline): Status {
  return {
    title: '',
    modelFile: null,
    dataFiles: [],
    mappings: [],
    parameters: parameters.map(({ name, value, isImplied }) => ({
      name,
      value,
      predicted: value,
      active: defaults.parametersActive && !isImplied,
      bound: null,
      change: 0,
      min: null,
      max: null,
      prior: null,
      each: null,
    })),
    constants: constants.map(({ name, value }) => ({ name, value, byManeuver: [] })),
    flags: flags.map(({ name, value }) => ({ name, active: value })),
    states: states.map(({ name }) => ({
      name,
      active: defaults.statesActive,
      limit: defaults.stateLimit,
      ...NO_NOISE,
      isNoiseFixed: false,
    })),
    responses: responses.map(({ name }) => ({
      name,
      active: defaults.responsesActive,
      weight: defaults.weight,
      ...NO_NOISE,
    })),
    windows: [],
    options: DEFAULT_OPTIONS,
  };
}

/** Each of `fresh`, or the item of the same name in `earlier` where there is one. */
function carryOver<Item extends { readonly name: string }>(fresh: readonly Item[], earlier: readonly Item[]): Item[] {
  const byName = new Map(earlier.map((item) => [keyOf(item.name), item]));
  return fresh.map((item) => ({ ...(byName.get(keyOf(item.name)) ?? item), name: item.name }));
}

/** A status whose lists follow this model. Whatever the model shares with the status, by name, is kept. */
export function alignedWith(outline: ModelOutline, status: Status): Status {
  const fresh = initialStatus(outline);
  return {
    ...status,
    parameters: carryOver(fresh.parameters, status.parameters),
    constants: carryOver(fresh.constants, status.constants),
    flags: carryOver(fresh.flags, status.flags),
    states: carryOver(fresh.states, status.states),
    responses: carryOver(fresh.responses, status.responses),
  };
}

/** A status whose lists are at this model's defaults. Its data, windows and options stay. */
export function withDefaultsOf(outline: ModelOutline, status: Status): Status {
  const { parameters, constants, flags, states, responses } = initialStatus(outline);
  return { ...status, parameters, constants, flags, states, responses };
}

/** One estimate, or with `+each` one for each window. */
export const estimatesOf = (parameter: ParameterStatus): readonly Estimate[] => parameter.each ?? [parameter];

export function withEstimates(parameter: ParameterStatus, estimates: readonly Estimate[]): ParameterStatus {
  const each = estimates.map(({ value, bound }) => ({ value, bound }));
  return { ...parameter, ...each[0], each: parameter.each && each };
}

/** Sets the value in every window. A bound belongs to the value that was estimated, so it goes. */
export function withValue(parameter: ParameterStatus, value: number): ParameterStatus {
  if (!parameter.each) return parameter.value === value ? parameter : { ...parameter, value, bound: null };
  return withEstimates(
    parameter,
    estimatesOf(parameter).map((old) => (old.value === value ? old : { value, bound: null })),
  );
}

/** `from` gives, for each new window, the old one whose `+each` values it takes. */
export function withWindows(status: Status, windows: readonly Window[], from = (window: number) => window): Status {
  const parameters = status.parameters.map((parameter) => {
    if (!parameter.each) return parameter;
    const fresh = { value: parameter.value, bound: null };
    return withEstimates(
      parameter,
      Array.from({ length: Math.max(windows.length, 1) }, (_, i) => parameter.each?.[from(i)] ?? fresh),
    );
  });
  return { ...status, windows, parameters };
}

/** Sets the constants that are means of signals, or those of them that `isDue` picks. An absent signal is zero. */
export function withMeans(
  status: Status,
  outline: ModelOutline,
  data: TimeHistory,
  isDue: (signal: string) => boolean = () => true,
): Status {
  const constants = status.constants.map((constant, i) => {
    const { meanOf } = outline.constants[i];
    if (meanOf === null || !isDue(meanOf)) return constant;
    return { ...constant, value: data.signals.get(keyOf(meanOf))?.mean || 0, byManeuver: [] };
  });
  return { ...status, constants };
}

/** What every `read` resets: all that belongs to particular maneuvers. */
export function resetForData(status: Status, outline: ModelOutline, data: TimeHistory): Status {
  const constants = status.constants.map((constant) => ({ ...constant, byManeuver: [] }));
  return withMeans(withWindows({ ...status, constants }, wholeManeuvers(data)), outline, data);
}
