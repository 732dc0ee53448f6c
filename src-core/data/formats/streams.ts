/**
 * Puts signals that were recorded at different times onto one time base.
 *
 * The base is even. It has the highest rate that any stream keeps up (or a whole fraction of it, if that is over 200 Hz),
 * and is in step with that stream. So a sweep that is logged fast for one minute of a long flight loses nothing.
 */
import { LIMITS } from '../../base/limits.ts';
import { formatNumber } from '../../base/numbers.ts';
import { counted } from '../../base/wording.ts';
import { medianOf } from '../../signal/series.ts';
import { withoutFillValue } from './mend.ts';
import { type Contents, nameColumns, type Reading } from './reader.ts';
import { resampledColumns, SAME_RATE } from './resample.ts';
import { DROPOUT_STEPS, indexAt, LEAST_PACE, ROUNDING, type Stream, toTrack, type Track } from './tracks.ts';

export type { Stream } from './tracks.ts';

const FASTEST_DEFAULT_RATE = 200;
/** A stream with fewer samples than the main one raises the rate only as far as gives this many. */
const MOST_RAISED_SAMPLES = 1_000_000;
/** Where nothing was logged for longer than this, in seconds, the time base skips ahead too. */
const LONGEST_PAUSE = 1;

/** The rate of the base, and the times that it is in step with. */
interface Beat {
  readonly rate: number;
  readonly time: Float64Array;
}

export function mergeStreams(streams: readonly Stream[], reading: Reading): Contents {
  const tracks = streams
    .filter(({ columns }) => columns.length > 0)
    .map((stream) => toTrack({ ...stream, columns: withoutFillValue(stream, reading).columns }));
  const main = tracks.reduce<Track | undefined>((a, b) => (a && a.time.length >= b.time.length ? a : b), undefined);
  if (!main || main.time.length < 2) reading.fail('it holds no signal with two or more samples.');
  const spans = loggedSpans(tracks, main);
  const { rate } = reading.settings;
  const beat = rate === undefined ? defaultBeat(tracks, main, spans, reading) : { rate, time: main.time };
  const time = timeBase(spans, beat, main, reading);
  reportFaults(main, streams, reading);

  const columns = tracks.flatMap((track) => resampledColumns(track, { time, rate: beat.rate }));
  return { time, columns: nameColumns(columns, reading), isResampled: true };
}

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

function defaultBeat(tracks: readonly Track[], main: Track, spans: readonly Span[], { settings }: Reading): Beat {
  const { from = -Infinity, to = Infinity } = settings;
  const wanted = spans.map(([start, end]): Span => [Math.max(start, from), Math.min(end, to)]);
  const durationOf = (all: readonly Span[]) => all.reduce((sum, [start, end]) => sum + Math.max(end - start, 0), 0);
  const own = { rate: rateFor(main.step, (0.9 * LIMITS.samples) / durationOf(spans)), time: main.time };
  const highest = MOST_RAISED_SAMPLES / durationOf(wanted);
  return tracks
    .flatMap((track) => fastestPartOf(track, wanted) ?? [])
    .map(({ step, time }) => ({ rate: rateFor(step, highest), time }))
    .reduce((best, beat) => (beat.rate > SAME_RATE * best.rate ? beat : best), own);
}

/** A round figure for the rate of this step, divided by a whole number if it is too high. */
function rateFor(step: number, highest: number): number {
  const measured = 1 / step;
  const [rough, fine] = [2, 3].map((digits) => Number(measured.toPrecision(digits)));
  const own = Math.abs(fine / measured - 1) < 1e-4 ? fine : rough;
  return own / Math.ceil(own / Math.min(1.05 * FASTEST_DEFAULT_RATE, highest));
}

/** The shortest step that a track keeps up within the spans, and its times from there on. */
function fastestPartOf({ time, paces }: Track, spans: readonly Span[]) {
  const steady = paces.filter(({ first, last, step }) => {
    // Samples that come in bursts have a short step, but no high rate.
    const isSustained = last - first >= LEAST_PACE.steps && time[last] - time[first] < 2 * step * (last - first);
    return isSustained && spans.some(([start, end]) => Math.max(start, time[first]) < Math.min(end, time[last]));
  });
  const shortest = steady.reduce((least, { step }) => Math.min(least, step), Infinity);
  const fastest = steady.filter(({ step }) => step <= SAME_RATE * shortest);
  if (fastest.length === 0) return undefined;
  const middle = (fastest[0].first + fastest[0].last) >> 1;
  return { step: medianOf(fastest.map(({ step }) => step)), time: time.subarray(middle) };
}

function timeBase(spans: readonly Span[], beat: Beat, main: Track, reading: Reading): Float64Array {
  const { from = -Infinity, to = Infinity } = reading.settings;
  const { rate } = beat;
  const pieces = spans.map(([start, end]) => {
    const anchor = [beat, main].map(({ time }) => time[indexAt(time, start)]).find((next) => next <= end) ?? start;
    // Out of step with the main stream, the base reaches just past that stream's ends, so that it covers them.
    const slack = beat.time === main.time ? 0 : 1 / rate - 2 * ROUNDING;
    const first = Math.ceil((Math.max(start - slack, from) - anchor - ROUNDING) * rate);
    const last = Math.floor((Math.min(end + slack, to) - anchor + ROUNDING) * rate);
    return { anchor, first, count: Math.max(0, last - first + 1) };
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
