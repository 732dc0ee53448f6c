/**
 * Puts signals that were recorded at different times onto one time base.
 *
 * The base is even, at the rate of the stream with the most samples (or a whole fraction of it, if that is over 200 Hz)
 * and in step with that stream. A faster stream is low-pass filtered first, so that nothing aliases. Values are then
 * interpolated, but never across a dropout, where they are missing. A slower stream keeps a mark of its real samples.
 */
import { LIMITS } from '../../base/limits.ts';
import { formatNumber } from '../../base/numbers.ts';
import { counted } from '../../base/wording.ts';
import { lowPass, unwrap } from '../../signal/filters.ts';
import {
  interpolate,
  interpolateSmoothly,
  missingValues,
  partOf,
  runsOf,
  type SampleRange,
  splitAt,
  tabulate,
  usualStep,
} from '../../signal/series.ts';
import type { Column } from '../recording.ts';
import { type Contents, lazyColumn, nameColumns, type Reading } from './reader.ts';

/** Columns that share their times, in seconds. */
export interface Stream {
  readonly name: string;
  readonly time: Float64Array;
  readonly columns: readonly Column[];
}

/** A stream whose time rises. */
interface Track extends Stream {
  /** Which of the recorded samples are kept. */
  readonly kept: Uint32Array;
  readonly step: number;
  /** The stretches between its dropouts. */
  readonly stretches: readonly SampleRange[];
}

const FASTEST_DEFAULT_RATE = 200;
/** A dropout is a step this many times longer than the stream's usual one. */
const DROPOUT_STEPS = 3;
/** Where nothing was logged for longer than this, in seconds, the time base skips ahead too. */
const LONGEST_PAUSE = 1;
/** The filter's cutoff as a share of the rate. It leaves under 0.4% of what would alias. */
const CUTOFF = 0.25;
/** Times closer than this, in seconds, are the same. */
const ROUNDING = 1e-7;

export function mergeStreams(streams: readonly Stream[], reading: Reading): Contents {
  const tracks = streams.filter(({ columns }) => columns.length > 0).map(toTrack);
  const main = tracks.reduce<Track | undefined>((a, b) => (a && a.time.length >= b.time.length ? a : b), undefined);
  if (!main || main.time.length < 2) reading.fail('it holds no signal with two or more samples.');
  const spans = loggedSpans(tracks, main);
  const rate = reading.settings.rate ?? defaultRate(main, spans);
  const time = timeBase(spans, main, rate, reading);
  reportFaults(main, streams, reading);

  const columns = tracks.flatMap((track) =>
    track.columns.map((column) => ({
      ...column,
      ...lazyColumn(column.name, column.unit, () => resample(track, column, time, rate)),
      realSamples: isSlow(track, rate) ? () => nearestSamples(track, time, rate) : undefined,
    })),
  );
  return { time, columns: nameColumns(columns, reading) };
}

