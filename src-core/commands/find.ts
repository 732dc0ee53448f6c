import { textTable } from '../base/columns.ts';
import { UserError } from '../base/errors.ts';
import { keyOf, unknownName } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitWords } from '../base/words.ts';
import { isTestControl } from '../flight/conventions.ts';
import { withWindows } from '../status/edit.ts';
import { windowOf } from '../status/windows.ts';
import { dataOf } from '../workspace/data.ts';
import { withStatus, type Workspace } from '../workspace/workspace.ts';
import type { Command } from './command.ts';

export const find: Command = {
  name: 'find',
  since: 2,
  names: 'signals',
  isEdit: true,
  async run(text, { workspace, print, emit }) {
    const data = dataOf(workspace);
    const named = splitWords(text).map(({ text }) => controlNamed(workspace, text));
    const found = await windowsFor(workspace, named);
    if (found.length === 0) return void print('No test input was found, so the windows stay as they are.');
    const windows = found.map((each) => windowOf(data, each));
    print(
      textTable(windows, [
        { heading: 'window', cell: (_, i) => String(i + 1), isNumber: true },
        data.maneuvers.length > 1 && { heading: 'maneuver', cell: ({ maneuver }) => String(maneuver), isNumber: true },
        { heading: 'start', cell: ({ start }) => formatNumber(start), isNumber: true },
        { heading: 'end', cell: ({ end }) => formatNumber(end), isNumber: true },
        { heading: 'moved', cell: (_, i) => found[i].controls.join(' ') },
      ]),
    );
    emit({ type: 'reveal', panel: 'import' });
    return withStatus(workspace, withWindows(workspace.status, windows));
  },
};

/** With no names, for every control. */
async function windowsFor(workspace: Workspace, named: readonly string[]) {
  const { findTestInputs, windowsAround } = await import('../flight/test-inputs.ts');
  const data = dataOf(workspace);
  const all = workspace.model.outline.controls.map(({ name }) => name).filter(isTestControl);
  return windowsAround(
    data,
    (named.length > 0 ? named : all).flatMap((control) => findTestInputs(data, control)),
  );
}

function controlNamed(workspace: Workspace, typed: string): string {
  const { controls } = workspace.model.outline;
  const name = controls.find(({ name }) => keyOf(name) === keyOf(typed))?.name;
  if (!name)
    throw new UserError(
      unknownName(
        'control',
        typed,
        controls.map(({ name }) => name),
      ),
    );
  if (!dataOf(workspace).signals.has(keyOf(name)))
    throw new UserError(`The data have no ${name}: use map ${name} = COLUMN.`);
  return name;
}
