import { UserError } from '../base/errors.ts';
import { matchKeyword } from '../base/keywords.ts';
import { splitWords } from '../base/words.ts';
import { required } from './grammar/arguments.ts';
import type { Command } from './command.ts';
import { VARIABLES } from './grammar/variables.ts';

export const set: Command = {
  name: 'set',
  names: 'variables',
  isEdit: true,
  canMendStartup: true,
  run(text, context) {
    const [word, ...rest] = splitWords(text);
    const variable = matchKeyword('variable', required(word, 'set VARIABLE VALUE').text, VARIABLES);
    if (!variable.set) throw new UserError(`${variable.name} cannot be set; use show ${variable.name}.`);
    const next = variable.set(rest, context);
    context.print(variable.show(next, context));
    return next;
  },
};
