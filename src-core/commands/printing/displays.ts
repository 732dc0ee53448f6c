/** The tables that more than one command prints. */
import { alignColumns, type TextColumn, textTable } from '../../base/columns.ts';
import { indicesWhere } from '../../base/lists.ts';
import { formatNumber } from '../../base/numbers.ts';
import { supportedDigits } from '../../base/supported-digits.ts';
import { counted } from '../../base/wording.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { isMain } from '../../estimators/problem/roles.ts';
import type { ResponseFigures } from '../../estimators/results.ts';
import { estimateName } from '../../estimators/problem/unknowns.ts';
import { traitsOf } from '../../estimators/table.ts';
import { quoteEstimate } from '../../protocol/estimates.ts';
import { reviewOf } from '../../review/quick-review.ts';
import { estimatesOf } from '../../status/edit.ts';
import { clockText, fitsClock } from '../../status/file/fields.ts';
import type { Switchable } from '../../status/status.ts';
import { durationOf } from '../../status/windows.ts';
import type { Evaluation } from '../../workspace/evaluation.ts';
import { noisesOf } from '../../workspace/noises.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Selection } from '../grammar/selection.ts';

const nothingChosen = (kind: string): string[] => [`No ${kind} is active; "${kind} all" lists every one.`];

export function switchTable<Item extends Switchable>(
  kind: string,
  items: readonly Item[],
  { chosen }: Selection,
  ...more: TextColumn<Item>[]
): string[] {
  if (chosen.size === 0) return nothingChosen(kind);
  return textTable(
    [...chosen.keys()].map((i) => items[i]),
    [
      { heading: kind, cell: ({ name }) => name },
      { heading: 'status', cell: ({ active }) => (active ? 'on' : 'off') },
      ...more,
    ],
  );
}

/**
 * Corrected bounds are shown beside the plain ones if `evaluation` has them. `rounded` gives each value only the digits
 * that its bound supports, where 2.1's own display gives them all.
 */
export function parameterTable(
  { status, model }: Workspace,
  indices: readonly number[],
  shown: { predicted?: boolean; bounds?: boolean; change?: boolean; rounded?: boolean },
  evaluation?: Evaluation,
): string[] {
  if (indices.length === 0) return nothingChosen('parameter');
  const rows = indices.flatMap((index) => {
    const parameter = status.parameters[index];
    const { unit } = model.outline.parameters[index];
    return estimatesOf(parameter).map((estimate, i) => ({
      ...parameter,
      ...estimate,
      unit,
      name: estimateName(parameter, i),
    }));
  });
  type Row = (typeof rows)[0];
  const figure = (heading: string, valueOf: (row: Row) => number | null, digits: number) => ({
    heading,
    cell: (row: Row) => formatNumber(valueOf(row), digits),
    isNumber: true,
  });
  const setting = (key: 'min' | 'max' | 'prior') => ({
    heading: key,
    cell: (row: Row) => (row[key] === null ? '' : formatNumber(row[key])),
    isNumber: true,
  });
  const correctedOf = ({ name }: Row) => (evaluation?.correctedCovariance ? evaluation.correctedBoundOf(name) : null);
  const valueOf = (row: Row) => {
    const bound = shown.rounded && (correctedOf(row) ?? row.bound);
    return bound ? supportedDigits(row.value, bound) : formatNumber(row.value, 7);
  };
  return textTable(rows, [
    { heading: 'parameter', cell: ({ name }) => name },
    { heading: 'value', cell: valueOf, isNumber: true },
    !!shown.bounds && figure('bound', ({ bound }) => bound, 3),
    !!shown.bounds && !!evaluation?.correctedCovariance && figure('corrected', correctedOf, 3),
    !!shown.predicted && figure('predicted', ({ predicted }) => predicted, 7),
    !!shown.change && figure('change', ({ change }) => change, 3),
    ...(['min', 'max', 'prior'] as const).map(setting),
    { heading: 'status', cell: ({ active }) => (active ? 'free' : 'fixed') },
    { heading: 'unit', cell: ({ unit }) => unit },
  ]);
}

