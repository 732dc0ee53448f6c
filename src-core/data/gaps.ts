import { runsOf, type SampleRange } from '../signal/series.ts';
import type { TimeHistory } from './time-history.ts';

export interface Gap extends SampleRange {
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
  values: Float64Array,
): { values: Float64Array; gaps: readonly Gap[] } {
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
      const slope = before === after ? 0 : (values[after] - values[before]) / (time[after] - time[before]);
      for (let sample = first; sample <= last; sample++) {
        bridged[sample] = values[before] + slope * (time[sample] - time[before]);
      }
    }
  }
  return { values: bridged, gaps };
}
