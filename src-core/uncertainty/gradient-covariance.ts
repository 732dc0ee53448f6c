/**
 * M, the covariance of the gradient sum(S' r), when the residuals follow their noise models. If u(t) = sum(a[k] u(t - k))
 * + e(t), then M = variance(e) sum(f' f), where f(t) = sum(a[k] f(t - k)) + envelope(t) S(t) is the sensitivities after
 * the same filter, run on past each stretch's end until it dies away.
 */
import { rowWidth } from '../linalg/outer-products.ts';
import { rowsTimes } from '../linalg/row-products.ts';
import { addRow, addRows, addSummary, emptySummary, type RowSummary, type SummaryForm } from '../linalg/row-summary.ts';
import { addScaled, sumOf } from '../linalg/vectors.ts';
import type { Mixing, NoiseModel } from '../signal/autoregression.ts';
import { RowFilter } from './row-filter.ts';
import type { Refit } from './start-correction.ts';
import type { Envelope, Rows } from './rows.ts';

const TAIL_BLOCK = 64;
/** The filter runs on for at most this many times the length of the data, since a noise model may be barely stable. */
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

  /** A row for each independent source of noise, with its share in each channel. */
  const shares = Float64Array.from(
    models.flatMap((_, source) =>
      models.map(({ variance }, channel) => (mixing[channel][source] ?? 0) * Math.sqrt(variance) || 0),
    ),
  );
  let cells = new Float64Array();

  /** Zeroed rows for each channel, one after another in `cells`. They last until the next call. */
  function blankRows(count: number): Float64Array[] {
    const length = count * width;
    if (cells.length !== models.length * length) cells = new Float64Array(models.length * length);
    cells.fill(0);
    return models.map((_, i) => cells.subarray(i * length, (i + 1) * length));
  }

  /** Filters each channel's rows, mixes them in place into those of each source, and adds these. */
  function addFiltered(blocks: readonly Float64Array[], count: number): void {
    if (count === 0) return;
    blocks.forEach((values, channel) => filters[channel].apply(values));
    cells.set(rowsTimes(shares, models.length, cells, count * width));
    for (const values of blocks) addRows(form, summary, values, count);
  }

  function finishStretch(stretch: number): void {
    for (let tail = 0; tail < longestTail && filters.some((filter) => filter.isRinging); tail += TAIL_BLOCK)
      addFiltered(blankRows(TAIL_BLOCK), TAIL_BLOCK);
    const { unknowns } = stretches[stretch];
    addSummary(form, total, summary, unknowns);
    pulls?.[stretch].forEach((pull, k) => starts[k].channel === null && addRow(form, total, pull, unknowns));
    summary.values.fill(0);
    for (const filter of filters) filter.reset();
  }

  rows.forEach(({ stretch, first, count, channels }) => {
    const scaled = blankRows(count);
    channels.forEach((values, channel) => {
      const sizes = envelopes[channel]?.[stretch];
      const own = scaled[channel];
      for (let i = 0; i < count; i++) {
        const size = sizes?.[first + i] ?? 1;
        for (let k = 0; k < columns; k++) own[i * width + k] = size * values[i * rows.width + k];
      }
      // The first sample acts through the start as well as through its own residual.
      for (const [k, pull] of (first === 0 && pulls ? pulls[stretch] : []).entries())
        if (starts[k].channel === channel) addScaled(own.subarray(0, columns), -(sizes?.[0] ?? 1), pull);
    });
    addFiltered(scaled, count);
    if (first + count === stretches[stretch].length) finishStretch(stretch);
  });
}
