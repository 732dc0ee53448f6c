/** All that a command can change, as one immutable value. A command that fails simply returns no new one. */
import { isSameValue } from '../base/same-value.ts';
import type { Recording } from '../data/recording.ts';
import type { TimeHistory } from '../data/time-history.ts';
import type { Assessment } from '../estimators/fit.ts';
import type { Tuning } from '../estimators/problem/problem.ts';
import type { Model } from '../model/model.ts';
import { isFromEnvelope } from '../model/whole-airplane.ts';
import type { NamedValue } from '../protocol/airplane.ts';
import type { ResultViews } from '../protocol/results.ts';
import { estimatesOf, initialStatus, withEstimates } from '../status/edit.ts';
import { type Options, optionsThatChange } from '../status/options.ts';
import type { Status } from '../status/status.ts';
import { haveSameResults, type KeptFit, type KeptResults, type LastFit, NO_RESULTS } from './kept-results.ts';

export interface Source {
  readonly recording: Recording;
  readonly hash: () => string | null;
}

/** What decides the computed responses and the cost. */
export interface Inputs {
  readonly model: Model;
  readonly status: Status;
  readonly data: TimeHistory | null;
}

/** Inputs whose values are estimates. They are those of the workspace until it is next edited. */
export interface Estimated extends Inputs {
  /** Null for a status that was restored: it is worked out when needed. */
  readonly assessment: Assessment | null;
  /** The kept fit that it was restored from, if any. */
  readonly restoredFrom?: KeptFit;
  readonly tuning: Tuning | null;
  readonly warnings: readonly string[];
}

export interface MatchRequest {
  readonly files: readonly string[];
  readonly tolerances: readonly NamedValue[];
}

/** What is stored of a trim and a match: see `repeat.ts`. */
export interface Asked {
  readonly trim?: readonly NamedValue[];
  readonly match?: MatchRequest;
}

/** What a command such as `modes` or `validate` found. */
export interface AnalysisResult {
  /** Its keys of the JSON result. */
  readonly summary: Readonly<Record<string, unknown>>;
  readonly warnings?: readonly string[];
  readonly views?: ResultViews;
  readonly asked?: Asked;
}

export interface Workspace extends Inputs {
  /** One for each of `status.dataFiles`. */
  readonly sources: readonly Source[];
  readonly lastFit: LastFit | null;
  readonly estimated: Estimated | null;
  /** By command. They go with the next edit. */
  readonly results: Readonly<Record<string, AnalysisResult>>;
  readonly kept: KeptResults;
}

export function emptyWorkspace(model: Model): Workspace {
  const status = initialStatus(model.outline);
  return { model, status, data: null, sources: [], lastFit: null, estimated: null, results: {}, kept: NO_RESULTS };
}

export function haveSameInputs(a: Inputs, b: Inputs): boolean {
  const lists = ['parameters', 'constants', 'flags', 'states', 'responses', 'windows'] as const;
  return (
    a.model === b.model &&
    a.data === b.data &&
    isSameValue(optionsThatChange('results', a.status.options), optionsThatChange('results', b.status.options)) &&
    lists.every((list) => isSameValue(a.status[list], b.status[list]))
  );
}

/** The last fit, unless that was `iterate 0`, which only evaluates. */
export const lastEstimationOf = ({ lastFit }: Workspace): LastFit | null => (lastFit?.mostIterations ? lastFit : null);

export const hasSameStatus = (a: Inputs, b: Inputs): boolean =>
  a.model.text === b.model.text && isSameValue(a.status, b.status);

export const isSameWork = (a: Workspace, b: Workspace): boolean =>
  hasSameStatus(a, b) && haveSameResults(a.kept, b.kept) && isSameValue(askedOf(a), askedOf(b));

export const withStatus = (workspace: Workspace, changes: Partial<Status>): Workspace => ({
  ...workspace,
  status: { ...workspace.status, ...changes },
});