export function figureTable(figures: readonly ResponseFigures[]): string[] {
  const fixed = (value: number | null, digits: number) => value?.toFixed(digits) ?? '-';
  const isFiltered = figures.some(({ unfilteredRSquared }) => unfilteredRSquared !== undefined);
  return textTable(figures, [
    { heading: 'response', cell: ({ name }) => name },
    { heading: 'rms', cell: ({ rms }) => formatNumber(rms, 4), isNumber: true },
    {
      heading: isFiltered ? 'R squared, one step' : 'R squared',
      cell: ({ rSquared }) => fixed(rSquared, 4),
      isNumber: true,
    },
    isFiltered && {
      heading: 'unfiltered',
      cell: ({ unfilteredRSquared = null }) => fixed(unfilteredRSquared, 4),
      isNumber: true,
    },
    { heading: 'Theil', cell: ({ theil }) => fixed(theil, 4), isNumber: true },
    { heading: '% of cost', cell: ({ share }) => fixed(share === null ? null : 100 * share, 1), isNumber: true },
  ]);
}

const noiseTable = (workspace: Workspace): string[] =>
  !traitsOf(workspace.status).filters
    ? []
    : textTable(noisesOf(workspace), [
        { heading: 'noise', cell: ({ label }) => label },
        {
          heading: 'value',
          cell: ({ noise, noiseBound }) =>
            noise && noiseBound ? supportedDigits(noise, noiseBound) : formatNumber(noise, 4),
          isNumber: true,
        },
        { heading: 'bound', cell: ({ noiseBound }) => formatNumber(noiseBound, 3), isNumber: true },
        { heading: 'unit', cell: ({ unit }) => unit },
      ]);

/** What a fit found. */
export function estimateTables(evaluation: Evaluation): string[] {
  const { workspace, match } = evaluation;
  const active = indicesWhere(workspace.status.parameters, ({ active }) => active);
  return [
    ...parameterTable(workspace, active, { bounds: true, rounded: true }, evaluation),
    ...noiseTable(workspace),
    ...figureTable(match.figures),
  ];
}

export function matrixTable(
  names: readonly string[],
  matrix: Float64Array,
  format = (value: number) => formatNumber(value, 4),
): string[] {
  const rows = names.map((name, i) => [
    name,
    ...names.slice(0, i + 1).map((_, j) => format(matrix[i * names.length + j])),
  ]);
  return alignColumns([['', ...names], ...rows], (column) => column > 0);
}

export const correlationTable = (names: readonly string[], correlations: Float64Array): string[] =>
  matrixTable(names, correlations, (value) => (Number.isNaN(value) ? '-' : value.toFixed(2)));

export const clockOf = (seconds: number): string =>
  fitsClock(seconds) ? clockText(seconds) : `${formatNumber(seconds, 13)} s`;

export function describeData(data: TimeHistory): string {
  if (data.frequencyTable) return `a frequency response of ${counted(data.time.length, 'row')}`;
  const seconds = data.maneuvers.reduce((sum, maneuver) => sum + durationOf(data, maneuver), 0);
  return `${counted(data.time.length, 'sample')}, ${counted(data.maneuvers.length, 'maneuver')}, ${formatNumber(seconds)} s, ${counted(data.signals.size, 'signal')} of the model`;
}

/** The main estimates as they should be quoted. Empty before a review. */
export function standingsTable(evaluation: Evaluation): string[] {
  const { standings } = reviewOf(evaluation);
  if (standings.length === 0) return [];
  const { problem } = evaluation;
  const rows = standings.map((standing, i) => ({
    ...standing,
    ...quoteEstimate(problem.start[i], null, standing, 1),
    unknown: problem.unknowns[i],
  }));
  const main = rows.filter(({ unknown }) => isMain(problem, unknown));
  return textTable(main.length > 0 ? main : rows, [
    { heading: 'estimate', cell: ({ name }) => name },
    { heading: 'value', cell: ({ value }) => value, isNumber: true },
    { heading: '95% from', cell: ({ ends }) => ends.at(0) ?? '-', isNumber: true },
    { heading: 'to', cell: ({ ends }) => ends.at(1) ?? '-', isNumber: true },
    { heading: 'unit', cell: ({ unknown }) => unknown.unit ?? '' },
    { heading: 'grade', cell: ({ grade }) => grade },
    { heading: 'depends on', cell: ({ dependsOn }) => dependsOn.join(', ') },
  ]);
}
