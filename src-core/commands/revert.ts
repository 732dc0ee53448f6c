import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { splitNameWords } from '../base/words.ts';
import { builtInNamed } from '../model/built-in.ts';
import { readText } from '../workspace/folder.ts';
import { isModule } from '../workspace/models.ts';
import { workspaceOfEntry } from '../workspace/revert.ts';
import { isSameWork, shownLike, withResult, type Workspace } from '../workspace/workspace.ts';
import type { Command, Context } from './command.ts';
import { nameFrom, required, takeSwitches } from './shared/arguments.ts';
import { writeModel } from './shared/model-file.ts';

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
    const { workspace: rebuilt, warnings } = await workspaceOfEntry(entry, workspace, { files, report, withOldModel });
    const next = shownLike(identifiedAs(rebuilt, workspace) ?? rebuilt, workspace);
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

/** If this is one of the fits that `identify` has just made, that fit, which still has its review and its validation. */
function identifiedAs(rebuilt: Workspace, { results, sources }: Workspace): Workspace | undefined {
  const { identify, calibrate }: Partial<Workspace['results']> = results;
  const fit = identify?.fits?.find(({ workspace }) => isSameWork(workspace, rebuilt));
  const identification = identify?.views?.identification;
  if (!fit || !identification || rebuilt.sources !== sources) return undefined;
  // Copies, since a result that is carried over an edit unchanged counts as stale.
  const checked = calibrate ? withResult(fit.workspace, 'calibrate', { ...calibrate }) : fit.workspace;
  return withResult(checked, 'identify', {
    ...identify,
    views: { identification: { ...identification, present: fit.name } },
  });
}

function bringBack(file: string, oldText: string, context: Context): void {
  const { files, print } = context;
  if (files.exists(file) && readText(files, file) === oldText) return;
  // The name comes from the history, and by now it may be that of any other kind of file.
  if (extensionOf(file) !== '.model' && !isModule(file))
    throw new UserError(`+model writes only to a file named *.model, which ${file} is not; revert without it.`);
  const kept = writeModel(file, oldText, 'revert', context);
  print(`Wrote the old model to ${file}${kept === undefined ? '' : `; entry ${kept} keeps the text that was there`}.`);
}
