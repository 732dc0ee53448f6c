/** The way back from the model that `envelope` wrote, which a folder's next flight opens with, and which has no presets. */
import { indexOfName } from '../../base/names.ts';
import { isSameValue } from '../../base/same-value.ts';
import { physicsOf } from '../../flight/conventions.ts';
import { standardModel } from '../../model/standard.ts';
import { STANDARD_MODEL } from '../../status/file/contents.ts';
import { isAsBuilt, type Workspace } from '../../workspace/workspace.ts';

/** The two models share too little for `model` to carry the constants and the sensors' positions over. */
export function standardAircraftCommands(workspace: Workspace): string[] {
  const { status, lastFit } = workspace;
  const standard = standardModel();
  const constants = status.constants.filter(({ name }) => indexOfName(standard.outline.constants, name) >= 0);
  const places = physicsOf(standard).sensors.filter(({ part }) => part === 'position');
  const positions = status.parameters.filter(({ name }) => indexOfName(places, name) >= 0);
  const giving = (command: string, items: readonly { name: string; value: number }[]) => {
    const pairs = items.flatMap(({ name, value }) => (value === 0 ? [] : `${name}=${value}`));
    return pairs.length > 0 ? [[command, ...pairs].join(' ')] : [];
  };
  return [
    `model ${STANDARD_MODEL}`,
    ...giving('const', constants),
    ...constants.flatMap(({ name, byManeuver }) =>
      byManeuver.map(({ value, maneuver }) => `const ${name} ${value} maneuver=${maneuver}`),
    ),
    ...giving('param', positions),
    // The windows that envelope cut are not the user's own. A case that was opened again has no last fit to show them.
    ...(isAsBuilt(workspace) || isSameValue(status.windows, lastFit?.from.windows) ? ['set window all'] : []),
  ];
}
