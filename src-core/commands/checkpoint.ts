import { UserError } from '../base/errors.ts';
import { splitNameWords } from '../base/words.ts';
import { required } from './arguments.ts';
import type { Command } from './command.ts';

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

/** An entry's name may be several words, with or without quotes. */
export function nameFrom(words: string | ReturnType<typeof splitNameWords>): string | undefined {
  const parts = (typeof words === 'string' ? splitNameWords(words) : words).map(
    ({ text, joint }) => (joint === '=' ? '=' : ' ') + text,
  );
  return parts.join('').trim() || undefined;
}
