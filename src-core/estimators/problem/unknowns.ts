/** Between the parameters of a status and the flat list of values that a fit moves. */
import { sumOf } from '../../linalg/vectors.ts';
import type { Declaration } from '../../model/outline.ts';
import { estimatesOf, withEstimates } from '../../status/edit.ts';
import type { ParameterStatus, Status } from '../../status/status.ts';
import type { Estimand } from '../../uncertainty/bounds.ts';

/** One value to be estimated. A parameter with `+each` is an unknown for each window, named like `p0[2]`. */
export interface Unknown extends Estimand {
  readonly parameter: ParameterStatus;
}

export const estimateName = ({ name, each }: Pick<ParameterStatus, 'name' | 'each'>, window: number): string =>
  each ? `${name}[${window + 1}]` : name;

/** With the model's declarations, each has its unit. */
export const unknownsOf = (status: Status, declared: readonly Declaration[] = []): Unknown[] =>
  status.parameters
    .filter(({ active }) => active)
    .flatMap((parameter) =>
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
  const parameters = status.parameters.map((parameter) => {
    const { active, bound, change, each } = parameter;
    if (!active && bound === null && change === 0 && !each) return parameter;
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

export const priorSquares = (unknowns: readonly Unknown[], values: Float64Array): number =>
  sumOf(
    unknowns.map(({ parameter: { prior, predicted } }, i) =>
      prior === null ? 0 : ((values[i] - predicted) / prior) ** 2,
    ),
  );
