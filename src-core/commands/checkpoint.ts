import { UserError } from '../base/errors.ts';
import type { Command } from './command.ts';
import { nameFrom, required } from './grammar/arguments.ts';

export const checkpoint: Command = {
  name: 'checkpoint',
  since: 1,
  run(text, { workspace, history, print }) {
    const name = required(nameFrom(text), 'checkpoint NAME');
    if (/^\d+$/.test(name))
      throw new UserError('A checkpoint cannot be named by a number, since entries are numbered already.');
    print(`Checkpoint ${name} is entry ${history.add(workspace, 'checkpoint', name)}.`);
  },
};
