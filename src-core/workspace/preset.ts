/** What a preset turns on, and the values from which it starts. */
import { keyOf } from '../base/names.ts';
import { sensorParameterOf } from '../flight/conventions.ts';
import { withinLimits } from '../least-squares/surface.ts';
import type { Preset } from '../model/outline.ts';
import { withValue } from '../status/edit.ts';
import { withStatus, type Workspace } from './workspace.ts';

export function withPreset(workspace: Workspace, preset: Preset): Workspace {
  const { status, data } = workspace;
  const entry = (list: 'states' | 'responses' | 'parameters', name: string) =>
    preset[list].find((item) => item.name === name);
  const lacking = preset.responses.filter(({ name }) => data && !data.frequencyTable && !data.signals.has(keyOf(name)));
  return withStatus(workspace, {
    states: status.states.map((state) => ({ ...state, active: entry('states', state.name) !== undefined })),
    flags: status.flags.map((flag) =>
      preset.flags.some(({ name }) => name === flag.name) ? { ...flag, active: true } : flag,
    ),
    responses: status.responses.map((response) => {
      const { name, weight } = response;
      const item = lacking.some((item) => item.name === name) ? undefined : entry('responses', name);
      return { ...response, active: item !== undefined, weight: item ? (item.value ?? (weight || 1)) : weight };
    }),
    parameters: status.parameters.map((parameter) => {
      // The bias of a sensor that is not there cannot be found.
      const item = lacking.some(({ name }) => parameter.name === sensorParameterOf(workspace.model, name, 'bias'))
        ? undefined
        : entry('parameters', parameter.name);
      // A prediction, from a wind tunnel say, is a better start than a typical value.
      const start = item && (parameter.predicted || item.value);
      const value = typeof start === 'number' ? withinLimits(parameter, start) : undefined;
      return { ...(value === undefined ? parameter : withValue(parameter, value)), active: item !== undefined };
    }),
  });
}
