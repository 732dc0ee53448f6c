import { splitLines } from '../base/words.ts';
import { readText } from '../workspace/folder.ts';
import { fileFrom, required } from './arguments.ts';
import type { Command } from './command.ts';

export const doFile: Command = {
  name: 'do',
  canMendStartup: true,
  async run(text, context) {
    const file = required(fileFrom(text, 'do FILE'), 'do FILE');
    await context.runLines(file, splitLines(readText(context.files, file)));
  },
};
