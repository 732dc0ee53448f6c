/** Faults of a sensor that show in its samples alone. Each function gives the samples at fault. */
import { sumOf } from '../linalg/vectors.ts';
import { quantile, runsOf, type SampleRange, samplesIn, splitAt, statisticsOf } from './series.ts';

/**
 * A change counts only above this many of the signal's smallest steps, since a coarse recorder turns any slow signal
 * into stairs.
 */
const CLEAR_CHANGE = 2.5;
const FEWEST_CLIPPED = 4;

const wholeOf = (values: Float64Array) => ({ first: 0, last: values.length - 1 });

function leastStep(values: Float64Array): number {
  let least = Infinity;
  for (let i = 1; i < values.length; i++) least = Math.min(least, Math.abs(values[i] - values[i - 1]) || Infinity);
  return least;
}

/** Those that repeat the one before. */
export function repeatedSamples(values: Float64Array): number[] {
  const samples: number[] = [];
  for (let i = 1; i < values.length; i++) if (values[i] === values[i - 1]) samples.push(i);
  return samples;
}

const FEWEST_UPDATES = 8;

/** The usual number of samples from one new value to the next, in a signal that is updated more slowly than it is recorded. Else 1. */
export function updateInterval(values: Float64Array): number {
  const lengths = splitAt(values.length, (i) => values[i] !== values[i - 1])
    .slice(1, -1)
    .map(({ first, last }) => last - first + 1);
  // A value may last several updates, where the signal is at rest.
  const short = quantile(lengths.length, (i) => lengths[i], 0.25);
  const usual = lengths.filter((length) => Math.abs(length - short) <= 1);
  return short >= 2 && usual.length >= Math.max(FEWEST_UPDATES, lengths.length / 2) ? sumOf(usual) / usual.length : 1;
}

/**
 * The samples that merely repeat the last update of a signal that is updated every `interval` samples. A long run of
 * one value keeps a sample for each update in it.
 */
export function samplesBetweenUpdates(values: Float64Array, interval: number): number[] {
  return splitAt(values.length, (i) => values[i] !== values[i - 1]).flatMap(({ first, last }) => {
    const length = last - first + 1;
    const updateOf = (offset: number) => Math.floor((offset * Math.max(Math.round(length / interval), 1)) / length);
    return Array.from({ length: length - 1 }, (_, i) => i + 1)
      .filter((offset) => updateOf(offset) === updateOf(offset - 1))
      .map((offset) => first + offset);
  });
}

/** Repeats after which the signal leaps to catch up. */
export function staleSamples(values: Float64Array): number[] {
  const least = leastStep(values);
  return runsOf(wholeOf(values), (i) => values[i] === values[i - 1])
    .filter(({ first, last }) => first > 1 && Math.abs(values[last + 1] - values[last]) > CLEAR_CHANGE * least)
    .flatMap(samplesIn);
}

/**
 * A signal counts as stuck only if it had been changing at this share of its usual pace. A motion that dies away, as in
 * a simulation with no noise, is far slower before it stops.
 */
const LEAST_LIVELINESS = 0.25;

/** Runs of at least `fewest` repeats, before which the signal had clearly been changing for as long. */
export function stuckRuns(values: Float64Array, fewest: number): SampleRange[] {
  const runs = runsOf(wholeOf(values), (i) => values[i] === values[i - 1]).filter(
    ({ first, last }) => first > fewest && last - first + 1 >= fewest,
  );
  if (runs.length === 0) return [];
  const changeAt = (i: number) => Math.abs(values[i] - values[i - 1]);
  const usual = quantile(values.length, (i) => changeAt(i) || NaN);
  const least = Math.max(CLEAR_CHANGE * leastStep(values), LEAST_LIVELINESS * usual);
  return runs.filter(({ first }) => quantile(fewest, (i) => changeAt(first - 1 - i)) > least);
}

/** Those on the signal's highest or lowest value, if it stays there. */
export function clippedSamples(values: Float64Array): number[] {
  const { min, max } = statisticsOf(values);
  if (!(max > min)) return [];
  const samples = [min, max].flatMap((limit) => {
    const on: number[] = [];
    for (let i = 0; i < values.length; i++) if (values[i] === limit) on.push(i);
    return on.filter((i) => values[i - 1] === limit).length >= FEWEST_CLIPPED - 1 ? on : [];
  });
  return samples.sort((a, b) => a - b);
}

/** How far a jump may be from a whole period and still be a wrap, as a share of the period. */
const WRAP_TOLERANCE = 0.15;

/** Those that differ from the one before by about a whole period, in a signal that otherwise moves far less. */
export function wrappedSamples(values: Float64Array, period: number): number[] {
  const change = (i: number) => Math.abs(values[i + 1] - values[i]);
  if (!(quantile(values.length - 1, change, 0.9) < (WRAP_TOLERANCE / 2) * period)) return [];
  const samples: number[] = [];
  for (let i = 1; i < values.length; i++) if (Math.abs(change(i - 1) / period - 1) < WRAP_TOLERANCE) samples.push(i);
  return samples;
}
