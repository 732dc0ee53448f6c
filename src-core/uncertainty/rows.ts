/** What the corrected bounds need of any estimator: its weighted rows, a block at a time. */

/** Samples whose noise runs on from one to the next, such as a window. */
export interface Stretch {
  readonly length: number;
  /** The unknown behind each of its columns, in rising order. */
  readonly unknowns: readonly number[];
}

/** (constant + sum(weight * unknown))^2 is part of the merit. The places of its unknowns rise. */
export interface PenaltyRow {
  readonly places: readonly number[];
  readonly weights: readonly number[];
  readonly constant: number;
}

interface RowBlock {
  /** Its place in `stretches`, and the place of its first sample in that. */
  readonly stretch: number;
  readonly first: number;
  readonly count: number;
  /**
   * For each channel, `count` rows: the sensitivities to the stretch's unknowns, then to each of the `starts`, then
   * the residual. Where a sample is missing, the residual is NaN and the rest is zero.
   */
  readonly channels: readonly Float64Array[];
}

export interface Rows {
  /** A channel is a series of residuals with a noise of its own, such as a response. */
  readonly channelCount: number;
  readonly stretches: readonly Stretch[];
  /** From one row to the next, as `rowWidth` gives it. */
  readonly width: number;
  /**
   * The measurements from which each stretch starts its states. The noise of one is that of its channel's first
   * sample. If it has no channel, its noise is independent, with a variance of 1.
   */
  readonly starts: readonly { readonly channel: number | null }[];
  /** A block must not be changed, and lasts only for the call. */
  forEach(visit: (block: RowBlock) => void): void;
}

export const residualColumn = ({ stretches, starts }: Rows): number => stretches[0].unknowns.length + starts.length;

const MOST_KEPT_VALUES = 2 ** 21;

/** The same rows, worked out only once if they are few enough to keep. */
export function cachedIfSmall(rows: Rows): Rows {
  const sampleCount = rows.stretches.reduce((sum, { length }) => sum + length, 0);
  if (sampleCount * rows.channelCount * rows.width > MOST_KEPT_VALUES) return rows;
  const blocks: RowBlock[] = [];
  rows.forEach((block) => blocks.push({ ...block, channels: block.channels.map((values) => values.slice()) }));
  return { ...rows, forEach: (visit) => blocks.forEach(visit) };
}

/** For each stretch and sample, the size of a channel's noise against its overall one. Null where it is steady. */
export type Envelope = readonly Float32Array[] | null;

/** The rows, weighted so that their noise is steady. */
export function steadied(rows: Rows, envelopes: readonly Envelope[]): Rows {
  const { width } = rows;
  const scratch = envelopes.map(() => new Float64Array());
  function divide({ stretch, first, count }: RowBlock, values: Float64Array, channel: number): Float64Array {
    const sizes = envelopes[channel]?.[stretch];
    if (!sizes) return values;
    if (scratch[channel].length !== values.length) scratch[channel] = new Float64Array(values.length);
    const divided = scratch[channel];
    for (let i = 0; i < count; i++) {
      const weight = 1 / sizes[first + i];
      for (let k = i * width; k < (i + 1) * width; k++) divided[k] = weight * values[k];
    }
    return divided;
  }
  return {
    ...rows,
    forEach: (visit) =>
      rows.forEach((block) =>
        visit({ ...block, channels: block.channels.map((values, i) => divide(block, values, i)) }),
      ),
  };
}
