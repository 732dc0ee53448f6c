/** The equations of a saved status, whose model file may have changed since. */
import { indexOfName } from '../base/names.ts';
import { isSameValue } from '../base/same-value.ts';
import { listed } from '../base/wording.ts';
import { quoteWord } from '../base/words.ts';
import type { Model } from '../model/model.ts';
import type { Declaration } from '../model/outline.ts';
import { parseModel } from '../model/parse.ts';
import { standardModel } from '../model/standard.ts';
import { isFromEnvelope } from '../model/whole-airplane.ts';
import type { StatusContents } from '../status/file/contents.ts';
import type { CaseFiles } from './case-files.ts';
import { hashOf } from './folder.ts';
import { isModule } from './models.ts';
import { storedResultsOf } from './restore.ts';

export interface ChosenModel {
  readonly model: Model;
  readonly file: string | null;
  /** Parameters that the status is to hold at zero. */
  readonly unsavedTerms?: readonly string[];
}

/**
 * An edit of the file is the user's own, and is followed with a warning. But the status keeps the equations that it was saved
 * with if the file held others even then, or if `terms` or `envelope` has written it since and that was never saved.
 */
export function modelForStatus(
  files: CaseFiles,
  found: ChosenModel,
  contents: StatusContents,
  warnings: string[],
): ChosenModel {
  const { model, file } = found;
  if (file === null || isModule(file) || !files.exists(file)) return found;
  const stored = storedResultsOf(contents);
  const added = unsavedTermsOf(model, contents);
  const ofTerms = `${file} has terms that were added after ${contents.file} was saved (${listed(added)})`;
  const ofEnvelope = `envelope wrote ${file} after ${contents.file} was saved`;
  const remedy = `model ${quoteWord(file)} loads the file as it is.`;
  if (contents.modelFile === undefined && added.length > 0 && isStandardWithTerms(model)) {
    warnings.push(`${ofTerms}, so the standard aircraft is in use; ${remedy}`);
    return { model: standardModel(), file: null };
  }
  if (contents.modelFile === undefined && contents.parameters.length > 0 && isFromEnvelope(model)) {
    warnings.push(`${ofEnvelope}, so the standard aircraft is in use; ${remedy}`);
    return { model: standardModel(), file: null };
  }
  if (typeof stored?.modelText !== 'string') {
    if (added.length === 0) return found;
    warnings.push(`${ofTerms}, so they are fixed at zero; param NAME +on frees one.`);
    return { ...found, unsavedTerms: added };
  }
  if (stored.modelText === model.text) return found;
  const hasChangedSince = stored.otherModelHash !== hashOf(files, file);
  // A new `envelope` moves the curves' breakpoints, and the saved values belong to the old ones.
  const isRebuilt = hasChangedSince && files.purposeOf(file) === 'envelope';
  if (added.length === 0 && hasChangedSince && !isRebuilt) {
    const kept = stored.fits.length > 0 ? ' The saved fits keep the old equations: see fits.' : '';
    warnings.push(`${file} has changed since ${contents.file} was saved, and the new equations are in use.${kept}`);
    return found;
  }
  const ofOther = isRebuilt ? ofEnvelope : `${file} did not hold the equations that were saved in ${contents.file}`;
  const cause = added.length > 0 ? ofTerms : ofOther;
  warnings.push(`${cause}, so the saved equations are in use; ${remedy}`);
  return { model: parseModel(stored.modelText, file), file };
}

const isAddedTerm = ({ group }: Declaration): boolean => group === 'Further terms';

const unsavedTermsOf = ({ outline }: Model, { parameters }: StatusContents): string[] =>
  outline.parameters
    .filter((each) => isAddedTerm(each) && indexOfName(parameters, each.name) < 0)
    .map(({ name }) => name);

function isStandardWithTerms({ outline }: Model): boolean {
  return isSameValue(
    outline.parameters.filter((each) => !isAddedTerm(each)),
    standardModel().outline.parameters,
  );
}
