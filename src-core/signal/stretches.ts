/** Cuts a window at the holes in its signals, so that nothing that was bridged is taken for data. */
import { partOf, type SampleRange, splitAt, usualStep } from './series.ts';

/**
 * A step is a hole if it is longer than MOST_STEPS of its signal's usual steps, and than MOST_RADIANS of the fastest
 * motion.
 */
const [MOST_STEPS, MOST_RADIANS] = [2.5, 2];
/** A shorter stretch tells little more than its own transient. */
const FEWEST_SAMPLES = 20;

const known = new WeakMap<Float64Array, Map<string, SampleRange[]>>();
const MOST_KEPT = 64;

/** From each measured sample that follows a hole to the one before the next. The whole window, if there are none. */
function runsBetweenHoles(time: Float64Array, values: Float64Array, window: SampleRange, fastest: number) {
  const kept = known.get(values) ?? new Map<string, SampleRange[]>();
  const key = `${window.first} ${window.last} ${fastest}`;
  const found = kept.get(key);
  if (found) return found;
  const rows = partOf(values, window)
    .map((value, i) => (Number.isNaN(value) ? NaN : window.first + i))
    .filter((row) => row >= 0);
  const times = rows.map((row) => time[row]);
  const longest = Math.max(MOST_STEPS * usualStep(times, 0.75), MOST_RADIANS / fastest);
  const runs =
    rows.length < 2
      ? [window]
      : splitAt(rows.length, (i) => times[i] - times[i - 1] > longest).map(({ first, last }) => ({
          first: rows[first],
          last: rows[last],
        }));
  if (kept.size > MOST_KEPT) kept.clear();
  known.set(values, kept.set(key, runs));
  return runs;
}

/** The parts of a window in which no signal has a hole. `fastest` is in rad/s. */
export function wholeStretches(
  time: Float64Array,
  signals: readonly Float64Array[],
  window: SampleRange,
  fastest: number,
): SampleRange[] {
  const fewest = Math.min(FEWEST_SAMPLES, (window.last - window.first) / 2);
  return signals.reduce<SampleRange[]>(
    (stretches, values) => {
      const runs = runsBetweenHoles(time, values, window, fastest).filter(({ first, last }) => last - first >= fewest);
      return stretches.flatMap((stretch) =>
        runs
          .map(({ first, last }) => ({ first: Math.max(first, stretch.first), last: Math.min(last, stretch.last) }))
          .filter(({ first, last }) => last - first >= fewest),
      );
    },
    [{ first: window.first, last: window.last }],
  );
}
