/** Which of a case's kept fits the present status is. */
import { isSameValue } from '../base/same-value.ts';
import { standardModel } from '../model/standard.ts';
import type { FitSummary, Review, WindowPrediction } from '../protocol/results.ts';
import { alignedWith } from '../status/edit.ts';
import { optionsThatChange } from '../status/options.ts';
import type { DataFile, Status } from '../status/status.ts';
import { samplesOfEach } from '../status/windows.ts';
import { haveSameDataSettings } from './data.ts';
import type { KeptFit, KeptResults } from './kept-results.ts';
import { ownModelFile } from './models.ts';
import { dataHashOf, isAsFitted, resultViewsOf, withResult, type Workspace } from './workspace.ts';

/**
 * The model's text to keep with a fit. Null for a built-in model, so that the fit follows a later release's version of
 * it.
 */
export function keptTextOf(workspace: Workspace): string | null {
  const { model, status } = workspace;
  const isBuiltIn = status.modelFile === null ? model.text === standardModel().text : ownModelFile(workspace) === null;
  return isBuiltIn ? null : model.text;
}

/** Several, if the user has kept it under further names. */
export function presentFitsOf(workspace: Workspace): KeptFit[] {
  const { estimated, kept } = workspace;
  return isAsFitted(workspace) ? kept.fits.filter(({ status }) => status === estimated?.status) : [];
}

export function fitSummariesOf(workspace: Workspace): FitSummary[] {
  const present = presentFitsOf(workspace);
  return workspace.kept.fits.map((fit) => ({
    name: fit.name,
    verdict: fit.review.verdict,
    converged: fit.ending.outcome.converged,
    isPresent: present.includes(fit),
    hasLostItsData: hasLostItsData(fit, workspace),
  }));
}

/** A review or a validation of the present fit goes into what is kept of it. */
export function withChecksKept(workspace: Workspace): Workspace {
  const { review, predictions } = resultViewsOf(workspace);
  const outdated = presentFitsOf(workspace).filter(
    (fit) => (review && review !== fit.review) || (predictions && predictions !== fit.predictions),
  );
  if (outdated.length === 0) return workspace;
  const checks = { ...(review && { review, isReviewed: true }), ...(predictions && { predictions }) };
  const fits = workspace.kept.fits.map((fit) => (outdated.includes(fit) ? { ...fit, ...checks } : fit));
  return { ...workspace, kept: { ...workspace.kept, fits } };
}

export const withReview = (workspace: Workspace, review: Review): Workspace =>
  withResult(workspace, 'review', { summary: {}, views: { review } });

export const withPredictions = (workspace: Workspace, predictions: readonly WindowPrediction[]): Workspace =>
  withResult(workspace, 'validate +windows', { summary: { predictions }, views: { predictions } });

/** For a status that comes from a file or from the history. If it is one of these fits, it gets back all that the fit found. */
export function withKeptResults(restored: Workspace, kept: KeptResults, wanted = kept.fits): Workspace {
  const { model, data, status: own } = restored;
  const hasBounds = own.parameters.some(({ active, bound }) => active && bound !== null);
  const plain: Workspace = {
    ...restored,
    kept,
    results: {},
    lastFit: null,
    estimated: hasBounds ? { model, status: own, data, assessment: null, tuning: null, warnings: [] } : null,
  };
  const fit = wanted.find((each) => isStatusOf(each, plain));
  if (!fit) return plain;
  // A status file has ten digits, and the fit has them all.
  const { parameters, constants, states, responses, windows } = alignedWith(model.outline, fit.status);
  const status = { ...own, parameters, constants, states, responses, windows };
  let next: Workspace = {
    ...plain,
    status,
    lastFit: fit.ending,
    estimated: { model, status, data, assessment: null, tuning: null, warnings: fit.warnings, restoredFrom: fit },
    kept: {
      ...kept,
      fits: kept.fits.map((each) => (isSameValue(each.ending, fit.ending) ? { ...each, status } : each)),
    },
  };
  if (fit.isReviewed) next = withReview(next, fit.review);
  return fit.predictions ? withPredictions(next, fit.predictions) : next;
}

function isStatusOf(fit: KeptFit, workspace: Workspace): boolean {
  const { model, data, status } = workspace;
  const settingsOf = ({ parameters, constants, flags, states, responses, windows, options }: Status) => [
    parameters.map((parameter) => ({ ...parameter, change: 0 })),
    [constants, flags, states, responses],
    samplesOfEach(windows, data),
    optionsThatChange('results', options),
  ];
  return (
    fit.modelText === keptTextOf(workspace) &&
    haveSameDataSettings(fit.status, status) &&
    isSameValue(fit.status.dataFiles, status.dataFiles) &&
    isSameValue(settingsOf(alignedWith(model.outline, fit.status)), settingsOf(status), agreeInStatusFile) &&
    !hasLostItsData(fit, workspace)
  );
}

/** A status file has ten digits, and writes 0 for a bound that is not known. */
const agreeInStatusFile = (a: unknown, b: unknown): boolean =>
  [a, b].every((value) => typeof value === 'number' || value === null) &&
  Math.abs(Number(a) - Number(b)) <= 1e-9 * Math.abs(Number(a));

/** Whether the files that it was fitted to are read here, and now hold something else. */
export const hasLostItsData = ({ status, dataHash }: KeptFit, workspace: Workspace): boolean =>
  isSameValue(status.dataFiles, workspace.status.dataFiles) && dataHash !== null && dataHash !== dataHashOf(workspace);

/** The results as they apply to these data, whose files may have been renamed. Null if they are of another flight. */
export function resultsFor(
  kept: KeptResults,
  savedWith: readonly DataFile[],
  workspace: Workspace,
): KeptResults | null {
  const { dataFiles } = workspace.status;
  if (savedWith.at(0)?.file === dataFiles.at(0)?.file) return kept;
  const fits = kept.fits
    .filter(({ dataHash }) => dataHash !== null && dataHash === dataHashOf(workspace))
    .map((fit) => ({
      ...fit,
      status: { ...fit.status, dataFiles },
      ending: { ...fit.ending, from: { ...fit.ending.from, dataFiles } },
    }));
  return fits.length > 0 ? { ...kept, fits } : null;
}
