import type { NoiseLevel } from '../status/status.ts';
import type { Inputs } from './workspace.ts';

/** What filter error estimates besides the parameters. */
export function noisesOf({ model: { outline }, status }: Inputs): (NoiseLevel & { label: string; unit: string })[] {
  const process = status.states.map((state, i) => ({
    ...state,
    label: `${state.name} process`,
    unit: `${outline.states[i].unit} per root second`.trim(),
  }));
  const sensors = status.responses.map((response, i) => ({
    ...response,
    label: `${response.name} sensor`,
    unit: outline.responses[i].unit,
  }));
  return [...process, ...sensors.filter(({ weight }) => weight > 0)].filter(({ active }) => active);
}
