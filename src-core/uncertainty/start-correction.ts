/**
 * A linear fit of the unknowns and the starts together, which leaves residuals that hold nothing but noise.
 *
 * A state that starts from a measured sample carries that sample's noise v through the whole stretch, as G v, where G
 * is the sensitivity to the start. That moves the gradient S'r by -S'G v. It also leaves a slow drift in the
 * residuals, which must not be taken for coloured noise.
 */
import { linearSystem } from '../least-squares/linear-system.ts';
import { cholesky } from '../linalg/cholesky.ts';
import { addRows, addSummary, emptySummary, symmetricPart } from '../linalg/row-summary.ts';
import { addScaled, dot } from '../linalg/vectors.ts';
import { residualColumn, type Rows, type Stretch } from './rows.ts';

export interface Refit {
  /** S'G: for each stretch and each start, a value for each of the stretch's unknowns. */
  readonly pulls: readonly (readonly Float64Array[])[];
  /** For each stretch, the change of its unknowns and then of its starts that a fit of both together would make. */
  readonly changes: readonly Float64Array[];
}

function withMissingAsZero(values: Float64Array): Float64Array {
  if (!values.includes(NaN)) return values;
  return values.map((value) => value || 0);
}

export function refit(rows: Rows, unknownCount: number): Refit {
  const { stretches, starts, width } = rows;
  const [own, last] = [stretches[0].unknowns.length, residualColumn(rows)];
  const startColumns = starts.map((_, k) => own + k);
  // The normal equations of the unknowns alone, once each stretch's starts have been solved for.
  const reduced = emptySummary(unknownCount + 1);
  const parts: { pulls: Float64Array[]; startsFor: (column: number) => Float64Array }[] = [];
  const summary = emptySummary(width);

  function finishStretch({ unknowns }: Stretch): void {
    const products = symmetricPart(summary, last + 1);
    const rowOf = (column: number) => products.subarray(column * (last + 1), (column + 1) * (last + 1));
    const factors = cholesky(products, startColumns);
    const columns = [...unknowns.keys(), last];
    const solved = columns.map((column) => factors.solve(rowOf(column)));
    const left = Float64Array.from(
      columns.flatMap((i) => columns.map((j, k) => rowOf(i)[j] - dot(rowOf(i), solved[k]))),
    );
    addSummary('products', reduced, { values: left, stride: columns.length }, [...unknowns, unknownCount]);
    const kept = solved.map((solution) => solution.slice(own, last));
    parts.push({
      pulls: startColumns.map((column) => rowOf(column).slice(0, own)),
      startsFor: (column) => kept[column],
    });
    summary.values.fill(0);
  }

  rows.forEach(({ stretch, first, count, channels }) => {
    for (const values of channels) addRows('products', summary, withMissingAsZero(values), count);
    if (first + count === stretches[stretch].length) finishStretch(stretches[stretch]);
  });
  const step = linearSystem('products', reduced, new Float64Array(unknownCount));
  const change = step.factorization.solve(step.descent);
  return {
    pulls: parts.map(({ pulls }) => pulls),
    changes: parts.map(({ startsFor }, i) => {
      const ofUnknowns = stretches[i].unknowns.map((unknown) => change[unknown]);
      const ofStarts = startsFor(own);
      ofUnknowns.forEach((moved, column) => addScaled(ofStarts, -moved, startsFor(column)));
      return Float64Array.of(...ofUnknowns, ...ofStarts);
    }),
  };
}
