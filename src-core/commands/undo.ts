import { splitWords } from '../base/words.ts';
import { expectNoMore } from './arguments.ts';
import type { Command } from './command.ts';

function stepping(name: 'undo' | 'redo', past: string): Command {
  return {
    name,
    since: 1,
    run(text, context) {
      expectNoMore(splitWords(text), name);
      context.print(`${past}: ${context.step(name)}`);
    },
  };
}

export const undo = stepping('undo', 'Undid');
export const redo = stepping('redo', 'Redid');
