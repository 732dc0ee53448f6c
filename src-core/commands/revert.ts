import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { splitNameWords } from '../base/words.ts';
import { builtInNamed } from '../model/built-in.ts';
import { readText } from '../workspace/folder.ts';
import { isModule } from '../workspace/models.ts';
import { withRepeated } from '../workspace/repeat.ts';
import { workOfEntry, workspaceOf } from '../workspace/revert.ts';
import { shownLike } from '../workspace/workspace.ts';
import { checkPermission } from '../workspace/write-gate.ts';
import type { Command, Context } from './command.ts';
import { nameFrom, required, takeSwitches } from './grammar/arguments.ts';
import { modelWriting, writeModel } from './models/model-file.ts';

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
    const work = workOfEntry(entry);
    const { workspace: rebuilt, warnings } = await workspaceOf(work, workspace, {
      files,
      report,
      withOldModel,
    });
    const next = await withRepeated(shownLike(rebuilt, workspace), work.asked, {
      files,
      report,
      warn: (message) => warnings.push(message),
    });
    const { modelFile } = entry.status;
    const written = withOldModel && modelFile !== null && !builtInNamed(modelFile) ? modelFile : null;
    if (written !== null) checkPermission(files, modelWriting(written, workspace.model.text), context.permitted);
    history.keep(workspace, `revert ${entry.id}`);
    if (written !== null) bringBack(written, entry.modelText, context);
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

function bringBack(file: string, oldText: string, context: Context): void {
  const { files, print } = context;
  if (files.exists(file) && readText(files, file) === oldText) return;
  // The name comes from the history, and by now it may be that of any other kind of file.
  if (extensionOf(file) !== '.model' && !isModule(file))
    throw new UserError(`+model writes only to a file named *.model, which ${file} is not; revert without it.`);
  const kept = writeModel(modelWriting(file, context.workspace.model.text), oldText, 'revert', context);
  print(`Wrote the old model to ${file}${kept === undefined ? '' : `; entry ${kept} keeps the text that was there`}.`);
}
