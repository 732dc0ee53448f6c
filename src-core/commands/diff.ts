import { alignColumns } from '../base/columns.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitNameWords } from '../base/words.ts';
import { shiftInBounds } from '../status/changes.ts';
import { dataFileWords } from '../status/file/write.ts';
import type { HistoryEntry } from '../status/history-store.ts';
import type { Status } from '../status/status.ts';
import { dataHashOf } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { expectNoMore, required } from './grammar/arguments.ts';

const USAGE = 'diff A [B], where each is the name or number of a history entry';

type Side = Pick<HistoryEntry, 'status' | 'cost' | 'modelText' | 'dataHash'> & { readonly title: string };

export const diff: Command = {
  name: 'diff',
  since: 1,
  run(text, context) {
    const { workspace, history } = context;
    const [first, second, ...more] = splitNameWords(text);
    expectNoMore(more, USAGE);
    const sideOf = (reference: string): Side => {
      const entry = history.find(reference);
      return { ...entry, title: `entry ${entry.id}` };
    };
    const a = sideOf(required(first, USAGE).text);
    const b = second
      ? sideOf(second.text)
      : {
          title: 'now',
          status: workspace.status,
          cost: context.evaluation().match.cost,
          modelText: workspace.model.text,
          dataHash: dataHashOf(workspace),
        };
    const [left, right] = [factsOf(a.status), factsOf(b.status)];
    const rows = [...new Set([...left.keys(), ...right.keys()])]
      .map((key) => [key, left.get(key) ?? '-', right.get(key) ?? '-', shiftText(key, a.status, b.status)])
      .filter(([, one, other]) => one !== other);
    context.print([
      ...alignColumns([['', a.title, b.title], ['cost', formatNumber(a.cost, 10), formatNumber(b.cost, 10)], ...rows]),
      ...(rows.length === 0 ? ['The statuses are the same.'] : []),
      ...(a.modelText === b.modelText ? [] : ["The models' texts differ."]),
      ...(a.dataHash === b.dataHash ? [] : ['The data differ.']),
    ]);
  },
};

/** Every setting as text, under a name. */
function factsOf(status: Status): Map<string, string> {
  const number = (value: number | null) => formatNumber(value, 10);
  const onOff = (active: boolean) => (active ? 'on' : 'off');
  const facts: (readonly [string, string])[] = [
    ['title', status.title],
    ['model', status.modelFile ?? 'standard'],
    ['data', status.dataFiles.map(dataFileWords).join(', ')],
    ...status.mappings.map(({ signal, expression }) => [`map ${signal}`, expression] as const),
    ...status.parameters.flatMap(({ name, value, active, each, ...rest }) => [
      [`param ${name}`, each?.map((own) => number(own.value)).join(', ') ?? number(value)] as const,
      [`param ${name} status`, active ? 'free' : 'fixed'] as const,
      ...(['predicted', 'min', 'max', 'prior'] as const).map(
        (key) => [`param ${name} ${key}`, number(rest[key])] as const,
      ),
    ]),
    ...status.constants.flatMap(({ name, value, byManeuver }) => [
      [`const ${name}`, number(value)] as const,
      ...byManeuver.map((own) => [`const ${name} in maneuver ${own.maneuver}`, number(own.value)] as const),
    ]),
    ...status.flags.map(({ name, active }) => [`flag ${name}`, onOff(active)] as const),
    ...status.states.map(
      ({ name, active, limit, noise, isNoiseFixed }) =>
        [
          `state ${name}`,
          `${onOff(active)}, limit ${number(limit)}${noise === null ? '' : `, noise ${formatNumber(noise, 4)}${isNoiseFixed ? ' fixed' : ''}`}`,
        ] as const,
    ),
    ...status.responses.map(
      ({ name, active, weight }) => [`response ${name}`, `${onOff(active)}, weight ${number(weight)}`] as const,
    ),
    ...status.windows.map(
      ({ maneuver, start, end }, i) =>
        [`window ${i + 1}`, `maneuver ${maneuver}, ${number(start)} to ${number(end)} s`] as const,
    ),
    ...Object.entries(status.options).map(([name, value]) => [name, String(value)] as const),
  ];
  return new Map(facts);
}

function shiftText(key: string, a: Status, b: Status): string {
  const [before, after] = [a, b].map(({ parameters }) => parameters.find(({ name }) => key === `param ${name}`));
  const shift = shiftInBounds(before, after);
  return shift === null ? '' : `${formatNumber(Math.abs(shift), 2)} bounds apart`;
}
