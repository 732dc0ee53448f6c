/** Which bins of each window a fit uses, and what the reference can tell in them. */
import { inner, subtractTimes } from '../../linalg/complex.ts';
import { binWidth, excitedBand, lastBin, spectrumOf } from '../../signal/fourier.ts';
import type { SampleRange } from '../../signal/series.ts';
import { type Band, givenBand } from '../../status/band.ts';
import { samplesOfEach } from '../../status/windows.ts';
import { columnOf } from '../problem/columns.ts';
import type { Setup } from '../problem/problem.ts';

/** With `auto`, where the reference or else the controls have their power. */
export function bandOf({ model, status, data }: Setup, inputs?: readonly Float64Array[]): Band | null {
  const signals = data.reference
    ? [data.reference]
    : (inputs ?? model.outline.controls.map(({ name }) => columnOf(data, name, false)));
  return givenBand(status.options.band) ?? excitedBand(data.time, signals, samplesOfEach(status.windows, data));
}

export function binsIn(time: Float64Array, window: SampleRange, [low, high]: Band): SampleRange {
  const width = binWidth(time, window);
  const first = Math.max(Math.ceil(low / width), 1) || 1;
  return { first, last: Math.max(Math.min(Math.floor(high / width), lastBin(window)) || 0, first - 1) };
}

export const binsOf = (
  time: Float64Array,
  values: Float64Array,
  window: SampleRange,
  { first, last }: SampleRange,
): Float64Array => spectrumOf(time, values, window).subarray(2 * first, 2 * last + 2);

/** Over so few bins the loop's response hardly changes. Each group leaves one bin's worth of the loop's bias. */
const [FEWEST_IN_GROUP, GROUP_SHARE] = [6, 0.2];

/** Keeps of a column only what follows the reference, in each group of neighbouring bins. */
export class Instrument {
  private readonly groups: { from: number; reference: Float64Array; power: number }[] = [];

  constructor(reference: Float64Array, firstBin: number) {
    for (let from = 0, size; from < reference.length; from += size) {
      size = 2 * Math.max(FEWEST_IN_GROUP, Math.round(GROUP_SHARE * (firstBin + from / 2)));
      const part = reference.subarray(from, from + size);
      this.groups.push({ from, reference: part, power: inner(part, part)[0] });
    }
  }

  /** Of real numbers. */
  get count(): number {
    return 2 * this.groups.length;
  }

  project(column: Float64Array): Float64Array {
    const kept = new Float64Array(column.length);
    for (const { from, reference, power } of this.groups) {
      const [re, im] = inner(reference, column.subarray(from, from + reference.length));
      if (power > 0) subtractTimes(kept.subarray(from, from + reference.length), [-re / power, -im / power], reference);
    }
    return kept;
  }
}
