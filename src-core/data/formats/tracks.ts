/** What a stream's timestamps say: which samples count, where it has dropouts, and how fast it is in each part. */
import { quantile, type SampleRange, splitAt, tabulate, usualStep } from '../../signal/series.ts';
import type { Column } from '../recording.ts';

/** Columns that share their times, in seconds. */
export interface Stream {
  readonly name: string;
  readonly time: Float64Array;
  readonly columns: readonly Column[];
}

/** A part of a track that is long enough to have a rate of its own. It shares its last sample with the next. */
interface Pace extends SampleRange {
  readonly step: number;
}

/** A stream whose time rises. */
export interface Track extends Stream {
  /** Which of the recorded samples are kept. */
  readonly kept: Uint32Array;
  /** The median over the whole. */
  readonly step: number;
  /** The stretches between its dropouts. */
  readonly stretches: readonly SampleRange[];
  /** From end to end, since a logger may change a stream's rate, as ArduPilot does for a sweep. */
  readonly paces: readonly Pace[];
}

/** A dropout is a step this many times longer than the usual ones on both sides of it. */
export const DROPOUT_STEPS = 3;
/** The usual step on one side is the upper quartile of so many, which allows for the jitter of a busy logger. */
const NEARBY_STEPS = 16;
/** A rate counts once it has lasted this long. */
export const LEAST_PACE = { steps: 100, seconds: 2 } as const;
/** Times closer than this, in seconds, are the same. */
export const ROUNDING = 1e-7;

export function toTrack(stream: Stream): Track {
  const kept = risingSamples(stream.time);
  const time =
    kept.length === stream.time.length ? stream.time : tabulate(kept.length, (each) => stream.time[kept[each]]);
  const stretches = splitAt(time.length, (sample) => followsDropout(time, sample));
  return { ...stream, time, kept, step: usualStep(time), stretches, paces: pacesOf(time) };
}

function followsDropout(time: Float64Array, sample: number): boolean {
  const least = (time[sample] - time[sample - 1] - ROUNDING) / DROPOUT_STEPS;
  const needed = Math.ceil(Math.min(NEARBY_STEPS, time.length - 2) / 4);
  for (let side = -1; side <= 1; side += 2) {
    let alike = 0;
    for (let away = 1; away <= NEARBY_STEPS && alike < needed; away++) {
      const other = sample + side * away;
      if (other > 0 && other < time.length && time[other] - time[other - 1] >= least) alike++;
    }
    if (alike >= needed) return false;
  }
  return true;
}

function pacesOf(time: Float64Array): Pace[] {
  const end = time.length - 1;
  const paces: Pace[] = [];
  for (let first = 0; first < end;) {
    const isEnough = (from: number, to: number) =>
      to - from >= LEAST_PACE.steps && time[to] - time[from] >= LEAST_PACE.seconds;
    let last = first + 1;
    while (last < end && !(isEnough(first, last) && isEnough(last, end))) last++;
    const start = first;
    paces.push({ first, last, step: quantile(last - first, (each) => time[start + each + 1] - time[start + each]) });
    first = last;
  }
  return paces;
}

/** The most samples that can be kept with time rising, which leaves out repeated and wild timestamps. */
function risingSamples(time: Float64Array): Uint32Array {
  /** The last sample of the best rising run of each length, and each sample's forerunner in its run. */
  const ends = new Uint32Array(time.length);
  const before = new Uint32Array(time.length);
  let length = 0;
  for (let sample = 0; sample < time.length; sample++) {
    if (!Number.isFinite(time[sample])) continue;
    const isLatest = length === 0 || time[sample] > time[ends[length - 1]];
    const place = isLatest ? length : firstAtOrAfter(length, (index) => time[ends[index]], time[sample]);
    if (place < length && time[ends[place]] === time[sample]) continue;
    before[sample] = ends[Math.max(0, place - 1)];
    ends[place] = sample;
    if (isLatest) length++;
  }
  for (let index = length - 1; index > 0; index--) ends[index - 1] = before[ends[index]];
  return ends.subarray(0, length);
}

function firstAtOrAfter(count: number, timeAt: (index: number) => number, when: number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeAt(middle) < when) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first sample that is not before `when`. */
export const indexAt = (time: Float64Array, when: number) => firstAtOrAfter(time.length, (index) => time[index], when);
