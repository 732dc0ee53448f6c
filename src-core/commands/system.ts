import { UserError } from '../base/errors.ts';
import { splitLines } from '../base/words.ts';
import { required } from './grammar/arguments.ts';
import type { Command } from './command.ts';

export const system: Command = {
  name: 'system',
  canMendStartup: true,
  async run(text, context) {
    const { status, output } = await context.runSystem(required(text.trim() || undefined, 'system COMMAND'));
    if (output.trim() !== '') context.print(splitLines(output.trimEnd()));
    if (status !== 0)
      throw new UserError(
        `The system command ${status === null ? 'was ended by a signal' : `failed with exit status ${status}`}.`,
      );
  },
};
