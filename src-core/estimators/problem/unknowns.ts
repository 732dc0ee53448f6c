/** Converts between the parameters of a status and the flat list of values that a fit moves. */
import { LIMITS } from '../../base/limits.ts';
import { indexOfName } from '../../base/names.ts';
import { addRow, type RowSummary, type SummaryForm } from '../../linalg/row-summary.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Declaration } from '../../model/outline.ts';
import { estimatesOf, withEstimates } from '../../status/edit.ts';
import type { ParameterStatus, Status } from '../../status/status.ts';
import type { Penalty } from '../../model/bends.ts';
import type { PenaltyRow } from '../../uncertainty/rows.ts';
import type { Estimand } from '../../uncertainty/bounds.ts';

/** One value to be estimated. A parameter with `+each` is an unknown for each window, named like `p0[2]`. */
export interface Unknown extends Estimand {
  readonly parameter: ParameterStatus;
  /** The penalties of which it is the first unknown. */
  readonly penalties?: readonly PenaltyRow[];
}

export const estimateName = ({ name, each }: Pick<ParameterStatus, 'name' | 'each'>, window: number): string =>
  each ? `${name}[${window + 1}]` : name;

/** Where the windows' own unknowns would pass the limit, output error fits them window by window, and they do not count. */
export const hidesOwnUnknowns = ({ options, parameters }: Status): boolean =>
  options.estimator === 'output-error' &&
  sumOf(parameters.map(({ active, each }) => (active ? (each?.length ?? 1) : 0))) > LIMITS.activeParameters &&
  parameters.filter(({ active }) => active).length <= LIMITS.activeParameters;

/** The parameters that have a place among the unknowns. */
export const listedParameters = (status: Status, hidesOwn = hidesOwnUnknowns(status)): ParameterStatus[] =>
  status.parameters.filter(({ active, each }) => active && !(each && hidesOwn));

/** The unknowns of a status. They have units only if the model's declarations are given. */
export const unknownsOf = (status: Status, declared: readonly Declaration[] = [], hidesOwn?: boolean): Unknown[] =>
  listedParameters(status, hidesOwn).flatMap((parameter) =>
    estimatesOf(parameter).map((_, i) => ({
      parameter,
      min: parameter.min,
      max: parameter.max,
      unit: declared[status.parameters.indexOf(parameter)]?.unit,
      name: estimateName(parameter, i),
    })),
  );

/** The status with the unknowns at these values, and where given, their bounds and last changes. */
export function withUnknowns(
  status: Status,
  values: ArrayLike<number>,
  bounds?: readonly (number | null)[],
  changes?: ArrayLike<number>,
): Status {
  let next = 0;
  const hidesOwn = hidesOwnUnknowns(status);
  const parameters = status.parameters.map((parameter) => {
    const { active, bound, change, each } = parameter;
    if (active ? each && hidesOwn : bound === null && change === 0 && !each) return parameter;
    const first = next;
    // A bound from an earlier fit says nothing about a parameter that this one held fixed.
    const estimates = estimatesOf(parameter).map(({ value }, i) =>
      active ? { value: values[first + i], bound: bounds?.[first + i] ?? null } : { value, bound: null },
    );
    if (active) next += estimates.length;
    return { ...withEstimates(parameter, estimates), change: active ? (changes?.[first] ?? 0) : 0 };
  });
  return { ...status, parameters };
}

/** `weights` has one for each active response. */
export function withWeights(status: Status, weights: readonly number[]): Status {
  let next = 0;
  return {
    ...status,
    responses: status.responses.map((response) =>
      response.active ? { ...response, weight: weights[next++] } : response,
    ),
  };
}

/** A parameter that is fixed enters a penalty with its value. */
export function withPenalties(unknowns: readonly Unknown[], status: Status, penalties: readonly Penalty[]): Unknown[] {
  const rows = penalties.map(({ terms, constant }): PenaltyRow => {
    const weights = new Map<number, number>();
    for (const { name, weight } of terms) {
      const place = unknowns.findIndex(({ parameter }) => parameter.name === name);
      if (place >= 0) weights.set(place, weight + (weights.get(place) ?? 0));
      else constant += weight * status.parameters[indexOfName(status.parameters, name)].value;
    }
    const places = [...weights.keys()].sort((a, b) => a - b);
    return { places, weights: places.map((place) => weights.get(place) ?? 0), constant };
  });
  return unknowns.map((unknown, i) => {
    const own = rows.filter(({ places }) => places[0] === i);
    return own.length > 0 ? { ...unknown, penalties: own } : unknown;
  });
}

export const penaltiesOn = (unknowns: readonly Unknown[]): PenaltyRow[] =>
  unknowns.flatMap(({ penalties }) => penalties ?? []);

const sizeOf = ({ places, weights, constant }: PenaltyRow, values: Float64Array): number =>
  places.reduce((sum, place, k) => sum + weights[k] * values[place], constant);

/** Adds the rows of the priors and the penalties. The column after the last of `values` is the residual's. */
export function addPriorRows(
  form: SummaryForm,
  total: RowSummary,
  unknowns: readonly Unknown[],
  values: Float64Array,
): void {
  unknowns.forEach(({ parameter: { prior, predicted } }, i) => {
    if (prior !== null) addRow(form, total, [1 / prior, (predicted - values[i]) / prior], [i, values.length]);
  });
  for (const row of penaltiesOn(unknowns))
    addRow(form, total, [...row.weights, -sizeOf(row, values)], [...row.places, values.length]);
}

/** What the priors and the penalties add to the sum of squares. */
export const priorSquares = (unknowns: readonly Unknown[], values: Float64Array): number =>
  sumOf(penaltiesOn(unknowns).map((row) => sizeOf(row, values) ** 2)) +
  sumOf(
    unknowns.map(({ parameter: { prior, predicted } }, i) =>
      prior === null ? 0 : ((values[i] - predicted) / prior) ** 2,
    ),
  );
