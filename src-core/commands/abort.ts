import { splitWords } from '../base/words.ts';
import { expectNoMore } from './grammar/arguments.ts';
import type { Command } from './command.ts';

export const abort: Command = {
  name: 'abort',
  mustBeWhole: true,
  canMendStartup: true,
  run(text, context) {
    expectNoMore(splitWords(text), 'abort');
    context.history.keep(context.workspace, 'abort');
    context.exit();
  },
};
