import { textTable } from '../base/columns.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitFileWords } from '../base/words.ts';
import type { Mode } from '../protocol/results.ts';
import { withResult } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { fileFrom, ordinalFrom, takeKeys } from './grammar/arguments.ts';

export const modes: Command = {
  name: 'modes',
  since: 1,
  words: ['window='],
  async run(text, context) {
    const { keys, words } = takeKeys(splitFileWords(text), [{ name: 'window' }]);
    const file = fileFrom(words, 'modes [FILE] [window=NUMBER]');
    const { problem } = context.evaluation();
    const window = ordinalFrom(keys.get('window') ?? '1', 'window', problem.windows.length);
    const { analyseModes } = await import('../analysis/modes.ts');
    const { linear, modes: found, caveats } = analyseModes(problem, window, context.report('Linearizing'));
    if (file !== undefined) {
      const { stateSpaceFile } = await import('../reports/state-space.ts');
      context.write(file, [stateSpaceFile(file, linear, found)]);
    }
    context.print([`Modes at the mean condition of window ${window}:`, ...modeTable(found), ...caveats]);
    if (file !== undefined) context.print(`Wrote the state-space matrices to ${file}.`);
    context.emit({ type: 'reveal', panel: 'modes', window });
    return withResult(context.workspace, 'modes', { summary: { modes: found } });
  },
};

function modeTable(found: readonly Mode[]): string[] {
  const figure = (heading: string, key: 'naturalFrequency' | 'damping' | 'period' | 'timeToHalf' | 'timeToDouble') => ({
    heading,
    cell: (mode: Mode) => (mode[key] === null ? '' : formatNumber(mode[key], 4)),
    isNumber: true,
  });
  return textTable(found, [
    { heading: 'mode', cell: ({ name }) => name ?? '' },
    {
      heading: 'eigenvalue (1/s)',
      cell: ({ real, imaginary }) =>
        formatNumber(real, 5) + (imaginary > 0 ? ` +/- ${formatNumber(imaginary, 5)}i` : ''),
    },
    figure('frequency (rad/s)', 'naturalFrequency'),
    figure('damping', 'damping'),
    figure('period (s)', 'period'),
    figure('time to half (s)', 'timeToHalf'),
    figure('time to double (s)', 'timeToDouble'),
  ]);
}
