import { textTable } from '../base/columns.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitWords } from '../base/words.ts';
import type { CalibrationView } from '../protocol/results.ts';
import { dataOf } from '../workspace/data.ts';
import { measuredViewOf } from '../workspace/traces.ts';
import { withResult, type Workspace } from '../workspace/workspace.ts';
import type { Command, Context } from './command.ts';
import { expectNoMore, takeSwitches } from './shared/arguments.ts';
import { runEchoed } from './shared/subcommands.ts';

export const calibrate: Command = {
  name: 'calibrate',
  since: 2,
  words: ['+apply'],
  async run(text, context) {
    const { switches, rest } = takeSwitches(splitWords(text), [{ name: 'apply' }]);
    expectNoMore(rest, 'calibrate [+apply]');
    const { next } = await calibrated(context.workspace, switches.get('apply') ?? false, context);
    context.emit({ type: 'reveal', panel: 'sensors' });
    return next;
  },
};

export async function calibrated(
  workspace: Workspace,
  applies: boolean,
  context: Context,
): Promise<{ next: Workspace; view: CalibrationView }> {
  const [{ calibrate }, { figuresOf, remediesFor }] = await Promise.all([
    import('../flight/calibration/calibrate.ts'),
    import('../flight/calibration/remedies.ts'),
  ]);
  const setup = { ...workspace, data: dataOf(workspace) };
  const found = calibrate(setup, context.report('Checking the sensors'));
  const [figures, remedies] = [figuresOf(found), remediesFor(found, setup)];
  const [north, east] = ['windNorth', 'windEast'].map((name) => found.estimates.get(name));
  const wind = north && east ? { north, east } : undefined;
  const shown = (measure?: { value: number; bound: number | null }) =>
    measure
      ? formatNumber(measure.value, 4) + (measure.bound === null ? '' : ` +- ${formatNumber(measure.bound, 2)}`)
      : '';
  context.print(
    textTable(Object.entries(figures), [
      { heading: 'signal', cell: ([name]) => name },
      ...(['scale', 'bias', 'lag'] as const).map((kind) => ({
        heading: kind === 'lag' ? 'lag, s' : kind,
        cell: ([, own]: [string, (typeof figures)[string]]) => shown(own[kind]),
      })),
    ]),
  );
  if (wind)
    context.print(`The air moves at ${shown(north)} ft/s toward the north, and ${shown(east)} toward the east.`);
  if (remedies.length === 0) context.print('As far as this motion can tell, the sensors agree with each other.');
  let next = workspace;
  for (const { message, commands } of remedies) {
    context.print(message);
    if (applies) next = await runEchoed(next, commands, context);
    else context.print(commands.map((command) => `     ${command}`));
  }
  const view: CalibrationView = {
    figures,
    wind,
    remedies,
    isApplied: applies,
    measured: measuredViewOf({ ...workspace, data: found.data }),
    computed: { responses: found.reconstructed, states: [], figures: [], failure: null },
  };
  const result = { summary: { calibration: figures, ...(wind && { wind }) }, views: { calibration: view } };
  return { next: withResult(next, 'calibrate', result), view };
}
