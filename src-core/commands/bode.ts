import { formatNumber } from '../base/numbers.ts';
import { splitFileWords } from '../base/words.ts';
import { describeModel } from '../protocol/frequency.ts';
import { medianOf } from '../signal/series.ts';
import { bodeOf } from '../workspace/analyses.ts';
import { withResult } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { expectNoMore, required, takeKeys } from './grammar/arguments.ts';

const USAGE = 'bode RESPONSE INPUT [file=FILE]';

export const bode: Command = {
  name: 'bode',
  since: 2,
  names: 'signals',
  async run(text, context) {
    const { keys, words } = takeKeys(splitFileWords(text), [{ name: 'file' }]);
    expectNoMore(words.slice(2), USAGE);
    const isTable = context.workspace.data?.frequencyTable !== undefined;
    const [response, input] = [0, 1].map((i) => (isTable ? '' : required(words.at(i), USAGE).text));
    const found = bodeOf(
      context.evaluation(),
      response,
      input,
      false,
      context.report('Finding the frequency response'),
    );
    const { frequency, coherence } = found;
    const [low, high] = [frequency[0], frequency[frequency.length - 1]].map((edge) => formatNumber(edge, 3));
    const where = low === high ? `at ${low} rad/s only` : `from ${low} to ${high} rad/s`;
    const file = keys.get('file') ?? (context.usage === 'window' ? undefined : 'bode.svg');
    if (file !== undefined) {
      const { frequencyResponseFile } = await import('../reports/frequency-response.ts');
      context.write(file, [frequencyResponseFile(file, found)]);
    }
    context.print([
      `${found.response} / ${found.input}, ${where}${isTable ? '' : `: the median coherence is ${medianOf(coherence).toFixed(2)}`}.`,
      ...describeModel(found),
      ...(file === undefined ? [] : [`Wrote ${context.files.pathOf(file)}`]),
    ]);
    context.emit({ type: 'reveal', panel: 'frequency' });
    return withResult(context.workspace, 'bode', { summary: { frequencyResponse: found }, views: { bode: found } });
  },
};
