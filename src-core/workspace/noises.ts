import { inUnit, MODEL_UNITS, shownUnit, type UnitChoice } from '../status/shown-units.ts';
import type { NoiseLevel } from '../status/status.ts';
import type { Inputs } from './workspace.ts';

type Noise = NoiseLevel & { label: string; unit: string };

/** What filter error estimates besides the parameters. */
export function noisesOf({ model: { outline }, status }: Inputs, choice: UnitChoice = MODEL_UNITS): Noise[] {
  const noiseOf = (level: NoiseLevel, label: string, modelUnit: string, per = ''): Noise => {
    const shown = shownUnit(modelUnit, choice);
    return {
      ...level,
      label,
      noise: inUnit(level.noise, shown),
      noiseBound: inUnit(level.noiseBound, shown),
      unit: `${shown.unit} ${per}`.trim(),
    };
  };
  return [
    ...status.states.flatMap((state, i) =>
      state.active ? noiseOf(state, `${state.name} process`, outline.states[i].unit, 'per root second') : [],
    ),
    ...status.responses.flatMap((response, i) =>
      response.active && response.weight > 0
        ? noiseOf(response, `${response.name} sensor`, outline.responses[i].unit)
        : [],
    ),
  ];
}
