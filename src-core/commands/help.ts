import { splitWords } from '../base/words.ts';
import { expectNoMore } from './grammar/arguments.ts';
import type { Command } from './command.ts';

export const help: Command = {
  name: 'help',
  synonyms: ['?'],
  names: 'topics',
  words: ['commands', 'variables', 'topics'],
  canMendStartup: true,
  async run(text, context) {
    const [word, ...more] = splitWords(text);
    expectNoMore(more, 'help [NAME]');
    const { helpLines } = await import('./printing/help-pages.ts');
    context.print(helpLines(word?.text ?? 'help', context), 'help');
  },
};
