/** The report's tables of estimates: one for each kind of parameter. */
import { indexOfName } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import { listed } from '../base/wording.ts';
import { unplacedSensors } from '../flight/fit-set-up.ts';
import { kindOf, type ParameterKind } from '../flight/parameter-kinds.ts';
import { quoteEstimate } from '../protocol/estimates.ts';
import { GRADE_MEANINGS, standingOf } from '../protocol/results.ts';
import { reviewOf } from '../review/quick-review.ts';
import { estimatesOf } from '../status/edit.ts';
import { inUnit, prettyUnit, shownUnit, shownUnitOf } from '../status/shown-units.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { isAsBuilt } from '../workspace/workspace.ts';
import { type Column, type Content, markup, table } from './html.ts';
import { figure, note, toned } from './report-parts.ts';

export const ESTIMATES_LEGEND = `The 95% interval is the one to quote. ${Object.entries(GRADE_MEANINGS)
  .map(([grade, meaning]) => `An estimate is ${grade} if ${meaning}.`)
  .join(' ')} The corrected bound is one standard deviation, and allows for coloured residuals.`;

function rowsOf(evaluation: Evaluation, kind: ParameterKind) {
  const { unknowns, start, setup } = evaluation.problem;
  const { outline } = setup.model;
  const review = reviewOf(evaluation);
  const isBuilt = isAsBuilt(evaluation.workspace);
  const bounds = isBuilt
    ? setup.status.parameters
        .filter(({ active }) => active)
        .flatMap(estimatesOf)
        .map(({ bound }) => bound)
    : evaluation.correctedBounds;
  return unknowns.flatMap(({ name, parameter }, i) => {
    if (kindOf(outline, parameter.name) !== kind) return [];
    const { unit, description } = outline.parameters[indexOfName(outline.parameters, parameter.name)];
    const shown = shownUnit(unit, setup.status.options);
    const [standing, corrected] = [standingOf(review, name), bounds?.[i] ?? null];
    return {
      name,
      description,
      standing,
      unit: prettyUnit(shown.unit),
      ...quoteEstimate(start[i], corrected, standing, shown.factor),
      corrected: inUnit(corrected, shown),
      predicted: isBuilt ? null : inUnit(parameter.predicted, shown) || null,
    };
  });
}

/** False if no such parameter is free or fixed at a value. A column that would be empty is left out. */
export function estimatesPart(evaluation: Evaluation, kind: ParameterKind): Content {
  const rows = rowsOf(evaluation, kind);
  type Row = (typeof rows)[number];
  const fixed = fixedValuesOf(evaluation, kind);
  const unplaced = kind === 'sensor' ? unplacedSensors(evaluation.problem.setup).map(({ signal }) => signal) : [];
  if (rows.length + fixed.length + unplaced.length === 0) return false;
  const columns: (Column<Row> | false)[] = [
    { heading: 'Parameter', cell: ({ name }) => markup`<b>${name}</b>` },
    { heading: 'Value', cell: ({ value }) => value, isNumber: true },
    { heading: 'Unit', cell: ({ unit }) => markup`<span>${unit}</span>` },
    { heading: '95% interval', cell: ({ range }) => range || '-', isNumber: true },
    rows.some(({ standing }) => standing) && {
      heading: 'Grade',
      cell: ({ standing }) =>
        standing && toned(standing.grade, { firm: true, loose: false, unknown: null }[standing.grade]),
    },
    figure(isAsBuilt(evaluation.workspace) ? 'Bound' : 'Corrected bound', ({ corrected }) => corrected || null, 2),
    rows.some(({ predicted }) => predicted) && figure('Predicted', ({ predicted }) => predicted, 4),
    rows.some(({ description }) => description) && { heading: 'Description', cell: ({ description }) => description },
  ];
  const dependent = rows.flatMap(({ name, standing }) =>
    standing && standing.grade !== 'firm' && standing.dependsOn.length > 0
      ? `${name} depends on ${standing.dependsOn.join(', ')}.`
      : [],
  );
  return [
    rows.length > 0 &&
      table(
        rows,
        columns.filter((column) => column !== false),
      ),
    kind === 'main' && dependent.length > 0 && note(dependent.join(' ')),
    fixed.length > 0 && note(`Fixed, and not zero: ${fixed.join(', ')}.`),
    unplaced.length > 0 &&
      note(`Taken to be at the reference point, since no position was given: ${listed(unplaced)}.`),
  ];
}

export function plainBoundsPart({ assessment, problem: { unknowns, setup } }: Evaluation): Content {
  if (!assessment) return false;
  const bounds = unknowns.map(({ name, unit = '' }, i) => {
    const bound = inUnit(assessment.uncertainty.bounds[i], shownUnit(unit, setup.status.options));
    return `${name} ${formatNumber(bound, 2)}`;
  });
  return note(`The plain Cramer-Rao bounds, which assume white residuals: ${bounds.join(', ')}.`);
}

function fixedValuesOf({ workspace: { kept, model, status } }: Evaluation, kind: ParameterKind): string[] {
  const isOfAnotherFit = (name: string, value: number) =>
    kept.fits.some((fit) =>
      fit.status.parameters.some((each) => each.active && each.name === name && each.value === value),
    );
  return status.parameters
    .filter(({ name, active, value }) => !active && value !== 0 && !isOfAnotherFit(name, value))
    .filter(({ name }) => kindOf(model.outline, name) === kind)
    .map(({ name, value }) => {
      const shown = shownUnitOf(model.outline.parameters, name, status.options);
      return `${name} ${formatNumber(inUnit(value, shown), 5)} ${shown.unit}`.trim();
    });
}
