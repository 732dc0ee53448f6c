import { textTable } from '../base/columns.ts';
import { formatNumber } from '../base/numbers.ts';
import { withStatus } from '../workspace/workspace.ts';
import { ordinalFrom } from './grammar/arguments.ts';
import type { Command } from './command.ts';
import { changeChosen, type Grammar, inModelUnit, select } from './grammar/selection.ts';

const GRAMMAR: Grammar = { kind: 'constant', values: 'withUnits', switches: [], keys: [{ name: 'maneuver' }] };

export const constant: Command = {
  name: 'const',
  synonyms: ['constants'],
  names: 'constants',
  words: ['all', 'maneuver='],
  isEdit: true,
  run(text, { workspace, print }) {
    const { status, model, data } = workspace;
    const declared = model.outline.constants;
    const selection = select(text, status.constants, GRAMMAR);
    const maneuverText = selection.keys.get('maneuver');
    const maneuver =
      maneuverText === undefined ? undefined : ordinalFrom(maneuverText, 'maneuver', data?.maneuvers.length ?? 1);
    const constants = changeChosen(status.constants, selection, (old, given, i) => {
      if (!given) return old;
      const value = inModelUnit(given, declared[i]);
      if (maneuver === undefined) return { ...old, value, byManeuver: [] };
      const others = old.byManeuver.filter((other) => other.maneuver !== maneuver);
      return { ...old, byManeuver: [...others, { maneuver, value }].sort((a, b) => a.maneuver - b.maneuver) };
    });
    const lines = textTable(
      [...selection.chosen.keys()],
      [
        { heading: 'constant', cell: (i) => constants[i].name },
        { heading: 'value', cell: (i) => formatNumber(constants[i].value, 10), isNumber: true },
        { heading: 'unit', cell: (i) => declared[i].unit },
        {
          heading: 'except',
          cell: (i) =>
            constants[i].byManeuver
              .map((own) => `${formatNumber(own.value, 10)} in maneuver ${own.maneuver}`)
              .join(', '),
        },
      ],
    );
    print(selection.chosen.size > 0 ? lines : 'The model has no constants.');
    return withStatus(workspace, { constants });
  },
};
