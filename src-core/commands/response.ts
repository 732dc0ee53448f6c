import { formatNumber } from '../base/numbers.ts';
import { withStatus } from '../workspace/workspace.ts';
import { numberFrom, OFF, ON } from './grammar/arguments.ts';
import type { Command } from './command.ts';
import { switchTable } from './printing/displays.ts';
import { changeChosen, type Grammar, select } from './grammar/selection.ts';

const GRAMMAR: Grammar = {
  kind: 'response',
  values: 'none',
  switches: [ON, OFF],
  keys: [{ name: 'weight', stems: ['w'] }],
};

export const response: Command = {
  name: 'response',
  synonyms: ['output'],
  stems: ['resp', 'out'],
  names: 'responses',
  words: ['all', 'active', '+on', '+off', 'weight='],
  isEdit: true,
  run(text, { workspace, print }) {
    const selection = select(text, workspace.status.responses, GRAMMAR);
    const weightText = selection.keys.get('weight');
    const weight =
      weightText === undefined
        ? undefined
        : numberFrom(weightText, 'weight', 'a number that is not negative', (value) => value >= 0);
    const responses = changeChosen(workspace.status.responses, selection, (old) => ({
      ...old,
      active: selection.switches.get('on') ?? old.active,
      weight: weight ?? old.weight,
    }));
    print(
      switchTable('response', responses, selection, {
        heading: 'weight',
        cell: (each) => formatNumber(each.weight, 10),
        isNumber: true,
      }),
    );
    return withStatus(workspace, { responses });
  },
};
