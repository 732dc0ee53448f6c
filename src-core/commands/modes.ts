import { textTable } from '../base/columns.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitFileWords } from '../base/words.ts';
import { describeHandling } from '../protocol/airplane.ts';
import type { Mode } from '../protocol/results.ts';
import { resultViewsOf, withResult } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { fileFrom, ordinalFrom, takeKeys } from './grammar/arguments.ts';

export const modes: Command = {
  name: 'modes',
  since: 1,
  words: ['window='],
  async run(text, context) {
    const { keys, words } = takeKeys(splitFileWords(text), [{ name: 'window' }]);
    const file = fileFrom(words, 'modes [FILE] [window=NUMBER]');
    const { workspace } = context;
    const trim = keys.has('window') ? undefined : resultViewsOf(workspace).trim;
    const window = trim
      ? undefined
      : ordinalFrom(keys.get('window') ?? '1', 'window', context.evaluation().problem.windows.length);
    const {
      linear,
      modes: found,
      caveats,
      handling,
    } = trim
      ? (await import('../workspace/trims.ts')).modesAtTrim(workspace, trim)
      : {
          ...(await import('../analysis/modes.ts')).analyseModes(
            context.evaluation().problem,
            window ?? 1,
            context.report('Linearizing'),
          ),
          handling: undefined,
        };
    if (file !== undefined) {
      const { stateSpaceFile } = await import('../reports/state-space.ts');
      context.write(file, [stateSpaceFile(file, linear, found, workspace.model.outline)]);
    }
    context.print([
      `Modes at the ${trim ? 'trim' : `mean condition of window ${window}`}:`,
      ...modeTable(found),
      ...(handling ? describeHandling(handling) : []),
      ...caveats,
    ]);
    if (file !== undefined) context.print(`Wrote the state-space matrices to ${file}.`);
    context.emit({ type: 'reveal', panel: 'modes', window: window ?? 0 });
    return withResult(workspace, 'modes', { summary: { modes: found, ...(handling && { handling }) } });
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
