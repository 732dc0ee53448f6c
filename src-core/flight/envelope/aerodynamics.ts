/** From measured coefficients to terms and their first values. */
import { indicesWhere } from '../../base/lists.ts';
import type { Progress } from '../../base/progress.ts';
import { PointEquations, type Quantity } from '../../dynamics/point-equations.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { cholesky } from '../../linalg/cholesky.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Penalty } from '../../model/bends.ts';
import { parseModel } from '../../model/parse.ts';
import { deviationOf, statisticsOf } from '../../signal/series.ts';
import { type Coefficient, COEFFICIENTS, MEASURED_NAMES, pointsOf, type Rows } from './measure.ts';
import { type Aerodynamics, targetText } from './model-text.ts';
import { productsOf, type RowSource, runsIn } from './products.ts';
import { errorsIn, Regression } from './regression.ts';
import { choiceOf, selectTerms } from './selection.ts';
import type { Term, TermParameter } from './terms.ts';
import { trustIn } from './trust.ts';

export interface Regressed extends Aerodynamics {
  readonly values: ReadonlyMap<string, number>;
  /** What the regression knows of the values, for the refinement to start from. */
  readonly knowledge: readonly Penalty[];
  readonly bounds: ReadonlyMap<string, number>;
  /** The deviation of the regression's mean error over a run. */
  readonly slowError: number;
}

/** These expressions of a model's names, at each row. */
function evaluated({ model, status }: Setup, rows: readonly Rows[], texts: readonly string[]): RowSource[] {
  const quantities = texts.map((_, i): Quantity => ({ kind: 'let', name: `column_${i}` }));
  const extended = parseModel(
    [model.text, ...texts.map((text, i) => `let ${quantities[i].name} = ${text}`)].join('\n'),
    model.file,
  );
  const valuesAt = new PointEquations(extended, status, [...MEASURED_NAMES, ...COEFFICIENTS]).functionOf(quantities);
  return rows.map((own) => {
    const pointAt = pointsOf(own);
    return { count: own.count, rowAt: (row) => valuesAt(pointAt(row)) };
  });
}

function columnsOf(sources: readonly RowSource[], columnCount: number): Float64Array[] {
  const columns = Array.from({ length: columnCount }, () => new Float64Array(sumOf(sources.map(({ count }) => count))));
  let next = 0;
  for (const source of sources)
    for (let row = 0; row < source.count; row++, next++)
      source.rowAt(row).forEach((value, i) => (columns[i][next] = value));
  return columns;
}

export function rangesOf(
  setup: Setup,
  rows: readonly Rows[],
  names: readonly string[],
): Map<string, { from: number; to: number }> {
  const columns = columnsOf(evaluated(setup, rows, names), names.length).map(statisticsOf);
  return new Map(names.map((name, i) => [name, { from: columns[i].min, to: columns[i].max }]));
}

/** For each force, its accelerometer's bias, and the factor by which that bias shows in the measured coefficient. */
const BIASES: Partial<Record<Coefficient, readonly [parameter: string, factor: string]>> = {
  normalForce: ['anBias', '1/load'],
  axialForce: ['axBias', '-1/load'],
  sideForce: ['ayBias', '1/load'],
};

const factorOf = ({ isThrust }: Term, { factor }: TermParameter): string =>
  isThrust ? `-(${factor || 1})/(pressure*area)` : factor || '1';

const isMoment = (coefficient: Coefficient): boolean => coefficient.endsWith('Moment');

/** A weight for each run: the lowest that any of these regressions gives it. Each is a list of columns that ends in its target. */
function trustByRun(setup: Setup, rows: readonly Rows[], sets: readonly (readonly string[])[]): number[] {
  const all = sets.map((texts) => trustIn(Array.from(runsIn(evaluated(setup, rows, texts)), errorsIn)));
  return all[0].map((_, run) => Math.min(...all.map((each) => each[run])));
}

/** Fits the coefficients of one axis together, since they share most of their columns. `setup` has the model with no terms. */
export function regress(
  setup: Setup,
  rows: readonly Rows[],
  coefficients: readonly Coefficient[],
  candidatesFor: (coefficient: Coefficient) => Term[],
  progress: Progress,
): Regressed[] {
  const allCandidates = coefficients.map(candidatesFor);
  const factorsOf = (term: Term) => term.parameters.map((parameter) => factorOf(term, parameter));
  const targets = coefficients.map(targetText);
  const texts = [...new Set([...targets, ...allCandidates.flat().flatMap(factorsOf), '1/load', '-1/load'])];
  const mainColumnsOf = (i: number) => [
    ...allCandidates[i].filter(({ kind }) => kind !== 'further').flatMap(factorsOf),
    targets[i],
  ];
  const trust = trustByRun(setup, rows, indicesWhere(coefficients, isMoment).map(mainColumnsOf));
  const { plain, weighted } = productsOf(evaluated(setup, rows, texts), texts.length, () => progress(0), trust);
  const spreads = columnsOf(evaluated(setup, rows, targets), targets.length).map(deviationOf);

  return coefficients.map((coefficient, i) => {
    // The forces take every run in full: a disturbance hardly biases them, and a stall would be weighted out as one.
    const regression = new Regression(isMoment(coefficient) ? weighted : plain, i);
    const places = new Map(allCandidates[i].map((term) => [term, factorsOf(term).map((text) => texts.indexOf(text))]));
    const bend = Number(spreads[i].toPrecision(1)) || 1;
    const selecting = {
      regression,
      candidates: allCandidates[i],
      columnsOf: (term: Term) => places.get(term) ?? [],
      bend,
    };
    const terms = selectTerms(selecting, () => progress((i + 1) / (coefficients.length + 1)));
    const choice = choiceOf(selecting, terms);
    const names = terms.flatMap(({ parameters }) => parameters.map(({ name }) => name));
    const values = [...regression.valuesOf(choice)];
    const covariance = cholesky(regression.informationOf(choice)).inverse();

    const [bias, biasFactor] = BIASES[coefficient] ?? [];
    const biasValue = setup.status.parameters.find(({ name, each }) => name === bias && !each)?.value;
    const known =
      bias && biasFactor && biasValue !== undefined
        ? {
            names: [...names, bias],
            values: [...values, biasValue],
            columns: [...choice.columns, texts.indexOf(biasFactor)],
          }
        : { names, values, columns: choice.columns };
    const knowledge = cholesky(regression.informationOf({ columns: known.columns, restraints: [] }))
      .roots()
      .map((root) => ({
        terms: known.names.map((name, k) => ({ name, weight: root[k] })),
        constant: -sumOf(known.values.map((value, k) => value * root[k])),
      }));
    return {
      coefficient,
      terms,
      bend,
      knowledge,
      slowError: regression.slowError,
      values: new Map(names.map((name, k) => [name, values[k]])),
      bounds: new Map(names.map((name, k) => [name, Math.sqrt(covariance[k * (names.length + 1)])])),
    };
  });
}
