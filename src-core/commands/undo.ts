import { splitWords } from '../base/words.ts';
import type { Command } from './command.ts';
import { expectNoMore } from './grammar/arguments.ts';
import { warnIfModelFileDiffers } from './models/model-file.ts';

function stepping(name: 'undo' | 'redo', past: string): Command {
  return {
    name,
    since: 1,
    run(text, context) {
      expectNoMore(splitWords(text), name);
      const { command, workspace } = context.step(name);
      context.print(`${past}: ${command}`);
      if (workspace.model !== context.workspace.model) warnIfModelFileDiffers(workspace, context);
    },
  };
}

export const undo = stepping('undo', 'Undid');
export const redo = stepping('redo', 'Redid');
