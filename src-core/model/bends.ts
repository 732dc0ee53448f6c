/**
 * The penalty on the bends of a table or a curve: with values y at breakpoints x, each inner y[i] is expected within `bend`
 * of the straight line through its neighbours. It is the second difference of Eilers and Marx's P-splines, for uneven x.
 */
import type { Call, Expression } from './expression.ts';

/** (constant + sum(weight * parameter))^2 is added to the merit of a fit. */
export interface Penalty {
  readonly terms: readonly { readonly name: string; readonly weight: number }[];
  readonly constant: number;
}

const entriesOf = (list: Expression): readonly Expression[] => (list.kind === 'list' ? list.items : []);

/**
 * The penalties of one call, without those of the calls within it. `parameterOf` names the parameter that an entry is,
 * or fails.
 */
export function penaltiesOf(
  { items, bend }: Call,
  numberOf: (entry: Expression) => number,
  parameterOf: (entry: Expression) => string,
): Penalty[] {
  if (bend === undefined) return [];
  const [breaks, values] = [entriesOf(items[1]).map(numberOf), entriesOf(items[2])];
  const rows = values.flatMap((row) => (row.kind === 'call' && row.bend === bend ? [entriesOf(row.items[2])] : []));
  const isGrid = rows.length === values.length && rows.every(({ length }) => length === rows[0].length);
  const lines = isGrid ? rows[0].map((_, column) => rows.map((row) => row[column])) : [values];
  return lines.flatMap((line) =>
    bendWeights(breaks).map((weights, i) => {
      const parts = weights.map((weight, k) => ({ entry: line[i + k], weight: weight / bend }));
      return {
        terms: parts.flatMap(({ entry, weight }) =>
          entry.kind === 'number' ? [] : { name: parameterOf(entry), weight },
        ),
        constant: parts.reduce(
          (sum, { entry, weight }) => sum + (entry.kind === 'number' ? weight * entry.value : 0),
          0,
        ),
      };
    }),
  );
}

/** For each inner breakpoint, the weights of the values before, at and after it in its distance from the straight line. */
export const bendWeights = (breaks: readonly number[]): number[][] =>
  breaks.slice(1, -1).map((middle, i) => {
    const share = (middle - breaks[i]) / (breaks[i + 2] - breaks[i]);
    return [share - 1, 1, -share];
  });
