import { quoteWord, splitLines } from '../base/words.ts';
import { warnOfCodePage } from '../data/text-encoding.ts';
import { readText } from '../workspace/folder.ts';
import { required, textFileFrom } from './grammar/arguments.ts';
import type { Command } from './command.ts';

export const doFile: Command = {
  name: 'do',
  canMendStartup: true,
  async run(text, context) {
    const given = textFileFrom(text, 'do FILE');
    const file = required(given.file, 'do FILE');
    const source = readText(context.files, file, given.encoding);
    warnOfCodePage(source, file, `do ${quoteWord(file)} encoding=NAME`).forEach(context.warn);
    await context.runLines(file, splitLines(source));
  },
};
