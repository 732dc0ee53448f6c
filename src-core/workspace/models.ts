import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import { quoteWord } from '../base/words.ts';
import { withinLimits } from '../least-squares/surface.ts';
import { BUILT_IN_TEXTS, builtInModel, builtInNamed } from '../model/built-in.ts';
import type { Model } from '../model/model.ts';
import { parseModel } from '../model/parse.ts';
import { standardModel } from '../model/standard.ts';
import { alignedWith, withDefaultsOf, withMeans, withValue } from '../status/edit.ts';
import type { CaseFiles } from './case-files.ts';
import { reassembled } from './data.ts';
import { readText } from './folder.ts';
import type { Workspace } from './workspace.ts';

export const isModule = (file: string | null): boolean => /^\.[cm]?[jt]s$/.test(extensionOf(file ?? ''));

/** The case's own file of the model. Null for one that comes with the program. */
export function ownModelFile({ model, status: { modelFile } }: Workspace): string | null {
  const builtIn = builtInNamed(modelFile);
  return builtIn && model.text === BUILT_IN_TEXTS[builtIn] ? null : modelFile;
}

/** The model that a status names. A module is code, which only the user's own `model` command may run. */
export function loadModel(files: CaseFiles, file: string | null, present?: Workspace): Model {
  const isPresent = present?.status.modelFile === file;
  // With no file, the present model may be one that a program gave.
  if (file === null) return isPresent ? present.model : standardModel();
  if (isModule(file)) {
    if (isPresent) return present.model;
    throw new UserError(
      `The status is for the model module ${file}, which runs only if you ask: first use model ${quoteWord(file)}.`,
    );
  }
  const builtIn = builtInNamed(file);
  if (builtIn && !files.exists(file)) return builtInModel(builtIn);
  const text = readText(files, file);
  return isPresent && text === present.model.text ? present.model : parseModel(text, file);
}

/**
 * The workspace under other equations. One that declares most of the same parameters, or a larger or smaller
 * version of the same file, keeps the settings by name. An unrelated model starts from its own defaults, since its `cma` may well
 * be in other units.
 */
export function withModel(workspace: Workspace, model: Model, modelFile: string | null): Workspace {
  const { status } = workspace;
  if (model === workspace.model) return { ...workspace, status: { ...status, modelFile } };
  const [own, others] = [model, workspace.model].map(({ outline }) =>
    outline.parameters.filter(({ isImplied }) => !isImplied),
  );
  const sharedCount = own.filter(({ name }) => indexOfName(others, name) >= 0).length;
  const counts = [own.length, others.length];
  const isRelated = 2 * sharedCount >= (modelFile === status.modelFile ? Math.min(...counts) : Math.max(...counts));
  const kept = isRelated ? withEditedDefaults(workspace, model) : withDefaultsOf(model.outline, status);
  const next = reassembled({ ...workspace, model, status: { ...alignedWith(model.outline, kept), modelFile } });
  if (!next.data) return next;
  const isNew = (signal: string) =>
    !isRelated || !workspace.model.outline.constants.some(({ meanOf }) => meanOf === signal);
  return { ...next, status: withMeans(next.status, model.outline, next.data, isNew) };
}

/** Where the new text gives a different default, the user has just edited that number and means it. The item's other settings stay. */
function withEditedDefaults({ status, model: old }: Workspace, model: Model): Workspace['status'] {
  function updated<Item, Value>(
    items: readonly Item[],
    [before, after]: readonly (readonly { name: string; value: Value }[])[],
    update: (item: Item, value: Value, oldValue: Value) => Item,
  ): Item[] {
    const defaults = new Map(after.map(({ name, value }) => [keyOf(name), value]));
    return items.map((item, i) => {
      const value = defaults.get(keyOf(before[i].name)) ?? before[i].value;
      return value === before[i].value ? item : update(item, value, before[i].value);
    });
  }
  const outlines = [old.outline, model.outline];
  return {
    ...status,
    parameters: updated(
      status.parameters,
      outlines.map(({ parameters }) => parameters),
      (parameter, value, oldValue) => ({
        ...withValue(parameter, withinLimits(parameter, value)),
        predicted: parameter.predicted === oldValue ? value : parameter.predicted,
      }),
    ),
    constants: updated(
      status.constants,
      outlines.map(({ constants }) => constants),
      (constant, value) => ({ ...constant, value }),
    ),
    flags: updated(
      status.flags,
      outlines.map(({ flags }) => flags),
      (flag, active) => ({ ...flag, active }),
    ),
  };
}
