import {
  interpolateSmoothly,
  partOf,
  quantile,
  runsOf,
  type SampleRange,
  splitAt,
  tabulate,
  usualStep,
} from '../signal/series.ts';
import type { TimeHistory } from './time-history.ts';

interface Gap extends SampleRange {
  readonly isShort: boolean;
}

/** A gap is short if it has at most this many samples, or if its samples span at most this many seconds. */
const SHORT_GAP = { samples: 5, seconds: 0.2 } as const;

/**
 * A copy of `values` with each short run of missing samples bridged by a straight line, or held where the run reaches
 * an end of its maneuver. A long run stays missing, and so does a maneuver with no value at all.
 */
export function bridgeGaps(
  { time, maneuvers }: TimeHistory,
  recorded: Float64Array,
  isHeld = false,
): { values: Float64Array; gaps: readonly Gap[] } {
  const values = filledIfSlow(time, maneuvers, recorded, isHeld);
  const bridged = values.slice();
  const gaps: Gap[] = [];
  for (const maneuver of maneuvers) {
    for (const { first, last } of runsOf(maneuver, (sample) => Number.isNaN(values[sample]))) {
      const before = first > maneuver.first ? first - 1 : last + 1;
      const after = last < maneuver.last ? last + 1 : first - 1;
      const isBrief = last - first < SHORT_GAP.samples || time[last] - time[first] <= SHORT_GAP.seconds + 1e-9;
      const isShort = isBrief && before <= maneuver.last;
      gaps.push({ first, last, isShort });
      if (!isShort) continue;
      const slope = before === after || isHeld ? 0 : (values[after] - values[before]) / (time[after] - time[before]);
      for (let sample = first; sample <= last; sample++) {
        bridged[sample] = values[before] + slope * (time[sample] - time[before]);
      }
    }
  }
  return { values: bridged, gaps };
}

/** A step this many times a slow signal's usual one is a gap. */
const DROPOUT_STEPS = 2.5;
const FEWEST_SAMPLES = 5;

/** A signal that only some rows have, at a steady pace, is slower than the rest and has no gaps between its samples. */
function filledIfSlow(
  time: Float64Array,
  maneuvers: readonly SampleRange[],
  values: Float64Array,
  isHeld: boolean,
): Float64Array {
  const filled = values.slice();
  for (const { first, last } of maneuvers) {
    const rows: number[] = [];
    for (let sample = first; sample <= last; sample++) if (!Number.isNaN(values[sample])) rows.push(sample);
    if (rows.length < FEWEST_SAMPLES || quantile(rows.length - 1, (i) => rows[i + 1] - rows[i]) < 2) continue;
    const [times, heights] = [time, values].map((all) => tabulate(rows.length, (i) => all[rows[i]]));
    const step = usualStep(times, 0.75);
    for (const run of splitAt(rows.length, (i) => times[i] - times[i - 1] > DROPOUT_STEPS * step)) {
      let [from, to] = [rows[run.first], rows[run.last]];
      while (run.first === 0 && from > first && times[0] - time[from - 1] <= step) from--;
      while (run.last === rows.length - 1 && to < last && time[to + 1] - times[run.last] <= step) to++;
      filled.set(interpolateSmoothly(partOf(times, run), partOf(heights, run), time.subarray(from, to + 1)), from);
      if (isHeld)
        for (let sample = from + 1; sample <= to; sample++)
          if (Number.isNaN(values[sample])) filled[sample] = filled[sample - 1];
    }
  }
  return filled;
}
