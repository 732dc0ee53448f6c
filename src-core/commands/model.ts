import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { keyOf } from '../base/names.ts';
import { counted } from '../base/wording.ts';
import { splitFileWords } from '../base/words.ts';
import { BUILT_IN_NAMES, builtInNamed } from '../model/built-in.ts';
import { functionModel } from '../model/function-model.ts';
import type { Model } from '../model/model.ts';
import { parseModel } from '../model/parse.ts';
import { STANDARD_MODEL } from '../status/file/contents.ts';
import { readText } from '../workspace/folder.ts';
import { isModule, loadModel, ownModelFile, withModel } from '../workspace/models.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Command, Context } from './command.ts';
import { fileFrom, required, takeSwitches } from './grammar/arguments.ts';
import { modelBytes, modelWriting } from './models/model-file.ts';

export const model: Command = {
  name: 'model',
  since: 1,
  words: [STANDARD_MODEL, ...BUILT_IN_NAMES, '+copy'],
  canMendStartup: true,
  async run(text, context) {
    const { workspace, files, sessionState } = context;
    const { switches, rest } = takeSwitches(splitFileWords(text), [{ name: 'copy' }]);
    const file = fileFrom(rest, 'model [+copy] FILE');
    if (switches.get('copy')) return switchTo(copy(required(file, 'model +copy FILE'), context), context);
    if (file === undefined) return void context.print(describe(workspace));
    const isStandard = keyOf(file) === STANDARD_MODEL && !rest[0].isQuoted;
    const next = isStandard
      ? withModel(workspace, loadModel(files, null), null)
      : withModel(workspace, await load(file, context), (!files.exists(file) && builtInNamed(file)) || file);
    delete sessionState.startupFaults.model;
    return switchTo(next, context);
  },
};

function switchTo(next: Workspace, { workspace, history, print }: Context): Workspace {
  history.keep(workspace, `model ${next.status.modelFile ?? STANDARD_MODEL}`);
  print(describe(next));
  return next;
}

async function load(file: string, { files, workspace, requireSystemAccess }: Context): Promise<Model> {
  if (!isModule(file)) return loadModel(files, file, workspace);
  requireSystemAccess('A model module');
  const text = readText(files, file);
  return functionModel(await files.loadModule(file), file, text);
}

function copy(name: string, { workspace, files, replace }: Context): Workspace {
  const file = extensionOf(name) === '.model' ? name : `${name}.model`;
  if (!('equations' in workspace.model))
    throw new UserError('A model that is given as functions cannot be copied into a model file.');
  if (files.exists(file)) throw new UserError(`${file} already exists; choose another name.`);
  const { text } = workspace.model;
  replace(modelWriting(file, text), [modelBytes(files, ownModelFile(workspace), text)]);
  return withModel(workspace, parseModel(text, file), file);
}

function describe({ model: { outline }, status }: Workspace): string {
  const counts = [
    counted(outline.parameters.filter(({ isImplied }) => !isImplied).length, 'parameter'),
    counted(outline.states.length, 'state'),
    counted(outline.responses.length, 'response'),
  ];
  return `Model ${status.modelFile ?? STANDARD_MODEL}${outline.title ? ` (${outline.title})` : ''}: ${counts.join(', ')}.`;
}
