/** What every exported model opens with: where it came from, and how far it can be trusted. */
import { version } from '../../../package.json';
import { declarationOf } from '../../analysis/trim/trim.ts';
import { nameOf } from '../../base/file-names.ts';
import { keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { isSameValue } from '../../base/same-value.ts';
import { counted, listed } from '../../base/wording.ts';
import { isFromEnvelope } from '../../model/whole-airplane.ts';
import { describeValues, GIVEN_TOLERANCES } from '../../protocol/airplane.ts';
import { describeVerdict } from '../../protocol/results.ts';
import { reviewOf } from '../../review/quick-review.ts';
import { describeDataFile } from '../../status/status.ts';
import { countSamples, samplesOfEach } from '../../status/windows.ts';
import type { Evaluation } from '../../workspace/evaluation.ts';
import type { KeptFit } from '../../workspace/kept-results.ts';
import { presentFitsOf } from '../../workspace/present-fit.ts';
import { changedFromText, resultViewsOf, type Workspace } from '../../workspace/workspace.ts';
import type { Subject } from './exporter.ts';
import { paragraph } from './prose.ts';

export interface Range {
  readonly name: string;
  readonly unit: string;
  readonly low: number;
  readonly high: number;
}

/** What the model says that it covers; or else the extremes, within the fits' windows, of those of these signals that the data hold. */
export function regionOf(workspace: Workspace, signals: readonly { name: string; unit: string }[]): Range[] {
  const { model, status, data } = workspace;
  const { covered } = model.outline.physics;
  const unitOf = (name: string) => declarationOf(model.outline, name)?.unit ?? '';
  if (covered.length > 0)
    return covered.map(({ name, from, to }) => ({ name, unit: unitOf(name), low: from, high: to }));
  const earlier = earlierFitsOf(workspace).filter((fit) => isSameValue(fit.status.dataFiles, status.dataFiles));
  const windows = samplesOfEach(
    [status, ...earlier.map((fit) => fit.status)].flatMap((each) => each.windows),
    data,
  );
  const byKey = new Map(signals.map((signal) => [keyOf(signal.name), signal]));
  return [...byKey].flatMap(([key, { name, unit }]) => {
    const values = data?.signals.get(key)?.values;
    let [low, high] = [Infinity, -Infinity];
    for (const { first, last } of values ? windows : []) {
      for (const value of values?.subarray(first, last + 1) ?? []) {
        if (value < low) low = value;
        if (value > high) high = value;
      }
    }
    return low <= high ? { name, unit, low, high } : [];
  });
}

const describeRange = ({ name, unit, low, high }: Range): string =>
  `${name} from ${formatNumber(low, 4)} to ${formatNumber(high, 4)} ${unit}`.trim();

/** The first two lines hold nothing of the user's, since Python looks there for an encoding. */
export function headOf({ evaluation, window }: Subject, region: readonly Range[]): string[] {
  const { model, status, data } = evaluation.workspace;
  const samples = countSamples(samplesOfEach(status.windows, data));
  const files = listed(status.dataFiles.map(describeDataFile));
  const differs =
    status.parameters.some(({ each }) => each) || status.constants.some(({ byManeuver }) => byManeuver.length > 0);
  return [
    `Written by pEst Workstation ${version}.`,
    '',
    `Model: ${model.outline.title ? `${model.outline.title} (${model.file})` : model.file}`,
    ...(status.title ? [`Case: ${status.title}`] : []),
    ...paragraph(
      data
        ? `Data: ${files}; ${counted(samples, 'sample')} in ${counted(status.windows.length, 'window')}`
        : 'Data: none',
    ),
    ...[...describeFit(evaluation), ...describeMatches(evaluation.workspace)].flatMap(paragraph),
    ...(differs ? [`Values that differ between windows are those of window ${window + 1}.`] : []),
    ...(region.length > 0 ? ['', 'The data covered this region. Outside it, the model is untested.'] : []),
    ...region.map((each) => `  ${describeRange(each)}`),
  ];
}

function describeFit(evaluation: Evaluation): string[] {
  const { workspace, assessment } = evaluation;
  const present = presentFitsOf(workspace);
  const others = earlierFitsOf(workspace).map(
    ({ name, review }) => `Some fixed values are from the fit "${name}". Its verdict: ${review.verdict ?? 'none'}.`,
  );
  if (!assessment && isFromEnvelope(workspace.model)) {
    const changed = changedFromText(workspace);
    const since = changed.length > 0 ? ` Changed since: ${listed(changed)}.` : '';
    return [`Fit: by envelope.${since}`, 'Verdict: none; such a model is judged by match.'];
  }
  if (!assessment)
    return ['Fit: none; these values are not, or no longer, those of a fit.', 'Verdict: none.', ...others];
  const { verdict, findings } = reviewOf(evaluation);
  const name = present[0] ? `"${present[0].name}", by ` : 'by ';
  return [
    `Fit: ${name}${workspace.status.options.estimator}. ${workspace.lastFit?.outcome.message ?? ''}`.trim(),
    verdict ? describeVerdict(verdict) : 'Verdict: none; the fit has not been reviewed.',
    ...findings.filter(({ matters }) => matters).map(({ message }) => `Finding: ${message}`),
    ...others,
  ];
}

/** The parameters that are as `envelope` wrote them into its model. */
export function valuesFromEnvelope(workspace: Workspace): Set<string> {
  if (!isFromEnvelope(workspace.model)) return new Set();
  const changed = changedFromText(workspace);
  return new Set(workspace.status.parameters.map(({ name }) => name).filter((name) => !changed.includes(name)));
}

function describeMatches(workspace: Workspace): string[] {
  const { matches = [] } = resultViewsOf(workspace);
  const outcomes = [true, false].flatMap((passed) => {
    const files = matches.filter((each) => each.passed === passed).map(({ file }) => nameOf(file));
    return files.length > 0
      ? `Proof of match: it ${passed ? 'passed' : 'failed'} ${listed(files, 'and', Infinity)}.`
      : [];
  });
  const given = matches.at(0)?.parts[0].tests.find(({ name }) => name === GIVEN_TOLERANCES)?.judgements ?? [];
  const tolerances = describeValues(given.map(({ name, unit, tolerance }) => ({ name, unit, value: tolerance })));
  return [
    ...outcomes,
    ...(tolerances ? [`These tolerances were given: ${tolerances}.`] : []),
    ...matches.flatMap(({ file, warnings }) => warnings.map((warning) => `${nameOf(file)}: ${warning}`)),
  ];
}

/** The other kept fits, most of whose estimates are now fixed values. An airplane's axes are fitted one after the other. */
function earlierFitsOf(workspace: Workspace): KeptFit[] {
  const present = presentFitsOf(workspace);
  const isHeld = (estimate: { name: string; value: number }) =>
    workspace.status.parameters.some(
      ({ name, value, active }) => name === estimate.name && value === estimate.value && !active,
    );
  return workspace.kept.fits.filter((fit) => {
    const free = fit.status.parameters.filter(({ active }) => active);
    return !present.includes(fit) && free.filter(isHeld).length > free.length / 2;
  });
}

export function doubtsOf(evaluation: Evaluation): string[] {
  const poor = [
    ...(reviewOf(evaluation).verdict === 'poor' ? ['this fit'] : []),
    ...earlierFitsOf(evaluation.workspace).flatMap(({ name, review }) =>
      review.verdict === 'poor' ? `the fit "${name}"` : [],
    ),
  ];
  return poor.length > 0
    ? [`The verdict on ${listed(poor)} is poor, so the exported model is not to be relied on.`]
    : [];
}
