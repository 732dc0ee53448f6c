/** Which bins of each window a fit uses, and what the reference can tell in them. */
import type { FrequencyTable } from '../../data/frequency-table.ts';
import { inner, subtractTimes } from '../../linalg/complex.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { binWidth, excitedBand, lastBinOf } from '../../signal/fourier.ts';
import { type SampleRange, samplesIn } from '../../signal/series.ts';
import { wholeStretches } from '../../signal/stretches.ts';
import { type Band, givenBand } from '../../status/band.ts';
import { samplesOfEach } from '../../status/windows.ts';
import { columnOf } from '../problem/columns.ts';
import type { Setup } from '../problem/problem.ts';

/**
 * The band to fit. With `auto` it is where the reference, or else the controls, have their power; for a table it is all
 * the rows.
 */
export function bandOf({ model, status, data }: Setup, inputs?: readonly Float64Array[]): Band | null {
  const [given, windows, table] = [
    givenBand(status.options.band),
    samplesOfEach(status.windows, data),
    data.frequencyTable,
  ];
  if (given) return given;
  if (table) {
    const frequencies = Float64Array.from(
      windows.flatMap((window) => rowsIn(table, window, [0, Infinity])),
      (row) => table.frequency[row],
    ).sort();
    return frequencies.length > 0 ? [frequencies[0], frequencies[frequencies.length - 1]] : null;
  }
  const signals = data.reference
    ? [data.reference]
    : (inputs ?? model.outline.controls.map(({ name }) => columnOf(data, name, false)));
  return excitedBand(data.time, signals, windows);
}

/** A table's complete rows in a window and a band, by rising frequency. */
export function rowsIn({ frequency, gain, phase }: FrequencyTable, window: SampleRange, [low, high]: Band): number[] {
  return samplesIn(window)
    .filter((row) => frequency[row] > 0 && Number.isFinite(frequency[row] + gain[row] + phase[row]))
    .filter((row) => frequency[row] >= low && frequency[row] <= high)
    .sort((a, b) => frequency[a] - frequency[b]);
}

/** The transient of a stretch has one unknown for each state and each response. */
export const transientCountOf = ({ status }: Setup): number =>
  [...status.states, ...status.responses].filter(({ active }) => active).length;

/** The stretches between a window's holes, with their bins in the band, and how many of those each response has. */
export function stretchesOf(setup: Setup, window: SampleRange, [low, high]: Band) {
  const { status, data } = setup;
  const responses = status.responses.filter(({ active }) => active).map(({ name }) => columnOf(data, name, false));
  const stretches = wholeStretches(
    data.time,
    data.reference ? [...responses, data.reference] : responses,
    window,
    high,
  );
  return stretches
    .map((stretch) => {
      const width = binWidth(data.time, stretch);
      const first = Math.max(Math.ceil(low / width), 1) || 1;
      const counts = responses.map((values) =>
        Math.max((Math.min(Math.floor(high / width), lastBinOf(values, stretch)) || 0) - first + 1, 0),
      );
      return { stretch, counts, bins: { first, last: first + Math.max(...counts) - 1 } };
    })
    .filter(({ counts }) => stretches.length === 1 || 2 * sumOf(counts) > transientCountOf(setup));
}

/**
 * Groups of bins are narrow enough that the loop's response hardly changes within one. They are no narrower, because
 * each group lets through one bin's worth of the closed loop's bias.
 */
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

  /** How many independent real numbers are left in a column of this many lines. */
  countIn(lines: number): number {
    return 2 * this.groups.filter(({ from }) => from < 2 * lines).length;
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
