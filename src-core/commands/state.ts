import { formatNumber } from '../base/numbers.ts';
import { withStatus } from '../workspace/workspace.ts';
import { numberFrom, OFF, ON } from './arguments.ts';
import type { Command } from './command.ts';
import { switchTable } from './displays.ts';
import { changeChosen, type Grammar, isNone, select } from './selection.ts';

const GRAMMAR: Grammar = { kind: 'state', values: 'none', switches: [ON, OFF], keys: [{ name: 'limit' }] };

export const state: Command = {
  name: 'state',
  synonyms: ['states'],
  names: 'states',
  words: ['all', 'active', '+on', '+off', 'limit='],
  isEdit: true,
  run(text, { workspace, print }) {
    const selection = select(text, workspace.status.states, GRAMMAR);
    const limitText = selection.keys.get('limit');
    const limit =
      limitText === undefined || isNone(limitText)
        ? null
        : numberFrom(limitText, 'limit', 'a positive number or none', (value) => value > 0);
    const states = changeChosen(workspace.status.states, selection, (old) => ({
      name: old.name,
      active: selection.switches.get('on') ?? old.active,
      limit: limitText === undefined ? old.limit : limit,
    }));
    print(
      switchTable('state', states, selection, {
        heading: 'limit',
        cell: ({ limit }) => (limit === null ? 'none' : formatNumber(limit, 10)),
        isNumber: true,
      }),
    );
    return withStatus(workspace, { states });
  },
};
