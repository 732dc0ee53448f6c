/**
 * The residuals of a window's bins, and their sensitivities. A window's two ends add x(0) - x(T) to the rates, and nearly
 * a constant to each response. These transients enter linearly, and are solved for at every point (variable projection).
 */
import { cholesky } from '../../linalg/cholesky.ts';
import { product } from '../../linalg/complex.ts';
import { addScaled, dot, sumOf } from '../../linalg/vectors.ts';
import type { Pass } from '../passes/pass.ts';
import { FrequencyModel } from './linear-model.ts';
import type { Lines } from './lines.ts';

/** A complex vector over the lines, for each response. */
type Column = Float64Array[];

export interface Residuals {
  readonly lines: Lines;
  readonly residual: Column;
  /** What is minimized, and of how many independent real numbers: with a reference, less than the whole residual. */
  readonly fitted: Column;
  readonly counts: readonly number[];
  /** The derivative of `fitted` with respect to each free variable. */
  readonly slopes: readonly Column[];
}

const WEIGHT_ROUNDS = 3;

/** One stretch at a time, since their slopes are large. */
export function* residualsOf(
  { problem, values, withSensitivities, progress }: Pass,
  all: readonly Lines[],
  isAutomatic: boolean,
): Generator<Residuals> {
  for (const [w, lines] of all.entries()) {
    const { window, stretch, measured, instrument } = lines;
    const model = new FrequencyModel(problem, window, values, stretch);
    const during = (fraction: number) => progress((w + fraction) / all.length);
    const { computed, transients } = responseOver(lines, model, null, during);
    const forced = measured.map((own, r) => own.map((part, i) => part - computed[r][i]).fill(0, 2 * lines.counts[r]));
    let weights = problem.responses.map(({ weight }, r) =>
      isAutomatic && weight > 0 ? 1 / dot(measured[r], measured[r]) : weight,
    );
    let ends = new Transients(transients, weights);
    for (let round = 0; isAutomatic && weights.length > 1 && round < WEIGHT_ROUNDS; round++) {
      weights = ends.without(forced).map((own, r) => weights[r] && lines.counts[r] / dot(own, own));
      ends = new Transients(transients, weights);
    }
    const residual = ends.without(forced);
    const kept = (column: Column) =>
      instrument ? column.map((own, r) => instrument.project(own).fill(0, 2 * lines.counts[r])) : column;
    const sloped = () =>
      model.held.some(Boolean) ? new FrequencyModel(problem, window, values, stretch, window.unknowns.length) : model;
    const slopes = withSensitivities ? responseOver(lines, sloped(), ends.sizesFor(forced), during).slopes : [];
    yield {
      lines,
      residual,
      fitted: kept(residual),
      counts: lines.counts.map((count) => instrument?.countIn(count) ?? 2 * count),
      slopes: slopes.map((column) => kept(ends.without(column))),
    };
  }
}

class Transients {
  private readonly columns: readonly Column[];
  private readonly weights: readonly number[];
  private readonly factors: ReturnType<typeof cholesky>;

  constructor(columns: readonly Column[], weights: readonly number[]) {
    this.columns = columns;
    this.weights = weights.map((weight) => (Number.isFinite(weight) ? weight : 0));
    this.factors = cholesky(Float64Array.from(columns.flatMap((column) => this.productsWith(column))));
  }

  sizesFor(column: Column): Float64Array {
    return this.factors.solve(Float64Array.from(this.productsWith(column)));
  }

  without(column: Column): Column {
    const sizes = this.sizesFor(column);
    return column.map((own, r) => {
      const rest = own.slice();
      this.columns.forEach((transient, k) => addScaled(rest, -sizes[k], transient[r]));
      return rest;
    });
  }

  private productsWith(column: Column): number[] {
    return this.columns.map((transient) =>
      sumOf(this.weights.map((weight, r) => weight * dot(transient[r], column[r]))),
    );
  }
}

