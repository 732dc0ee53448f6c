/** Measured signals with their gaps bridged, their spikes removed, or their slopes taken. */
import { keyOf } from '../../base/names.ts';
import { bridgeGaps } from '../../data/gaps.ts';
import type { Signal, TimeHistory } from '../../data/time-history.ts';
import { inEachRun, smoothedDerivative } from '../../signal/filters.ts';
import { smoothedNoiseLevel, soundFirstValue, whiteNoiseLevel } from '../../signal/robust.ts';
import { partOf, quantile, usualStep, type SampleRange } from '../../signal/series.ts';
import type { Problem } from './problem.ts';

const bridgedSignals = new WeakMap<Signal, ReturnType<typeof bridgeGaps>>();
const zeroColumns = new WeakMap<TimeHistory, Float64Array>();

export function bridged(data: TimeHistory, signal: Signal): ReturnType<typeof bridgeGaps> {
  if (signal.missingCount === 0) return { values: signal.values, gaps: [] };
  const result = bridgedSignals.get(signal) ?? bridgeGaps(data, signal.values);
  bridgedSignals.set(signal, result);
  return result;
}

const knownReal = new WeakMap<Signal, Float64Array>();

/** A signal's values, without the samples that were only interpolated. */
function realValues(signal: Signal): Float64Array {
  const { values, realSamples } = signal;
  if (!realSamples) return values;
  const real = knownReal.get(signal) ?? values.map((value, sample) => (realSamples[sample] ? value : NaN));
  knownReal.set(signal, real);
  return real;
}

/**
 * Whether a signal is sampled more slowly than the record. One that lacks a third of its samples counts too, since most
 * of the rest then lack a neighbour.
 */
export const isSlow = (signal: Signal | undefined): boolean =>
  signal !== undefined && (signal.realSamples !== undefined || 3 * signal.missingCount >= signal.values.length);

/**
 * A signal's samples: with short gaps bridged for an input, or left missing for a response. A signal that the data lack
 * is zero.
 */
export function columnOf(data: TimeHistory, name: string, isBridged: boolean): Float64Array {
  const signal = data.signals.get(keyOf(name));
  if (signal) return isBridged ? bridged(data, signal).values : realValues(signal);
  const zeros = zeroColumns.get(data) ?? new Float64Array(data.time.length);
  zeroColumns.set(data, zeros);
  return zeros;
}

/** A copy in which no window starts on a wild sample, which would spoil all that follows it. */
export function withSoundStarts(
  time: Float64Array,
  column: Float64Array,
  windows: readonly SampleRange[],
): Float64Array {
  const starts = windows.map((window) => soundFirstValue(partOf(time, window), partOf(column, window)));
  if (windows.every(({ first }, i) => starts[i] === column[first])) return column;
  const copy = column.slice();
  windows.forEach(({ first }, i) => (copy[first] = starts[i]));
  return copy;
}

export function withoutSamples(column: Float64Array, samples: readonly number[]): Float64Array {
  const copy = samples.length > 0 ? column.slice() : column;
  for (const sample of samples) copy[sample] = NaN;
  return copy;
}

const knownIntervals = new WeakMap<TimeHistory, Float64Array>();

/** The time from each sample to the next of its maneuver; 0 at the last. */
export function intervalsOf(data: TimeHistory): Float64Array {
  const known = knownIntervals.get(data);
  if (known) return known;
  const intervals = data.time.map((time, sample) => data.time[sample + 1] - time);
  for (const { last } of data.maneuvers) intervals[last] = 0;
  knownIntervals.set(data, intervals);
  return intervals;
}

const knownSlopes = new WeakMap<Float64Array, Float64Array>();

/** The smoothed derivative of a column. It is missing where the column is. */
export function slopesOf({ time, maneuvers }: TimeHistory, column: Float64Array): Float64Array {
  const slopes = knownSlopes.get(column) ?? inEachRun(time, maneuvers, column, smoothedDerivative);
  knownSlopes.set(column, slopes);
  return slopes;
}

const SAMPLES_FOR_NOISE = 2000;

/**
 * Remembers each column's noise over the last stretch that was asked about, since a review poses hundreds of problems
 * on the same one.
 */
const knownNoises = new WeakMap<Float64Array, SampleRange & { readonly white: number; readonly smoothed: number }>();

/** From the start of the first window. */
function noisesOf({ setup, windows }: Problem, name: string) {
  const [column, { first, last }] = [columnOf(setup.data, name, false), windows[0]];
  let known = knownNoises.get(column);
  if (known?.first !== first || known.last !== last) {
    const part = partOf(column, windows[0]).subarray(0, SAMPLES_FOR_NOISE);
    let smoothed: number | undefined;
    known = {
      first,
      last,
      white: whiteNoiseLevel(part),
      get smoothed() {
        return (smoothed ??= smoothedNoiseLevel(part));
      },
    };
    knownNoises.set(column, known);
  }
  return known;
}

/** The deviation of a sensor's white noise. */
export const sensorNoiseOf = (problem: Problem, name: string): number => noisesOf(problem, name).white;

/** Zero, unless the sensor's noise was smoothed. */
export const smoothedNoiseOf = (problem: Problem, name: string): number => noisesOf(problem, name).smoothed;

const knownSpans = new WeakMap<Signal, number>();

/**
 * The span from the tenth to the ninetieth percentile, which no spike can stretch. Where there is none, some other
 * positive size.
 */
export function usualSpanOf(signal: Signal | undefined): number {
  if (!signal) return 1;
  const known = knownSpans.get(signal);
  if (known !== undefined) return known;
  const { values, min, max } = signal;
  const [low, high] = [0.1, 0.9].map((share) => quantile(values.length, (sample) => values[sample], share));
  const range = high - low || max - min || Math.abs(max) || 1;
  knownSpans.set(signal, range);
  return range;
}

const knownSteps = new WeakMap<Float64Array, number>();

export function usualStepOf({ time }: TimeHistory): number {
  const step = knownSteps.get(time) ?? usualStep(time);
  knownSteps.set(time, step);
  return step;
}
