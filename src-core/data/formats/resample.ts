/**
 * One column of a track at the times of an even base. It is interpolated, but never across a dropout. A filter keeps a
 * faster track from aliasing. Neither overshoots.
 */
import { lowPass, unwrap } from '../../signal/filters.ts';
import { interpolateSmoothly, missingValues, partOf, runsOf, tabulate } from '../../signal/series.ts';
import type { Column } from '../recording.ts';
import { lazyColumn } from './reader.ts';
import { DROPOUT_STEPS, indexAt, ROUNDING, type Track } from './tracks.ts';

interface TimeBase {
  readonly time: Float64Array;
  readonly rate: number;
}

/** The filter's cutoff as a share of the rate. It leaves under 0.4% of what would alias. */
const CUTOFF = 0.25;
/** Rates that differ by no more than this factor count as the same. */
export const SAME_RATE = 10 / 9;
/** In seconds. */
const LONGEST_HOLD = 1;
/** The filter works on a finer grid, which is kept to this many points. */
const MOST_FINE_POINTS = 20_000_000;

export function resampledColumns(track: Track, base: TimeBase): Column[] {
  const isFast = track.paces.some(({ step }) => step * base.rate < 1 / SAME_RATE);
  const isSlow = track.paces.some(({ step }) => step * base.rate > SAME_RATE);
  return track.columns.map((column) => {
    const lazy = (isFiltered: boolean) =>
      lazyColumn(column.name, column.unit, () => resample(track, column, base, isFiltered));
    return {
      ...column,
      ...lazy(isFast),
      isFiltered: isFast,
      filteredValues: isFast ? undefined : lazy(true).values,
      realSamples: isSlow ? () => realSamplesOf(track, base) : undefined,
    };
  });
}

/** Marks the sample of the base that is nearest to each of the track's, and all where the track keeps up with it. */
function realSamplesOf({ time, paces }: Track, base: TimeBase): Uint8Array {
  const marks = new Uint8Array(base.time.length);
  const half = 0.5 / base.rate;
  for (const { first, last, step } of paces) {
    const keepsUp = step * base.rate <= SAME_RATE;
    for (let sample = first; sample <= last; sample++) {
      let index = indexAt(base.time, time[sample] - half);
      if (base.time[index] <= time[sample] + half) marks[index] = 1;
      if (keepsUp && sample < last && time[sample + 1] - time[sample] < DROPOUT_STEPS / base.rate)
        for (; base.time[index] < time[sample + 1]; index++) marks[index] = 1;
    }
  }
  return marks;
}

function resample(track: Track, column: Column, base: TimeBase, isFiltered: boolean): Float64Array {
  const recorded = column.values();
  const values = tabulate(track.kept.length, (sample) => recorded[track.kept[sample]]);
  const turn = wrappingOf(column.name, values);
  const result = missingValues(base.time.length);
  const last = values.length - 1;
  const shortestStep = track.paces.reduce((least, { step }) => Math.min(least, step), Infinity);
  // Streams start and stop a little apart, so each is held for up to one step at its two ends.
  const hold = Math.min(track.step || 0, LONGEST_HOLD);
  for (const stretch of track.stretches) {
    for (const run of runsOf(stretch, (sample) => !Number.isNaN(values[sample]))) {
      const time = partOf(track.time, run);
      const part = turn ? unwrap(partOf(values, run), turn.period) : partOf(values, run);
      const start = indexAt(base.time, time[0] - ROUNDING - (run.first === 0 ? hold : 0));
      const end = indexAt(base.time, time[time.length - 1] + ROUNDING + (run.last === last ? hold : 0));
      if (start >= end) continue;
      const at = base.time.subarray(start, end);
      result.set(
        isFiltered ? filteredAt(time, part, at, base.rate, shortestStep) : interpolateSmoothly(time, part, at),
        start,
      );
    }
  }
  return turn ? result.map((value) => value - turn.period * Math.floor((value - turn.lowest) / turn.period)) : result;
}

/** The filter is run on an even grid that is no coarser than the base: the track's own, if it has one. */
function filteredAt(
  time: Float64Array,
  values: Float64Array,
  at: Float64Array,
  rate: number,
  shortestStep: number,
): Float64Array {
  const [start, duration] = [time[0], time[time.length - 1] - time[0]];
  const ownStep = duration / (time.length - 1);
  const isFineEnough =
    ownStep * rate <= SAME_RATE &&
    time.every((when, sample) => Math.abs(when - start - sample * ownStep) < 0.01 * ownStep);
  const step = isFineEnough ? ownStep : Math.max(Math.min(shortestStep / 2, 0.25 / rate), duration / MOST_FINE_POINTS);
  const fine = isFineEnough ? time : tabulate(Math.round(duration / step) + 1, (point) => start + point * step);
  const unfiltered = isFineEnough ? values : interpolateSmoothly(time, values, fine);
  const filtered = interpolateSmoothly(fine, lowPass(fine, unfiltered, CUTOFF * rate), at);
  // A sharp filter rings beside a step. Each value is kept within those under the filter's main lobe.
  const reach = Math.ceil(0.5 / (CUTOFF * rate * step));
  return filtered.map((value, sample) => {
    const centre = Math.min(Math.max(Math.round((at[sample] - start) / step), 0), fine.length - 1);
    let [low, high] = [Infinity, -Infinity];
    for (let point = Math.max(centre - reach, 0); point <= Math.min(centre + reach, fine.length - 1); point++) {
      low = Math.min(low, unfiltered[point]);
      high = Math.max(high, unfiltered[point]);
    }
    return Math.min(Math.max(value, low), high);
  });
}

/** Halfway between headings of 359 and 1 lies 0, not 180. Undefined unless the column is an angle that wraps. */
function wrappingOf(name: string, values: Float64Array): { period: number; lowest: number } | undefined {
  if (!/(?:yaw|roll|heading|crs|psi|phi)(?:_body|_rad|_deg)?$/i.test(name)) return undefined;
  const period = [2 * Math.PI, 360].find((turn) => !values.some((value) => Math.abs(value) > 1.001 * turn));
  if (!period || !values.some((value, sample) => Math.abs(value - values[sample - 1]) > 0.8 * period)) return undefined;
  return { period, lowest: values.some((value) => value < 0) ? -period / 2 : 0 };
}