/** Without `ends`, the forced response and the shape of each transient. With them, the sensitivities. */
function responseOver(
  { window, stretch, frequencies, counts, inputAt }: Lines,
  model: FrequencyModel,
  ends: Float64Array | null,
  progress: (fraction: number) => void,
) {
  const {
    stateCount: n,
    values: { entries, inputShifts, targetShifts },
    resolvent,
    outputMap,
  } = model;
  const [rowCount, length] = [n + targetShifts.length, 2 * frequencies.length];
  const blank = (count: number): Column[] =>
    Array.from({ length: count }, () => targetShifts.map(() => new Float64Array(length)));
  const [[computed], transients, slopes] = [
    blank(1),
    blank(ends || !stretch ? 0 : rowCount),
    blank(ends ? window.unknowns.length : 0),
  ];
  const inputs = model.slots.map(inputAt);
  const [point, drive] = [new Float64Array(2 * (n + inputs.length)), new Float64Array(2 * rowCount)];

  /** Adds what the responses see of re + j im in one row of [x'; y]. */
  function observe(into: Column, at: number, row: number, re: number, im: number): void {
    for (let r = 0, k = 2 * row; r < into.length; r++, k += 2 * rowCount) {
      into[r][at] += outputMap[k] * re - outputMap[k + 1] * im;
      into[r][at + 1] += outputMap[k] * im + outputMap[k + 1] * re;
    }
  }

  for (let at = 0; at < length; at += 2) {
    if (at % 2048 === 0) progress(at / length);
    const frequency = frequencies[at / 2];
    model.tuneTo(frequency);
    inputs.forEach((input, i) => point.set(product([input[at], input[at + 1]], model.inputFactor(i)), 2 * (n + i)));
    for (let row = 0; row < rowCount; row++) [drive[2 * row], drive[2 * row + 1]] = [ends?.[row] ?? 0, 0];
    for (const { row, column, value } of entries)
      for (let part = 0; column >= n && part < 2; part++) drive[2 * row + part] += value * point[2 * column + part];
    for (let row = 0; row < rowCount; row++) observe(computed, at, row, drive[2 * row], drive[2 * row + 1]);
    transients.forEach((transient, row) => observe(transient, at, row, 1, 0));
    model.held.forEach((held, i) =>
      held?.gainsAt(frequency).forEach((gains, k) =>
        (k > 0 ? slopes[k - 1] : computed).forEach((own, r) => {
          own[at] += gains[2 * r] * inputs[i][at] - gains[2 * r + 1] * inputs[i][at + 1];
          own[at + 1] += gains[2 * r] * inputs[i][at + 1] + gains[2 * r + 1] * inputs[i][at];
        }),
      ),
    );
    if (!ends) continue;
    point.fill(0, 0, 2 * n);
    for (let i = 0, k = 0; i < n; i++)
      for (let j = 0; j < n; j++, k += 2) {
        point[2 * i] += resolvent[k] * drive[2 * j] - resolvent[k + 1] * drive[2 * j + 1];
        point[2 * i + 1] += resolvent[k] * drive[2 * j + 1] + resolvent[k + 1] * drive[2 * j];
      }
    for (const { row, column, value, slopes: own } of entries) {
      const [re, im] = [point[2 * column], point[2 * column + 1]];
      for (const [free, slope] of own) observe(slopes[free], at, row, slope * re, slope * im);
      for (const [free, slope] of column >= n ? inputShifts[column - n].slopes : [])
        observe(slopes[free], at, row, -slope * frequency * value * im, slope * frequency * value * re);
    }
    targetShifts.forEach(({ slopes: own }, r) => {
      for (const [free, slope] of own) {
        slopes[free][r][at] += slope * frequency * computed[r][at + 1];
        slopes[free][r][at + 1] -= slope * frequency * computed[r][at];
      }
    });
  }
  for (const column of [...transients, ...slopes]) column.forEach((own, r) => own.fill(0, 2 * counts[r]));
  return { computed, transients, slopes };
}
