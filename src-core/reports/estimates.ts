/** The files of `export`: the free parameters, their bounds and their covariance. */
import { csvCell } from '../base/csv.ts';
import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { indexOfName } from '../base/names.ts';
import { encodeMat } from '../data/formats/mat/write.ts';
import { determinedPart } from '../uncertainty/bounds.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { asColumn, asMatrix, jsonText, rowsOf } from './matrices.ts';

/** Null, or NaN in a matrix, stands for what is not known. */
export interface Estimates {
  readonly names: readonly string[];
  readonly units: readonly string[];
  readonly values: readonly number[];
  readonly bounds: readonly (number | null)[];
  readonly correctedBounds: readonly (number | null)[];
  readonly covariance: number[][];
  readonly correctedCovariance: number[][];
}

export function exportedEstimates(evaluation: Evaluation): Estimates | null {
  const { assessment, correctedCovariance, correctedBounds } = evaluation;
  if (!assessment || !correctedCovariance || !correctedBounds) return null;
  const { unknowns, start, setup } = evaluation.problem;
  const { bounds, inverse, varianceFactor } = assessment.uncertainty;
  const declared = setup.model.outline.parameters;
  const size = unknowns.length;
  const covariance = determinedPart(
    inverse.map((entry) => entry * varianceFactor),
    assessment.uncertainty,
  );
  return {
    names: unknowns.map(({ name }) => name),
    units: unknowns.map(({ parameter }) => declared[indexOfName(declared, parameter.name)].unit),
    values: unknowns.map((_, i) => start[i]),
    bounds,
    correctedBounds,
    covariance: rowsOf(covariance, size),
    correctedCovariance: rowsOf(correctedCovariance, size),
  };
}

export function estimatesFile(file: string, evaluation: Evaluation): string | Uint8Array {
  const write = WRITERS[extensionOf(file)];
  if (!write) throw new UserError(`export writes .csv, .json or .mat, so it cannot write ${file}.`);
  const estimates = exportedEstimates(evaluation);
  if (!estimates)
    throw new UserError('The present values are not estimates, so they have no covariance: use iterate 20 first.');
  return write(estimates, evaluation.workspace.status.title, evaluation.match.cost ?? NaN);
}

const WRITERS: Partial<Record<string, (estimates: Estimates, title: string, cost: number) => string | Uint8Array>> = {
  '.json': (estimates, title, cost) => jsonText({ version: 1, title, cost, ...estimates }),
  '.mat': ({ names, units, values, bounds, correctedBounds, covariance, correctedCovariance }, title, cost) =>
    encodeMat({
      title,
      names,
      units,
      cost: asColumn([cost]),
      values: asColumn(values),
      bounds: asColumn(bounds),
      correctedBounds: asColumn(correctedBounds),
      covariance: asMatrix(covariance),
      correctedCovariance: asMatrix(correctedCovariance),
    }),
  '.csv'({ names, units, values, bounds, correctedBounds, covariance }) {
    const number = (value: number | null) => (value === null || Number.isNaN(value) ? '' : String(value));
    const header = ['parameter', 'value', 'bound', 'correctedBound', 'unit', ...names.map((name) => `cov_${name}`)].map(
      csvCell,
    );
    const rows = names.map((name, i) => [
      csvCell(name),
      ...[values[i], bounds[i], correctedBounds[i]].map(number),
      csvCell(units[i]),
      ...covariance[i].map(number),
    ]);
    return [header, ...rows].map((cells) => `${cells.join(',')}\n`).join('');
  },
};
