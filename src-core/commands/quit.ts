import { splitWords } from '../base/words.ts';
import { expectNoMore } from './grammar/arguments.ts';
import type { Command } from './command.ts';
import { saveStatus } from './save.ts';

export const quit: Command = {
  name: 'quit',
  mustBeWhole: true,
  run(text, context) {
    expectNoMore(splitWords(text), 'quit alone, or save FILE and then abort');
    saveStatus(undefined, context);
    context.exit();
  },
};
