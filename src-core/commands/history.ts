import { textTable } from '../base/columns.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitNameWords } from '../base/words.ts';
import { holdsSeveralFlights } from '../status/history-store.ts';
import type { Command } from './command.ts';
import { nameFrom } from './grammar/arguments.ts';

export const history: Command = {
  name: 'history',
  since: 1,
  canMendStartup: true,
  run(text, context) {
    const reference = nameFrom(splitNameWords(text));
    const wanted = reference === undefined ? undefined : context.history.find(reference).id;
    const all = context.history.list();
    const entries = all.filter(({ id }) => wanted === undefined || id === wanted);
    if (entries.length === 0) return void context.print('The history is empty; save and checkpoint NAME add to it.');
    context.history.findHead();
    context.print(
      textTable(entries, [
        { heading: 'entry', cell: ({ id }) => `${id === context.history.head ? '* ' : ''}${id}`, isNumber: true },
        { heading: 'from', cell: ({ parent }) => String(parent ?? ''), isNumber: true },
        { heading: 'time', cell: ({ time }) => localTime(new Date(time)) },
        { heading: 'cost', cell: ({ cost }) => formatNumber(cost, 7), isNumber: true },
        { heading: 'merit', cell: ({ merit }) => merit?.toFixed(1) ?? '', isNumber: true },
        { heading: 'estimator', cell: ({ estimator }) => estimator },
        { heading: 'kind', cell: ({ kind }) => kind },
        holdsSeveralFlights(all) && { heading: 'data', cell: ({ dataFile }) => dataFile ?? '' },
        { heading: 'name', cell: ({ label }) => label },
      ]),
    );
    if (reference !== undefined) context.print(entries[0].commands.map((command) => `  ${command}`));
    context.emit({ type: 'reveal', panel: 'history' });
    return undefined;
  },
};

const localTime = (date: Date): string =>
  new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 19).replace('T', ' ');
