import { candidatesFor } from '../base/keywords.ts';
import { formatNumber } from '../base/numbers.ts';
import type { StateStatus } from '../status/status.ts';
import { withStatus } from '../workspace/workspace.ts';
import { numberFrom, OFF, ON } from './grammar/arguments.ts';
import type { Command } from './command.ts';
import { switchTable } from './printing/displays.ts';
import { changeChosen, type Grammar, isNone, select } from './grammar/selection.ts';

const GRAMMAR: Grammar = {
  kind: 'state',
  values: 'none',
  switches: [ON, OFF],
  keys: [{ name: 'limit' }, { name: 'noise', since: 2 }],
};

export const state: Command = {
  name: 'state',
  synonyms: ['states'],
  names: 'states',
  words: ['all', 'active', '+on', '+off', 'limit=', 'noise='],
  isEdit: true,
  run(text, { workspace, print }) {
    const selection = select(text, workspace.status.states, GRAMMAR);
    const limitText = selection.keys.get('limit');
    const limit =
      limitText === undefined || isNone(limitText)
        ? null
        : numberFrom(limitText, 'limit', 'a positive number or none', (value) => value > 0);
    const states = changeChosen(workspace.status.states, selection, (old) => ({
      ...withNoise(old, selection.keys.get('noise')),
      active: selection.switches.get('on') ?? old.active,
      limit: limitText === undefined ? old.limit : limit,
    }));
    const limits = {
      heading: 'limit',
      cell: ({ limit }: StateStatus) => (limit === null ? 'none' : formatNumber(limit, 10)),
      isNumber: true,
    };
    const noises = { heading: 'noise', cell: describeNoise, isNumber: true };
    print(switchTable('state', states, selection, limits, noises));
    return withStatus(workspace, { states });
  },
};

function withNoise(state: StateStatus, text: string | undefined): StateStatus {
  if (text === undefined) return state;
  if (candidatesFor(text, [{ name: 'automatic' }]).length > 0) return { ...state, isNoiseFixed: false };
  const noise = numberFrom(
    text,
    'noise',
    'auto, or a number that is not negative',
    (value) => value >= 0 && value < 1e100,
  );
  return { ...state, noise, noiseBound: null, isNoiseFixed: true };
}

const describeNoise = ({ noise, isNoiseFixed }: StateStatus): string =>
  noise === null ? '' : `${formatNumber(noise, 4)}${isNoiseFixed ? ' fixed' : ''}`;
