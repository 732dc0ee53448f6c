import { UserError } from '../base/errors.ts';
import { splitNameWords } from '../base/words.ts';
import { builtInNamed } from '../model/built-in.ts';
import { extensionOf, readText } from '../workspace/folder.ts';
import { isModule } from '../workspace/models.ts';
import { workspaceOf } from '../workspace/revert.ts';
import { withStatus } from '../workspace/workspace.ts';
import { required, takeSwitches } from './arguments.ts';
import { nameFrom } from './checkpoint.ts';
import type { Command, Context } from './command.ts';

export const revert: Command = {
  name: 'revert',
  since: 1,
  words: ['+model'],
  canMendStartup: true,
  async run(text, context) {
    const { workspace, files, history, report, sessionState } = context;
    const { switches, rest } = takeSwitches(splitNameWords(text), [{ name: 'model' }]);
    const entry = history.find(required(nameFrom(rest), 'revert NAME or revert NUMBER'));
    const withOldModel = switches.get('model') ?? false;
    const { workspace: next, warnings } = await workspaceOf(entry, workspace, { files, report, withOldModel });
    history.keep(workspace, `revert ${entry.id}`);
    if (withOldModel && entry.status.modelFile !== null && !builtInNamed(entry.status.modelFile))
      bringBack(entry.status.modelFile, entry.modelText, context);
    history.branchFrom(entry.id, next);
    Object.assign(sessionState, {
      startupFaults: next.data ? {} : { data: sessionState.startupFaults.data },
      isNew: false,
    });
    context.print(`Reverted to entry ${entry.id} (${entry.label}).`);
    warnings.forEach(context.warn);
    return next;
  },
};

/** The text that is overwritten goes into the history first, so that this too can be reverted. */
function bringBack(file: string, oldText: string, { files, workspace, history, print }: Context): void {
  const text = files.exists(file) ? readText(files, file) : undefined;
  if (text === oldText) return;
  // The name comes from the history, and by now it may be that of any other kind of file.
  if (extensionOf(file) !== '.model' && !isModule(file))
    throw new UserError(`+model writes only to a file named *.model, which ${file} is not; revert without it.`);
  const kept =
    text === undefined
      ? undefined
      : history.add(withStatus(workspace, { modelFile: file }), 'kept', `${file} before revert`, text);
  files.write(file, [oldText]);
  print(`Wrote the old model to ${file}${kept === undefined ? '' : `; entry ${kept} keeps the text that was there`}.`);
}
