/** The further parameters that a preset frees for filter error. */
import { traitsOf } from '../estimators/table.ts';
import type { Preset } from '../model/outline.ts';
import type { Status } from '../status/status.ts';
import { withStatus, type Workspace } from './workspace.ts';

/** None unless the states and derivatives are just as a preset left them: the user's own choice is not added to. */
export function parametersForFilter({ model, status }: Workspace): string[] {
  if (!traitsOf(status).filters) return [];
  const wanted = model.outline.presets.find((preset) => isInForce(preset, status))?.filterParameters ?? [];
  return status.parameters
    .filter(({ name, value, active }) => !active && value === 0 && wanted.some((item) => item.name === name))
    .map(({ name }) => name);
}

function isInForce(preset: Preset, { states, parameters }: Status): boolean {
  const entry = (list: 'states' | 'parameters', name: string) => preset[list].find((item) => item.name === name);
  return (
    states.every(({ name, active }) => active === (entry('states', name) !== undefined)) &&
    // Those with no start value are offsets, which the preset itself may leave fixed.
    parameters.every(({ name, active }) => {
      const item = entry('parameters', name);
      return item?.value === null || active === (item !== undefined);
    })
  );
}

export function withFilterParameters(workspace: Workspace): Workspace {
  const freed = parametersForFilter(workspace);
  const parameters = workspace.status.parameters.map((each) =>
    freed.includes(each.name) ? { ...each, active: true } : each,
  );
  return freed.length > 0 ? withStatus(workspace, { parameters }) : workspace;
}
