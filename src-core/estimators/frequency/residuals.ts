/**
 * The residuals of a window's bins, and their sensitivities. A window's two ends add x(0) - x(T) to the rates, and nearly
 * a constant to each response. These transients enter linearly, and are solved for at every point (variable projection).
 */
import { cholesky } from '../../linalg/cholesky.ts';
import { product } from '../../linalg/complex.ts';
import { addScaled, dot, sumOf } from '../../linalg/vectors.ts';
import { binWidth } from '../../signal/fourier.ts';
import type { SampleRange } from '../../signal/series.ts';
import type { Band } from '../../status/band.ts';
import { columnOf } from '../problem/columns.ts';
import type { Pass } from '../passes/pass.ts';
import type { Problem, ProblemWindow } from '../problem/problem.ts';
import { binsIn, binsOf, Instrument } from './bins.ts';
import { FrequencyModel } from './linear-model.ts';

/** A complex vector over the bins, for each response. */
type Column = Float64Array[];

export interface WindowResiduals {
  readonly window: ProblemWindow;
  readonly bins: SampleRange;
  readonly measured: Column;
  readonly residual: Column;
  /** What is minimized, and of how many independent real numbers: with a reference, less than the whole residual. */
  readonly fitted: Column;
  readonly count: number;
  /** Of `fitted`, for each free variable. */
  readonly slopes: readonly Column[];
}

const WEIGHT_ROUNDS = 3;

/** One window at a time, since their slopes are large. */
export function* residualsOf(
  { problem, values, withSensitivities, progress }: Pass,
  band: Band,
  isAutomatic: boolean,
): Generator<WindowResiduals> {
  const { time, reference } = problem.setup.data;
  for (const [w, window] of problem.windows.entries()) {
    const bins = binsIn(time, window, band);
    const model = new FrequencyModel(problem, window, values);
    const during = (fraction: number) => progress((w + fraction) / problem.windows.length);
    const measured = problem.responses.map(({ name }) =>
      binsOf(time, columnOf(problem.setup.data, name, false), window, bins),
    );
    const { computed, transients } = responseOverBins(problem, window, bins, model, null, during);
    const forced = measured.map((own, r) => own.map((part, i) => part - computed[r][i]));
    let weights = problem.responses.map(({ weight }, r) =>
      isAutomatic && weight > 0 ? 1 / dot(measured[r], measured[r]) : weight,
    );
    let ends = new Transients(transients, weights);
    for (let round = 0; isAutomatic && weights.length > 1 && round < WEIGHT_ROUNDS; round++) {
      weights = ends.without(forced).map((own, r) => weights[r] && 1 / dot(own, own));
      ends = new Transients(transients, weights);
    }
    const residual = ends.without(forced);
    const instrument = reference && new Instrument(binsOf(time, reference, window, bins), bins.first);
    const kept = (column: Column) => (instrument ? column.map((own) => instrument.project(own)) : column);
    const slopes = withSensitivities
      ? responseOverBins(problem, window, bins, model, ends.sizesFor(forced), during).slopes
      : [];
    yield {
      window,
      bins,
      measured,
      residual,
      fitted: kept(residual),
      count: instrument?.count ?? measured[0].length,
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
function responseOverBins(
  problem: Problem,
  window: ProblemWindow,
  bins: SampleRange,
  model: FrequencyModel,
  ends: Float64Array | null,
  progress: (fraction: number) => void,
) {
  const { time, columns } = problem.kernelData;
  const {
    stateCount: n,
    values: { entries, inputShifts, targetShifts },
    resolvent,
    outputMap,
  } = model;
  const [rowCount, length, width] = [n + targetShifts.length, 2 * (bins.last - bins.first + 1), binWidth(time, window)];
  const blank = (count: number): Column[] =>
    Array.from({ length: count }, () => targetShifts.map(() => new Float64Array(length)));
  const [[computed], transients, slopes] = [
    blank(1),
    blank(ends ? 0 : rowCount),
    blank(ends ? window.unknowns.length : 0),
  ];
  const inputs = model.slots.map((slot) => binsOf(time, columns[slot], window, bins));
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
    const frequency = (bins.first + at / 2) * width;
    model.tuneTo(frequency);
    inputs.forEach((input, i) => point.set(product([input[at], input[at + 1]], model.inputFactor(i)), 2 * (n + i)));
    for (let row = 0; row < rowCount; row++) [drive[2 * row], drive[2 * row + 1]] = [ends?.[row] ?? 0, 0];
    for (const { row, column, value } of entries)
      for (let part = 0; column >= n && part < 2; part++) drive[2 * row + part] += value * point[2 * column + part];
    for (let row = 0; row < rowCount; row++) observe(computed, at, row, drive[2 * row], drive[2 * row + 1]);
    transients.forEach((transient, row) => observe(transient, at, row, 1, 0));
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
  return { computed, transients, slopes };
}
