/**
 * M, the covariance of the gradient sum(S' r), when the residuals follow their noise models. If u(t) = sum(a[k] u(t - k))
 * + e(t), then M = variance(e) sum(f' f), where f(t) = sum(a[k] f(t - k)) + envelope(t) S(t) is the sensitivities after
 * the same filter, run on past each stretch's end until it dies away.
 */
import { rowWidth } from '../linalg/outer-products.ts';
import { addRow, addRows, addSummary, emptySummary, type RowSummary, type SummaryForm } from '../linalg/row-summary.ts';
import { addScaled, sumOf } from '../linalg/vectors.ts';
import type { Mixing, NoiseModel } from '../signal/autoregression.ts';
import type { Refit } from './start-correction.ts';
import type { Envelope, Rows } from './rows.ts';

/** The filter has died away when a block adds this little to its energy. */
const NEGLIGIBLE_TAIL = 1e-6;
const TAIL_BLOCK = 64;
const LONGEST_TAIL = 10;

export interface GradientNoise {
  readonly mixing: Mixing;
  /** One of each for each channel. */
  readonly envelopes: readonly Envelope[];
  readonly models: readonly NoiseModel[];
  /** Those of `Refit`, or null to leave the starts out. */
  readonly pulls: Refit['pulls'] | null;
}

/** Adds rows whose products are M to `total`, which has a column for each unknown. */
export function addGradientCovariance(
  form: SummaryForm,
  total: RowSummary,
  rows: Rows,
  { mixing, envelopes, models, pulls }: GradientNoise,
): void {
  const { stretches, starts } = rows;
  const columns = stretches[0].unknowns.length;
  const width = rowWidth(columns);
  const summary = emptySummary(width);
  const filters = models.map(({ coefficients }) => new RowFilter(coefficients, width));
  const longestTail = LONGEST_TAIL * sumOf(stretches.map(({ length }) => length));

  /** Filters each channel's rows, and adds the rows of each independent source of noise. */
  function addFiltered(channels: readonly Float64Array[], count: number): void {
    channels.forEach((values, channel) => filters[channel].apply(values));
    channels.forEach((_, source) => {
      const mixed = new Float64Array(count * width);
      channels.forEach((values, channel) => {
        const share = (mixing[channel][source] ?? 0) * Math.sqrt(models[channel].variance);
        if (share) addScaled(mixed, share, values);
      });
      addRows(form, summary, mixed, count);
    });
  }

  function finishStretch(stretch: number): void {
    for (let tail = 0; tail < longestTail && filters.some((filter) => filter.isRinging); tail += TAIL_BLOCK)
      addFiltered(
        filters.map(() => new Float64Array(TAIL_BLOCK * width)),
        TAIL_BLOCK,
      );
    const { unknowns } = stretches[stretch];
    addSummary(form, total, summary, unknowns);
    pulls?.[stretch].forEach((pull, k) => starts[k].channel === null && addRow(form, total, pull, unknowns));
    summary.values.fill(0);
    for (const filter of filters) filter.reset();
  }

  rows.forEach(({ stretch, first, count, channels }) => {
    const scaled = channels.map((values, channel) => {
      const sizes = envelopes[channel]?.[stretch];
      const own = new Float64Array(count * width);
      for (let i = 0; i < count; i++) {
        const size = sizes?.[first + i] ?? 1;
        for (let k = 0; k < columns; k++) own[i * width + k] = size * values[i * rows.width + k];
      }
      // The first sample acts through the start as well as through its own residual.
      for (const [k, pull] of (first === 0 && pulls ? pulls[stretch] : []).entries())
        if (starts[k].channel === channel) addScaled(own.subarray(0, columns), -(sizes?.[0] ?? 1), pull);
      return own;
    });
    addFiltered(scaled, count);
    if (first + count === stretches[stretch].length) finishStretch(stretch);
  });
}

/** f(t) = sum(a[k] f(t - 1 - k)) + x(t), for each column of a run of rows. */
class RowFilter {
  /** Whether the last rows still added much to any column's energy. */
  isRinging = false;
  private readonly coefficients: readonly number[];
  private readonly width: number;
  private readonly recent: Float64Array;
  private readonly energies: Float64Array;

  constructor(coefficients: readonly number[], width: number) {
    this.coefficients = coefficients;
    this.width = width;
    this.recent = new Float64Array(coefficients.length * width);
    this.energies = new Float64Array(width);
  }

  apply(rows: Float64Array): void {
    const { coefficients, width, recent, energies } = this;
    if (coefficients.length === 0) return;
    const joined = new Float64Array(recent.length + rows.length);
    joined.set(recent);
    joined.set(rows, recent.length);
    const added = new Float64Array(width);
    for (let row = recent.length; row < joined.length; row += width) {
      for (let column = 0; column < width; column++) {
        let value = joined[row + column];
        for (let k = 0; k < coefficients.length; k++) value += coefficients[k] * joined[row + column - (k + 1) * width];
        joined[row + column] = value;
        added[column] += value * value;
      }
    }
    rows.set(joined.subarray(recent.length));
    recent.set(joined.subarray(rows.length));
    addScaled(energies, 1, added);
    this.isRinging = added.some((energy, column) => energy > NEGLIGIBLE_TAIL * energies[column]);
  }

  reset(): void {
    this.recent.fill(0);
    this.energies.fill(0);
  }
}
