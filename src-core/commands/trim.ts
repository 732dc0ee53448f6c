import { flow, textTable } from '../base/columns.ts';
import { UserError } from '../base/errors.ts';
import { indexOfName } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitWords } from '../base/words.ts';
import type { Declaration, ModelOutline } from '../model/outline.ts';
import { quantity } from '../status/quantities.ts';
import type { Command } from './command.ts';
import { itemNamed } from './grammar/arguments.ts';
import { valuesByName } from './grammar/named-values.ts';

export const trim: Command = {
  name: 'trim',
  since: 3,
  words: ['v=', 'alt=', 'gamma=', 'phi='],
  async run(text, context) {
    const { workspace, print } = context;
    const { trimmed } = await import('../workspace/trims.ts');
    const given = valuesByName(
      splitWords(text),
      (name) => heldNamed(workspace.model.outline, name),
      'trim KEY=VALUE [KEY=VALUE ...]',
    );
    const { next, view } = trimmed(workspace, given, context.usage === 'window');
    print(flow(['Trimmed at', ...view.given.map(({ name, unit, value }) => `${name} = ${quantity(value, unit, 5)}`)]));
    print(
      textTable(view.found, [
        { heading: 'found', cell: ({ name }) => name },
        { heading: 'value', cell: ({ value }) => formatNumber(value, 5), isNumber: true },
        { heading: 'unit', cell: ({ unit }) => unit },
      ]),
    );
    print(view.warnings, 'warning');
    context.emit({ type: 'reveal', panel: 'trim' });
    return next;
  },
};

function heldNamed(
  { physics, states, controls, extras, lets = [], constants }: ModelOutline,
  typed: string,
): Declaration {
  const { given, pairs } = physics.trim;
  const solved = pairs.map(({ unknown }) => ({ name: unknown }));
  if (indexOfName(solved, typed) >= 0) throw new UserError(`trim solves for ${typed}, so it cannot be given.`);
  const declared = [...states, ...lets].filter(({ name }) => indexOfName(given, name) >= 0);
  return itemNamed('key', [...declared, ...controls, ...extras, ...constants], typed);
}