export const withResult = (workspace: Workspace, key: string, result: AnalysisResult): Workspace => ({
  ...workspace,
  results: { ...workspace.results, [key]: result },
});

export function withoutStaleResults(next: Workspace, before: Workspace): Workspace {
  const fresh = Object.entries(next.results).filter(([key, result]) => result !== before.results[key]);
  const isSame = fresh.length === Object.keys(next.results).length || haveSameInputs(next, before);
  return isSame ? next : { ...next, results: Object.fromEntries(fresh) };
}

export const resultViewsOf = ({ results }: Workspace): ResultViews =>
  Object.values(results).reduce((all, { views }) => ({ ...all, ...views }), {});

export const askedOf = ({ results }: Workspace): Asked | undefined =>
  Object.values(results).reduce<Asked | undefined>((all, { asked }) => (asked ? { ...all, ...asked } : all), undefined);

/** Every file that the work rests on: its own data, and the records of its match. */
export const dataFileNamesOf = (workspace: Workspace): string[] => [
  ...workspace.status.dataFiles.flatMap(({ file, joined = [] }) => [file, ...joined]),
  ...(askedOf(workspace)?.match?.files ?? []),
];

/** Null if there are no files, or one has changed since it was read. */
export function jointHashOf(files: readonly Pick<Source, 'hash'>[]): string | null {
  const hashes = files.map(({ hash }) => hash());
  return hashes.length === 0 || hashes.includes(null) ? null : hashes.join(' ');
}

export const dataHashOf = ({ sources }: Workspace): string | null => jointHashOf(sources);

/** Bounds outlast an edit, as in 2.1, but they say nothing about other samples. */
export function withoutStaleBounds(next: Workspace, before: Workspace): Workspace {
  const hasSameSamples = next.data === before.data && isSameValue(next.status.windows, before.status.windows);
  if (hasSameSamples || next.estimated !== before.estimated || isJustBuilt(next)) return next;
  const parameters = next.status.parameters.map((parameter) =>
    withEstimates(
      parameter,
      estimatesOf(parameter).map(({ value }) => ({ value, bound: null })),
    ),
  );
  return withStatus(next, { parameters });
}

export function withEstimator(workspace: Workspace, estimator: Options['estimator']): Workspace {
  const { options } = workspace.status;
  return options.estimator === estimator ? workspace : withStatus(workspace, { options: { ...options, estimator } });
}

/** Whether the values are those of the last fit, with no edit since. */
export const isAsFitted = (workspace: Workspace): boolean =>
  workspace.estimated !== null && haveSameInputs(workspace.estimated, workspace);

/** Other work, shown in the units that the user has now chosen. */
export const shownLike = (other: Workspace, present: Workspace): Workspace =>
  withStatus(other, { options: { ...other.status.options, ...optionsThatChange('display', present.status.options) } });

/** The parameters and constants that no longer have the values in the model's text, to its eight digits. */
export function changedFromText({ model: { outline }, status }: Inputs): string[] {
  const declared = [...outline.parameters, ...outline.constants];
  return [...status.parameters, ...status.constants].flatMap((item, i) => {
    const varies = 'each' in item ? item.each !== null : item.byManeuver.length > 0;
    return varies || Math.abs(item.value - declared[i].value) <= 1e-7 * Math.abs(item.value) ? [] : item.name;
  });
}

/**
 * Whether the values are those that `envelope` ended with. It leaves no `estimated`, so `isAsFitted` cannot tell. After a
 * restore the signs are the values in the model's text, and bounds, which any change of the samples would have removed.
 */
export const isAsBuilt = (workspace: Workspace): boolean =>
  isJustBuilt(workspace) ||
  (isFromEnvelope(workspace.model) &&
    workspace.status.parameters.some(({ bound }) => bound !== null) &&
    changedFromText(workspace).length === 0);

const isJustBuilt = ({ lastFit, status, estimated }: Workspace): boolean =>
  estimated === null && lastFit !== null && lastFit.mostIterations > 0 && isSameValue(lastFit.from, status);