function toTrack(stream: Stream): Track {
  const kept = risingSamples(stream.time);
  const time =
    kept.length === stream.time.length ? stream.time : tabulate(kept.length, (each) => stream.time[kept[each]]);
  // The upper quartile allows for the jitter of a busy logger.
  const longest = DROPOUT_STEPS * usualStep(time, 0.75) + ROUNDING;
  const stretches = splitAt(time.length, (sample) => time[sample] - time[sample - 1] > longest);
  return { ...stream, time, kept, step: usualStep(time), stretches };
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

const indexAt = (time: Float64Array, when: number) => firstAtOrAfter(time.length, (index) => time[index], when);

type Span = [start: number, end: number];

/** When anything was logged steadily. A lone sample, such as one with a wild timestamp, counts for nothing. */
function loggedSpans(tracks: readonly Track[], main: Track): Span[] {
  const pause = Math.max(LONGEST_PAUSE, DROPOUT_STEPS * main.step);
  const all = tracks
    .filter((track) => track === main || track.step < pause / DROPOUT_STEPS)
    .flatMap((track) =>
      track.stretches
        .filter(({ first, last }) => last - first >= (track === main ? 1 : 4))
        .map(({ first, last }): Span => [track.time[first], track.time[last]]),
    )
    .sort((a, b) => a[0] - b[0]);
  const spans: Span[] = [];
  for (const span of all) {
    const previous = spans.at(-1);
    if (previous && span[0] - previous[1] <= pause) previous[1] = Math.max(previous[1], span[1]);
    else spans.push(span);
  }
  // Where other streams start or stop only a little apart from the main one, the base goes by the main one.
  return spans.map(([start, end]) => {
    const [first, last] = [main.time[indexAt(main.time, start)], main.time[indexAt(main.time, end + ROUNDING) - 1]];
    return first < last ? [first - start <= pause ? first : start, end - last <= pause ? last : end] : [start, end];
  });
}

function defaultRate(main: Track, spans: readonly Span[]): number {
  const measured = 1 / main.step;
  const [rough, fine] = [2, 3].map((digits) => Number(measured.toPrecision(digits)));
  const own = Math.abs(fine / measured - 1) < 1e-4 ? fine : rough;
  const duration = spans.reduce((sum, [start, end]) => sum + end - start, 0);
  return own / Math.ceil(own / Math.min(1.05 * FASTEST_DEFAULT_RATE, (0.9 * LIMITS.samples) / duration));
}

function timeBase(spans: readonly Span[], main: Track, rate: number, reading: Reading): Float64Array {
  const { from = -Infinity, to = Infinity } = reading.settings;
  const pieces = spans.map(([start, end]) => {
    const next = main.time[indexAt(main.time, start)];
    const anchor = next <= end ? next : start;
    const first = Math.ceil((Math.max(start, from) - anchor - ROUNDING) * rate);
    return {
      anchor,
      first,
      count: Math.max(0, Math.floor((Math.min(end, to) - anchor + ROUNDING) * rate) - first + 1),
    };
  });
  const count = pieces.reduce((sum, piece) => sum + piece.count, 0);
  if (!(count <= LIMITS.samples)) {
    const remedy = `use ${reading.command('rate=HZ')} with a lower rate, or from= and to=`;
    reading.fail(`at ${formatNumber(rate)} Hz it has more samples than the limit of ${LIMITS.samples}; ${remedy}.`);
  }
  const time = new Float64Array(count);
  let sample = 0;
  for (const { anchor, first, count } of pieces) {
    for (let index = 0; index < count; index++) time[sample++] = anchor + (first + index) / rate;
  }
  return time;
}

function reportFaults({ name, time, stretches }: Track, streams: readonly Stream[], reading: Reading): void {
  const steady = stretches.filter(({ first, last }) => last > first);
  const recorded = streams.find((stream) => stream.name === name)?.time.length ?? 0;
  const strays = recorded - time.length + stretches.length - steady.length;
  if (strays > 0)
    reading.warn(`${name} has ${counted(strays, 'sample')} whose time is repeated or out of line; passed over.`);
  if (steady.length < 2) return;
  const span = `${formatNumber(time[steady[0].last], 8)} to ${formatNumber(time[steady[1].first], 8)} s`;
  reading.warn(
    `${name} has ${counted(steady.length - 1, 'dropout')}, the first from ${span}; values there are missing.`,
  );
}

const isSlow = ({ step }: Track, rate: number): boolean => step * rate > 1.1;

/** Marks the sample of the base that is nearest to each of the track's. */
function nearestSamples(track: Track, base: Float64Array, rate: number): Uint8Array {
  const marks = new Uint8Array(base.length);
  for (const when of track.time) {
    const index = indexAt(base, when - 0.5 / rate);
    if (base[index] <= when + 0.5 / rate) marks[index] = 1;
  }
  return marks;
}

function resample(track: Track, column: Column, base: Float64Array, rate: number): Float64Array {
  const recorded = column.values();
  const values = tabulate(track.kept.length, (sample) => recorded[track.kept[sample]]);
  const turn = wrappingOf(column.name, values);
  const result = missingValues(base.length);
  const last = values.length - 1;
  // Streams start and stop a little apart, so each is held for up to one step at its two ends.
  const hold = Math.min(track.step || 0, LONGEST_PAUSE);
  for (const stretch of track.stretches) {
    for (const run of runsOf(stretch, (sample) => !Number.isNaN(values[sample]))) {
      const time = partOf(track.time, run);
      let part = turn ? unwrap(partOf(values, run), turn.period) : partOf(values, run);
      if (track.step * rate < 0.9) part = lowPass(time, part, CUTOFF * rate);
      const start = indexAt(base, time[0] - ROUNDING - (run.first === 0 ? hold : 0));
      const end = indexAt(base, time[time.length - 1] + ROUNDING + (run.last === last ? hold : 0));
      result.set(
        (isSlow(track, rate) ? interpolateSmoothly : interpolate)(time, part, base.subarray(start, end)),
        start,
      );
    }
  }
  return turn ? result.map((value) => value - turn.period * Math.floor((value - turn.lowest) / turn.period)) : result;
}

/** Halfway between headings of 359 and 1 lies 0, not 180. Undefined unless the column is an angle that wraps. */
function wrappingOf(name: string, values: Float64Array): { period: number; lowest: number } | undefined {
  if (!/(?:yaw|roll|heading|crs|psi|phi)(?:_body|_rad|_deg)?$/i.test(name)) return undefined;
  const period = [2 * Math.PI, 360].find((turn) => !values.some((value) => Math.abs(value) > 1.001 * turn));
  if (!period || !values.some((value, sample) => Math.abs(value - values[sample - 1]) > 0.8 * period)) return undefined;
  return { period, lowest: values.some((value) => value < 0) ? -period / 2 : 0 };
}
