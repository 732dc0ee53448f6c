/** The files of `export`: the free parameters, their bounds and their covariance. */
import { csvCell } from '../base/csv.ts';
import { UserError } from '../base/errors.ts';
import { quoteWord } from '../base/words.ts';
import { encodeMat, type MatValue } from '../data/formats/mat/write.ts';
import type { ExtensionFor } from '../protocol/exports.ts';
import { type Grade, type Standing, standingOf, type Verdict } from '../protocol/results.ts';
import { reviewOf } from '../review/quick-review.ts';
import { determinedPart } from '../uncertainty/bounds.ts';
import type { NamedFit } from '../workspace/all-fits.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { isAsBuilt } from '../workspace/workspace.ts';
import { asColumn, asMatrix, jsonText, rowsOf } from './matrices.ts';

/** Null, or NaN in a matrix, stands for what is not known. */
interface Estimates {
  readonly names: readonly string[];
  readonly units: readonly string[];
  readonly values: readonly number[];
  readonly bounds: readonly (number | null)[];
  readonly correctedBounds: readonly (number | null)[];
  readonly covariance: number[][];
  readonly correctedCovariance: number[][];
}

function exportedEstimates(evaluation: Evaluation): Estimates | null {
  const { assessment, correctedCovariance, correctedBounds } = evaluation;
  if (!assessment || !correctedCovariance || !correctedBounds) return null;
  const { unknowns, start } = evaluation.problem;
  const { bounds, inverse, varianceFactor } = assessment.uncertainty;
  const size = unknowns.length;
  const covariance = determinedPart(
    inverse.map((entry) => entry * varianceFactor),
    assessment.uncertainty,
  );
  return {
    names: unknowns.map(({ name }) => name),
    units: unknowns.map(({ unit = '' }) => unit),
    values: unknowns.map((_, i) => start[i]),
    bounds,
    correctedBounds,
    covariance: rowsOf(covariance, size),
    correctedCovariance: rowsOf(correctedCovariance, size),
  };
}

interface Exported extends Estimates {
  readonly cost: number;
  readonly verdict: Verdict | null;
  /** One for each name. Null before a review. */
  readonly intervals: readonly Standing['interval'][];
  readonly grades: readonly (Grade | null)[];
}

/** `own` is the present fit, and `fits` all of the case's by name. */
type Writer = (own: Exported, fits: ReadonlyMap<string, Exported>, title: string) => string | Uint8Array;

export function estimatesFile(
  extension: ExtensionFor<'estimates'>,
  present: Evaluation,
  all: readonly NamedFit[],
): { content: string | Uint8Array; names: string[] } {
  const found = all.flatMap(({ name, evaluation }) => {
    const estimates = exportedEstimates(evaluation);
    if (!estimates) return [];
    const review = reviewOf(evaluation);
    const standings = estimates.names.map((each) => standingOf(review, each));
    const exported = {
      cost: evaluation.match.cost ?? NaN,
      ...estimates,
      verdict: review.verdict,
      intervals: standings.map((each) => each?.interval ?? null),
      grades: standings.map((each) => each?.grade ?? null),
    };
    return { name: name ?? 'present', isPresent: evaluation === present, exported };
  });
  const own = found.find(({ isPresent }) => isPresent);
  if (!own && isAsBuilt(present.workspace))
    throw new UserError(
      'envelope leaves no covariance: export the model as .py, .m or .c, or use iterate 20 to fit it again without its prior.',
    );
  if (!own)
    throw new UserError(
      `The present values are not estimates, so they have no covariance: use iterate 20 first${found.length > 0 ? `, or fits ${quoteWord(found[0].name)}` : ''}.`,
    );
  const fits = new Map([own, ...found].map(({ name, exported }) => [name, exported]));
  return { content: WRITERS[extension](own.exported, fits, present.workspace.status.title), names: [...fits.keys()] };
}

const matVariables = (fit: Exported): Record<string, MatValue> => ({
  names: fit.names,
  units: fit.units,
  cost: asColumn([fit.cost]),
  values: asColumn(fit.values),
  bounds: asColumn(fit.bounds),
  correctedBounds: asColumn(fit.correctedBounds),
  covariance: asMatrix(fit.covariance),
  correctedCovariance: asMatrix(fit.correctedCovariance),
  verdict: fit.verdict ?? '',
  intervals: asMatrix(fit.intervals.map((interval) => [...(interval ?? [NaN, NaN])])),
  grades: fit.grades.map((grade) => grade ?? ''),
});

const WRITERS: Record<ExtensionFor<'estimates'>, Writer> = {
  '.json': (own, fits, title) => jsonText({ version: 1, title, ...own, fits: Object.fromEntries(fits) }),
  '.mat': (own, fits, title) =>
    encodeMat({
      title,
      ...matVariables(own),
      fits: { records: [...fits].map(([name, fit]) => ({ name, ...matVariables(fit) })) },
    }),
  /** Columns that would say nothing are left out, so that after a plain fit the covariance runs to the end of each row. */
  '.csv'(_, fits) {
    const number = (value: number | null = null) => (value === null || Number.isNaN(value) ? '' : String(value));
    const columns = [...new Set([...fits.values()].flatMap(({ names }) => names))];
    const ofSeveral = (...cells: string[]) => (fits.size > 1 ? cells : []);
    const isReviewed = [...fits.values()].some(({ grades }) => grades.some(Boolean));
    const ifReviewed = (...cells: string[]) => (isReviewed ? cells : []);
    const header = [
      'parameter',
      'value',
      'bound',
      'correctedBound',
      'unit',
      ...columns.map((name) => `cov_${name}`),
      ...ofSeveral('fit', 'verdict'),
      ...ifReviewed('intervalLow', 'intervalHigh', 'grade'),
    ];
    const rows = [...fits].flatMap(
      ([fit, { names, units, values, bounds, correctedBounds, covariance, verdict, intervals, grades }]) =>
        names.map((name, i) => [
          csvCell(name),
          ...[values[i], bounds[i], correctedBounds[i]].map(number),
          csvCell(units[i]),
          ...columns.map((other) => number(covariance[i][names.indexOf(other)])),
          ...ofSeveral(fit, verdict ?? '').map(csvCell),
          ...ifReviewed(number(intervals[i]?.[0]), number(intervals[i]?.[1]), grades[i] ?? ''),
        ]),
    );
    return [header.map(csvCell), ...rows].map((cells) => `${cells.join(',')}\n`).join('');
  },
};
