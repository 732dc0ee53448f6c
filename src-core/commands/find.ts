import { textTable } from '../base/columns.ts';
import { UserError } from '../base/errors.ts';
import { keyOf } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import { listed } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import type { TimeHistory } from '../data/time-history.ts';
import { isTestControl } from '../flight/conventions.ts';
import type { Phase } from '../protocol/survey.ts';
import { withWindows } from '../status/edit.ts';
import { windowOf } from '../status/windows.ts';
import { dataOf } from '../workspace/data.ts';
import { withStatus, type Workspace } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { itemNamed, takeSwitches } from './grammar/arguments.ts';

export const find: Command = {
  name: 'find',
  since: 2,
  names: 'signals',
  isEdit: true,
  words: ['+best'],
  async run(text, { workspace, print, emit }) {
    const data = dataOf(workspace);
    const { switches, rest } = takeSwitches(splitWords(text), [{ name: 'best' }]);
    const named = rest.map(({ text }) => controlNamed(workspace, text));
    const [{ candidatesFor, flightOf, phasesIn }, { findTestInputs, windowsAround }] = await Promise.all([
      import('../workspace/survey.ts'),
      import('../flight/test-inputs.ts'),
    ]);
    const all = workspace.model.outline.controls
      .map(({ name }) => name)
      .filter((name) => isTestControl(name) && data.signals.has(keyOf(name)));
    const controls = named.length > 0 ? named : all;
    const flight = flightOf(workspace, controls);
    const found = switches.get('best')
      ? candidatesFor(workspace, controls)
      : windowsAround(
          flight,
          controls.flatMap((control) => findTestInputs(flight, control)),
        ).map((each) => ({ ...each, isTestInput: true, whyDropped: null }));
    print(describePhases(data, phasesIn(workspace)));
    const kept = found.filter(({ whyDropped }) => whyDropped === null);
    if (kept.length === 0) return void print('No test input was found, so the windows stay as they are.');
    if (!kept[0].isTestInput) print('No test input says as much as the best ordinary flying, so that is used.');
    const rows = (kept[0].isTestInput ? found : kept).map((each) => ({
      ...each,
      ...windowOf(data, each),
      number: kept.indexOf(each) + 1,
    }));
    print(
      textTable(rows, [
        { heading: 'window', cell: ({ number }) => String(number || '-'), isNumber: true },
        data.maneuvers.length > 1 && { heading: 'maneuver', cell: ({ maneuver }) => String(maneuver), isNumber: true },
        { heading: 'start', cell: ({ start }) => formatNumber(start), isNumber: true },
        { heading: 'end', cell: ({ end }) => formatNumber(end), isNumber: true },
        { heading: 'moved', cell: ({ controls }) => controls.join(' ') },
        rows.length > kept.length && { heading: 'dropped, since', cell: ({ whyDropped }) => whyDropped ?? '' },
      ]),
    );
    emit({ type: 'reveal', panel: 'import' });
    return withStatus(
      workspace,
      withWindows(
        workspace.status,
        kept.map((each) => windowOf(data, each)),
      ),
    );
  },
};

/** One line, or none. */
export function describePhases(data: TimeHistory, phases: readonly Phase[]): string[] {
  const each = phases.map((phase) => {
    const { maneuver, start, end } = windowOf(data, phase);
    return `${phase.kind} from ${start.toFixed(0)} to ${end.toFixed(0)} s${data.maneuvers.length > 1 ? ` of maneuver ${maneuver}` : ''}`;
  });
  return each.length > 0 ? [`Left out: ${listed(each, 'and', 8)}.`] : [];
}

function controlNamed(workspace: Workspace, typed: string): string {
  const { name } = itemNamed('control', workspace.model.outline.controls, typed);
  if (!dataOf(workspace).signals.has(keyOf(name)))
    throw new UserError(`The data have no ${name}: use map ${name} = COLUMN.`);
  return name;
}
