import { splitWords } from '../base/words.ts';
import { dataOf } from '../workspace/data.ts';
import { findTrace, measuredViewOf, traceCatalog } from '../workspace/traces.ts';
import type { Command } from './command.ts';
import { draw } from './plot.ts';

export const thplot: Command = {
  name: 'thplot',
  names: 'signals',
  async run(text, context) {
    dataOf(context.workspace);
    const catalog = traceCatalog(context.evaluation());
    const charts: string[][] = [];
    for (const word of splitWords(text)) {
      if (word.joint !== ',' || charts.length === 0) charts.push([]);
      charts[charts.length - 1].push(findTrace(catalog, word.text).name);
    }
    const everyMeasured = measuredViewOf(context.workspace)?.signals.map(({ name }) => [name]) ?? [];
    await draw(
      'thplot.svg',
      { ...context.sessionState.plot, charts: charts.length > 0 ? charts : everyMeasured },
      context,
    );
  },
};
