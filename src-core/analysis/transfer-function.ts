/** A small linear model's response to one input, written out in s. The polynomials come by Faddeev and LeVerrier's recurrence. */
import { indicesWhere } from '../base/lists.ts';
import { formatNumber } from '../base/numbers.ts';
import type { FrequencyModel } from '../estimators/frequency/linear-model.ts';
import { dot, multiply, sumOf } from '../linalg/vectors.ts';

/** Beyond this, the coefficients lose digits, and nobody would read them. */
const MOST_STATES = 6;
/** Of the largest term, at the system's highest frequency. A smaller one is rounding. */
const NEGLIGIBLE = 1e-13;

/** Null if it has too many states, or reads the input with more than one delay. */
export function transferFunctionOf(model: FrequencyModel, response: number, slot: number): string | null {
  const { stateCount, slots, values } = model;
  const output = stateCount + response;
  const entries = values.entries.filter(({ value }) => value !== 0);
  const entry = (row: number, column: number) =>
    entries.find((each) => each.row === row && each.column === column)?.value ?? 0;

  /** The states that a chain of entries joins to `start`. Any other would only add a factor above and below. */
  function joinedTo(start: number, from: 'row' | 'column', to: 'row' | 'column'): Set<number> {
    const found = new Set([start]);
    for (const index of found)
      for (const each of entries) if (each[from] === index && each[to] < stateCount) found.add(each[to]);
    return found;
  }

  const seen = joinedTo(output, 'row', 'column');
  const reads = indicesWhere(
    slots,
    (each, i) => each === slot && [...seen].some((row) => entry(row, stateCount + i) !== 0),
  );
  if (reads.length !== 1) return null;
  const input = stateCount + reads[0];
  const states = [...joinedTo(input, 'column', 'row')].filter((state) => state < stateCount && seen.has(state));
  if (states.length > MOST_STATES) return null;
  const { numerator, denominator } = polynomialsOf(
    Float64Array.from(states.flatMap((row) => states.map((column) => entry(row, column)))),
    Float64Array.from(states, (row) => entry(row, input)),
    Float64Array.from(states, (column) => entry(output, column)),
    entry(output, input),
  );
  const highest = Math.max(...denominator.map((value, i) => (i > 0 ? Math.abs(value) ** (1 / i) : 0))) || 1;
  const delay = values.targetShifts[response].value - values.inputShifts[reads[0]].value;
  const delayed = delay === 0 ? '' : ` exp(${formatNumber(-delay, 3)} s)`;
  return `${written(numerator, highest)}${delayed}${states.length > 0 ? ` / ${written(denominator, highest)}` : ''}`;
}

/** Of c inverse(s - a) b + d, the highest power first. */
function polynomialsOf(a: Float64Array, b: Float64Array, c: Float64Array, d: number) {
  const [numerator, denominator] = [[d], [1]];
  // The columns of the adjugate's coefficient of each power in turn.
  let columns: Float64Array[] = Array.from(b, (_, j) => b.map((_, i) => Number(i === j)));
  for (let k = 1; k <= b.length; k++) {
    const gain = sumOf(columns.map((column, j) => dot(c, column) * b[j]));
    columns = columns.map((column) => multiply(a, column));
    const coefficient = -sumOf(columns.map((column, j) => column[j])) / k;
    columns.forEach((column, j) => (column[j] += coefficient));
    numerator.push(gain + d * coefficient);
    denominator.push(coefficient);
  }
  return { numerator, denominator };
}

function written(coefficients: readonly number[], frequency: number): string {
  const sizes = coefficients.map((value, i) => Math.abs(value) / frequency ** i);
  const largest = Math.max(...sizes);
  const terms = coefficients.flatMap((value, i) => {
    const power = coefficients.length - 1 - i;
    if (!(sizes[i] > NEGLIGIBLE * largest)) return [];
    const parts = [
      value === 1 && power > 0 ? '' : formatNumber(value, 4),
      power > 1 ? `s^${power}` : 's'.repeat(power),
    ];
    return parts.join(' ').trim();
  });
  return terms.length > 1 ? `(${terms.join(' + ').replaceAll('+ -', '- ')})` : (terms.at(0) ?? '0');
}
