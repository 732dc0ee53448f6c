import { withStatus } from '../workspace/workspace.ts';
import { OFF, ON } from './grammar/arguments.ts';
import type { Command } from './command.ts';
import { switchTable } from './printing/displays.ts';
import { changeChosen, select } from './grammar/selection.ts';

export const flag: Command = {
  name: 'flag',
  synonyms: ['flags'],
  names: 'flags',
  words: ['all', 'active', '+on', '+off'],
  isEdit: true,
  run(text, { workspace, print }) {
    const selection = select(text, workspace.status.flags, {
      kind: 'flag',
      values: 'none',
      switches: [ON, OFF],
      keys: [],
    });
    const flags = changeChosen(workspace.status.flags, selection, (old) => ({
      ...old,
      active: selection.switches.get('on') ?? old.active,
    }));
    print(switchTable('flag', flags, selection));
    return withStatus(workspace, { flags });
  },
};
