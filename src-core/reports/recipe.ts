/** The commands that lead from a folder with only the data and the model to a result. */
import { indexOfName } from '../base/names.ts';
import { quoteWord } from '../base/words.ts';
import { physicsOf } from '../flight/conventions.ts';
import { STANDARD_MODEL } from '../status/file/contents.ts';
import { dataFileWords } from '../status/file/write.ts';
import { OPTION_DEFINITIONS, optionText } from '../status/options.ts';
import type { ParameterStatus, Status, Switchable } from '../status/status.ts';
import { valueKey } from '../workspace/kept-results.ts';
import { lastEstimationOf, type Workspace } from '../workspace/workspace.ts';

/** Every setting is given, so that they lead there from any status. With `isEstimated`, they repeat the last fit. */
export function recipeOf(workspace: Workspace, isEstimated: boolean): string[] {
  const { status: present } = workspace;
  const fit = isEstimated ? lastEstimationOf(workspace) : null;
  const status = fit?.from ?? present;
  const { gap } = status.options;
  return [
    `model ${status.modelFile === null ? STANDARD_MODEL : quoteWord(status.modelFile)}`,
    `set gap ${gap}`,
    ...status.dataFiles.map((file, i) => `read ${i > 0 ? '+append ' : ''}${dataFileWords(file)}`),
    'map all +delete',
    ...status.mappings.map(({ signal, expression }) => `map ${signal} = ${expression}`),
    `set title ${quoteWord(present.title)}`,
    ...OPTION_DEFINITIONS.filter(({ name }) => name !== 'gap').map(
      (each) => `set ${each.name} ${optionText(each, status.options)}`,
    ),
    ...status.windows.map(
      ({ maneuver, start, end }, i) => `set window ${i > 0 ? `${i + 1} ` : ''}man ${maneuver} time ${start} ${end}`,
    ),
    ...status.constants.flatMap(({ name, value, byManeuver }) => [
      `const ${name} ${value}`,
      ...byManeuver.map((own) => `const ${name} ${own.value} maneuver=${own.maneuver}`),
    ]),
    ...switched('flag', status.flags, () => ''),
    ...switched(
      'state',
      status.states,
      ({ limit, noise, isNoiseFixed }) => ` limit=${limit ?? 'none'} noise=${isNoiseFixed ? noise : 'auto'}`,
    ),
    ...switched('response', status.responses, ({ weight }) => ` weight=${weight}`),
    ...parameterLines(status),
    // Its own count, in case it was stopped.
    `iterate ${fit ? Math.max(fit.outcome.iterations, 1) : isEstimated ? 1 : 0}`,
  ];
}

/** What stays from flight to flight: the constants and the sensors' positions as they were given, not as estimated. */
export function airplaneCommandsOf({ model, status, kept }: Workspace): string[] {
  const constants = status.constants.filter(
    ({ value }, i) => value !== 0 && model.outline.constants[i].meanOf === null,
  );
  if (constants.length === 0) return [];
  const positions = physicsOf(model).sensors.flatMap(({ name, part }) => {
    const index = indexOfName(status.parameters, name);
    if (part !== 'position' || index < 0) return [];
    const { value, active } = status.parameters[index];
    const isEstimate = (other: Status) =>
      other.parameters.some((each) => each.name === name && each.active && each.value === value);
    if (!active && !kept.fits.some((fit) => isEstimate(fit.status))) return value === 0 ? [] : `param ${name} ${value}`;
    return kept.changes?.find(({ key }) => key === valueKey(name))?.given.match(/^param \S+ \S+$/)?.[0] ?? [];
  });
  return [`const ${constants.map(({ name, value }) => `${name}=${value}`).join(' ')}`, ...positions];
}

/** The word "all" would mean an item of that name. */
const everyOne = (items: readonly { name: string }[]): string =>
  indexOfName(items, 'all') < 0 ? 'all' : items.map(({ name }) => name).join(',');

function switched<Item extends Switchable>(
  command: string,
  items: readonly Item[],
  more: (item: Item) => string,
): string[] {
  if (items.length === 0) return [];
  return [
    `${command} ${everyOne(items)} +off`,
    ...items.filter(({ active }) => active).map((item) => `${command} ${item.name} +on${more(item)}`),
  ];
}

function parameterLines({ parameters }: Status): string[] {
  const linesOf = ({ name, value, active, each, ...rest }: ParameterStatus): string[] => {
    const keys = (['min', 'max', 'prior'] as const).flatMap((key) => (rest[key] === null ? [] : `${key}=${rest[key]}`));
    const words = [
      ...(active ? ['+on'] : []),
      ...(each ? ['+each'] : []),
      ...(rest.predicted ? [`predicted=${rest.predicted}`] : []),
      ...keys,
    ];
    if (value === 0 && words.length === 0) return [];
    return [
      [`param ${name} ${value}`, ...words].join(' '),
      ...(each ?? []).slice(1).map((own, i) => `param ${name} ${own.value} window=${i + 2}`),
    ];
  };
  if (parameters.length === 0) return [];
  return [
    `param ${everyOne(parameters)} 0 +off -each predicted=0 min=none max=none prior=none`,
    ...parameters.flatMap(linesOf),
  ];
}
