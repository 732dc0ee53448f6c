import { matchKeyword } from '../base/keywords.ts';
import { splitWords } from '../base/words.ts';
import type { Command } from './command.ts';
import { VARIABLES } from './grammar/variables.ts';

export const show: Command = {
  name: 'show',
  synonyms: ['list', 'display'],
  names: 'variables',
  run(text, context) {
    const named = splitWords(text).map((word) => matchKeyword('variable', word.text, VARIABLES));
    const settings = VARIABLES.filter(
      (variable) => variable.set && (variable.name !== 'window' || context.workspace.data),
    );
    context.print(
      (named.length > 0 ? named : settings).flatMap((variable) => variable.show(context.workspace, context)),
    );
  },
};
