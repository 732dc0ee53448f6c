import { textTable } from '../base/columns.ts';
import { listed } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import { describeMeasure } from '../protocol/results.ts';
import { dataOf } from '../workspace/data.ts';
import { measuredViewOf } from '../workspace/traces.ts';
import { withResult, type Workspace } from '../workspace/workspace.ts';
import type { Command, Context } from './command.ts';
import { expectNoMore, takeSwitches } from './grammar/arguments.ts';
import { runEchoed } from './running/run-command.ts';

export const calibrate: Command = {
  name: 'calibrate',
  since: 2,
  words: ['+apply'],
  async run(text, context) {
    const { switches, rest } = takeSwitches(splitWords(text), [{ name: 'apply' }]);
    expectNoMore(rest, 'calibrate [+apply]');
    const next = await calibrated(context.workspace, switches.get('apply') ?? false, context);
    context.emit({ type: 'reveal', panel: 'sensors' });
    return next;
  },
};

export async function calibrated(workspace: Workspace, applies: boolean, context: Context): Promise<Workspace> {
  const [{ calibrate }, { figuresOf, remediesFor, uncheckedIn }, { flightOf }] = await Promise.all([
    import('../flight/calibration/calibrate.ts'),
    import('../flight/calibration/remedies.ts'),
    import('../workspace/survey.ts'),
  ]);
  const setup = { ...workspace, data: flightOf(workspace, []) };
  const found = calibrate(setup, context.report('Checking the sensors'));
  const [figures, remedies] = [figuresOf(found), remediesFor(found, setup)];
  const [north, east] = ['windNorth', 'windEast'].map((name) => found.estimates.get(name));
  const wind = north && east ? { north, east } : undefined;
  context.print(
    textTable(Object.entries(figures), [
      { heading: 'signal', cell: ([name]) => name },
      ...(['scale', 'bias', 'lag'] as const).map((kind) => ({
        heading: kind === 'lag' ? 'lag, s' : kind,
        cell: ([, own]: [string, (typeof figures)[string]]) => describeMeasure(own[kind]),
      })),
    ]),
  );
  if (wind)
    context.print(
      `The air moves at ${describeMeasure(north)} ft/s toward the north, and ${describeMeasure(east)} toward the east.`,
    );
  if (remedies.length === 0) context.print('As far as this motion can tell, the sensors agree with each other.');
  const unchecked = uncheckedIn(figures, setup.data);
  if (unchecked.length > 0) context.print(`${listed(unchecked)} could not be checked.`);
  let next = workspace;
  for (const { message, commands } of remedies) {
    context.print(message);
    if (applies) next = await runEchoed(next, commands, context);
    else context.print(commands.map((command) => `     ${command}`));
  }
  const sensors = { figures, ...(wind && { wind }), remedies, isApplied: applies, mappings: next.status.mappings };
  const reconstruction = {
    measured: measuredViewOf({ ...workspace, data: { ...found.data, maneuvers: dataOf(workspace).maneuvers } }),
    computed: { responses: found.reconstructed, states: [], figures: [], failure: null },
  };
  return withResult({ ...next, kept: { ...next.kept, sensors } }, 'calibrate', {
    summary: {},
    views: { reconstruction },
  });
}
