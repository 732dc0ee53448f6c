/** Measures of noise that a few wild samples, however large, do not disturb. */
import { deviationOf, medianOf, quantile, tabulate } from './series.ts';

/** Three quarters of normal noise lies within this many standard deviations. */
const UPPER_QUARTILE = 1.15;
const TRIM = 4;
const MOST_ROUNDS = 30;

/**
 * The rms of the values that lie within four times that rms. It starts from the upper quartile, and grows while the
 * sizes run on without a break, as a model's errors do and spikes do not. NaN if all are missing.
 */
export function trimmedRms(values: Float64Array): number {
  const sizes = presentSizes(values);
  let rms = quantile(sizes.length, (i) => sizes[i], 0.75) / UPPER_QUARTILE;
  for (let round = 0, before = -1; round < MOST_ROUNDS && rms !== before; round++) {
    let [sum, count] = [0, 0];
    for (let i = 0; i < sizes.length; i++) {
      if (sizes[i] > TRIM * rms) continue;
      sum += sizes[i] ** 2;
      count++;
    }
    [before, rms] = [rms, Math.sqrt(sum / count)];
  }
  return rms;
}

function presentSizes(values: Float64Array): Float64Array {
  const sizes = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) sizes[count++] = Math.abs(values[i]);
  return sizes.subarray(0, count);
}

/**
 * The standard deviation of the white noise on a smooth signal. Third differences remove the signal, and have 1 + 9 + 9
 * + 1 = 20 times the variance of the noise.
 */
export function whiteNoiseLevel(values: Float64Array): number {
  return trimmedRms(thirdDifferences(values)) / Math.sqrt(20);
}

export function thirdDifferences(values: Float64Array): Float64Array {
  const differences = new Float64Array(Math.max(values.length - 3, 0));
  for (let i = 0; i < differences.length; i++)
    differences[i] = values[i + 3] - 3 * values[i + 2] + 3 * values[i + 1] - values[i];
  return differences;
}

/**
 * A signal looks like white noise if more than this share of its third differences change sign. For truly white noise
 * it is 77%.
 */
const WHITE_SHARE = 0.68;
/**
 * A level above this share of the signal's deviation is not believed, since lively motion also looks like noise once
 * the samples are far enough apart.
 */
const MOST_NOISE_SHARE = 0.05;
const [MOST_STRIDE, FEWEST_DIFFERENCES] = [8, 30];

/**
 * For a signal that was smoothed before it was recorded: the white noise that has the same power at low frequencies. It shows
 * in every few samples. Zero if the signal was not smoothed, or has no noise.
 */
export function smoothedNoiseLevel(values: Float64Array): number {
  for (let stride = 1; stride <= MOST_STRIDE; stride++) {
    const differences = thirdDifferences(tabulate(Math.floor(values.length / stride), (i) => values[i * stride]));
    const turns = differences
      .subarray(1)
      .map((value, i) => value * differences[i] || 0)
      .filter(Boolean);
    if (turns.length < FEWEST_DIFFERENCES) break;
    if (turns.filter((product) => product < 0).length <= WHITE_SHARE * turns.length) continue;
    const level = trimmedRms(differences) * Math.sqrt(stride / 20);
    return stride > 1 && level < MOST_NOISE_SHARE * deviationOf(values) ? level : 0;
  }
  return 0;
}

const NEIGHBOURS = 7;
const SAMPLES_FOR_NOISE = 40;
/**
 * A first sample is wild beyond this many standard deviations. The margin is wide because the line through its
 * neighbours is itself uncertain by about one.
 */
const WILD_START = 7;

/** The first value, or if it is wild, what the next few say that it should be (by Theil and Sen's line). */
export function soundFirstValue(time: Float64Array, values: Float64Array): number {
  if (values.length < SAMPLES_FOR_NOISE / 2) return values[0];
  const next = Array.from({ length: NEIGHBOURS }, (_, i) => i + 1);
  const slope = medianOf(next.flatMap((i) => next.slice(i).map((j) => (values[j] - values[i]) / (time[j] - time[i]))));
  const starts = next.map((i) => values[i] - slope * (time[i] - time[0]));
  const expected = medianOf(starts);
  const scatter = Math.max(
    whiteNoiseLevel(values.subarray(1, SAMPLES_FOR_NOISE)),
    2 * medianOf(starts.map((start) => Math.abs(start - expected))),
  );
  return Math.abs(values[0] - expected) > WILD_START * scatter ? expected : values[0];
}

const LOCAL_REACH = 20;
/** The median magnitude of normal noise, in standard deviations. */
const MEDIAN_SIZE = 0.675;

/** The standard deviation of the values about one place. Noise may well be louder in one part of a record. */
export function localSize(values: Float64Array, place: number): number {
  const first = Math.max(place - LOCAL_REACH, 0);
  const near = values.subarray(first, place + LOCAL_REACH + 1);
  return quantile(near.length, (i) => Math.abs(near[i])) / MEDIAN_SIZE;
}

/** A spike must stand out by this many standard deviations of the whole record's noise, and of the noise nearby. */
const [SPIKE, LOCAL_SPIKE] = [8, 6];

/** Samples that stand far out from their near neighbours, with no model to go by. */
export function findSpikes(values: Float64Array): number[] {
  const differences = thirdDifferences(values);
  const least = (SPIKE * trimmedRms(differences)) / Math.sqrt(20);
  const spikes: number[] = [];
  for (let i = 2; i < values.length - 2; i++) {
    // This quick test clears nearly every sample, and saves sorting its neighbours.
    const isApart = (other: number) => Math.abs(values[i] - values[other]) > least / 2;
    if (!isApart(i - 1) && !isApart(i + 1)) continue;
    const around = [values[i - 2], values[i - 1], values[i + 1], values[i + 2]].sort((a, b) => a - b);
    // The middle two give the level and the signal's own pace, even if a neighbour is wild too.
    const excess = Math.abs(values[i] - (around[1] + around[2]) / 2) - 2 * (around[2] - around[1]);
    // At a smooth crest the sample lies on the cubic through those four.
    const offCurve = Math.abs(values[i] - (4 * (values[i - 1] + values[i + 1]) - values[i - 2] - values[i + 2]) / 6);
    if (excess > least && offCurve > excess / 2 && excess > (LOCAL_SPIKE * localSize(differences, i)) / Math.sqrt(20))
      spikes.push(i);
  }
  return spikes;
}
