/** The discrete Fourier transform of a window, of any length and however it was sampled. */
import FFT from 'fft.js';
import { type Complex, timesEach } from '../linalg/complex.ts';
import {
  countPresent,
  interpolate,
  interpolateSmoothly,
  partOf,
  type SampleRange,
  tabulate,
  usualStep,
} from './series.ts';

/**
 * The transform of a complex vector of any length, by Bluestein's convolution. Padding with zeros would give
 * frequencies that are not independent.
 */
function transformed(values: Float64Array): Float64Array {
  const count = values.length / 2;
  const fft = new FFT(2 ** Math.ceil(Math.log2(Math.max(2 * count - 1, 2))));
  const [chirp, kernel, padded, a, b] = [count, fft.size, fft.size, fft.size, fft.size].map(
    (size) => new Float64Array(2 * size),
  );
  for (let k = 0; k < count; k++) {
    const [angle, mirrored] = [(Math.PI * ((k * k) % (2 * count))) / count, (fft.size - k) % fft.size];
    chirp[2 * k] = kernel[2 * k] = kernel[2 * mirrored] = Math.cos(angle);
    kernel[2 * k + 1] = kernel[2 * mirrored + 1] = Math.sin(angle);
    chirp[2 * k + 1] = -Math.sin(angle);
  }
  padded.set(timesEach(values, chirp));
  fft.transform(a, padded);
  fft.transform(b, kernel);
  fft.inverseTransform(padded, timesEach(a, b));
  return timesEach(padded.subarray(0, 2 * count), chirp);
}

/** Bin `k` of a window's spectrum lies at `k` times this, in rad/s. */
export const binWidth = (time: Float64Array, { first, last }: SampleRange): number =>
  (2 * Math.PI * (last - first)) / ((last - first + 1) * (time[last] - time[first]));

/** What a window's spectrum gains if its signal, which ends 1 higher than it began, stays there and does not jump back. */
export function jumpAt(bin: number, samples: number): Complex {
  const half = Math.sqrt(2 / samples) / 2;
  return [half, -half / Math.tan((Math.PI * bin) / samples)];
}

/** The last bin below the Nyquist frequency. */
const lastBin = ({ first, last }: SampleRange): number => (last - first) >> 1;

/** Near its own Nyquist frequency, a slow signal cannot be told from its alias. */
const ALIASED_SHARE = 0.2;

/** The last bin that a signal's own samples can show. */
export function lastBinOf(values: Float64Array, window: SampleRange): number {
  const own = Math.max(countPresent(partOf(values, window)) - 1, 0) >> 1;
  return own - Math.min(Math.round(ALIASED_SHARE * own), lastBin(window) - own);
}

const evenTimes = (time: Float64Array, { first, last }: SampleRange): Float64Array =>
  tabulate(last - first + 1, (i) => time[first] + (i * (time[last] - time[first])) / (last - first));

const MOST_KEPT = 64;
const known = new WeakMap<Float64Array, Map<string, Float64Array>>();

/** About the mean, and scaled so that each part of a bin has the variance of a sample of white noise. Gaps are bridged: see `stretches.ts`. */
export function spectrumOf(time: Float64Array, values: Float64Array, window: SampleRange): Float64Array {
  const key = `${window.first} ${window.last}`;
  const kept = known.get(values) ?? new Map<string, Float64Array>();
  if (kept.size > MOST_KEPT) kept.clear();
  const spectrum = kept.get(key) ?? spectrumAnew(time, partOf(values, window), window);
  known.set(values, kept.set(key, spectrum));
  return spectrum;
}

function spectrumAnew(time: Float64Array, values: Float64Array, window: SampleRange): Float64Array {
  const isPresent = (_: number, i: number) => !Number.isNaN(values[i]);
  const [times, present] = [partOf(time, window).filter(isPresent), values.filter(isPresent)];
  const size = 2 * (lastBin(window) + 1);
  if (present.every((value) => value === present[0])) return new Float64Array(size);
  const grid = evenTimes(time, window);
  const [step, last] = [grid[1] - grid[0], grid.length - 1];
  if (times.length === grid.length || !(usualStep(times) > 1.5 * step))
    return spectrumOfEven(interpolateSmoothly(times, present, grid), size);
  // The jump from the last sample to the first is not dulled, so it is taken out meanwhile.
  const straight = interpolate(times, present, grid);
  const ramp = straight.map((_, i) => ((straight[last] - straight[0]) * i) / last);
  const [rest, ofRamp] = [straight.map((value, i) => value - ramp[i]), ramp].map((each) => spectrumOfEven(each, size));
  const gainAt = gainOfStraightLines(times, step);
  return rest.map((part, at) =>
    at > times.length ? part + ofRamp[at] : part / gainAt((2 * Math.PI * (at >> 1)) / grid.length) + ofRamp[at],
  );
}

function spectrumOfEven(even: Float64Array, size: number): Float64Array {
  const mean = even.reduce((sum, value) => sum + value, 0) / even.length;
  const scale = Math.sqrt(2 / even.length);
  return transformed(tabulate(2 * even.length, (i) => (i % 2 ? 0 : scale * (even[i / 2] - mean)))).slice(0, size);
}

/** Straight lines between samples m steps apart dull a motion of `angle` a step by (sin(m angle/2) / (m sin(angle/2)))^2. */
function gainOfStraightLines(times: Float64Array, step: number): (angle: number) => number {
  const counts = new Map<number, number>();
  for (let i = 1; i < times.length; i++) {
    const steps = Math.max(Math.round((times[i] - times[i - 1]) / step), 1);
    counts.set(steps, (counts.get(steps) ?? 0) + 1);
  }
  return (angle) => {
    let [sum, whole] = [0, 0];
    for (const [steps, count] of counts) {
      sum += (count * (Math.sin((steps * angle) / 2) / Math.sin(angle / 2)) ** 2) / steps;
      whole += count * steps;
    }
    return angle > 0 ? sum / whole : 1;
  };
}

/** At the window's own samples, the signal that has only these bins, from `firstBin` on. */
export function signalOf(time: Float64Array, bins: Float64Array, firstBin: number, window: SampleRange): Float64Array {
  const count = window.last - window.first + 1;
  const conjugate = new Float64Array(2 * count);
  conjugate.set(
    bins.map((part, i) => (i % 2 ? -part : part)),
    2 * firstBin,
  );
  const whole = transformed(conjugate);
  const even = tabulate(count, (i) => Math.sqrt(2 / count) * whole[2 * i]);
  return interpolateSmoothly(evenTimes(time, window), even, partOf(time, window));
}

const QUIET_SHARE = 0.005;

/** In rad/s, the band that holds all but a hundredth of the power of any of these signals. Null if none moves. */
export function excitedBand(
  time: Float64Array,
  signals: readonly Float64Array[],
  windows: readonly SampleRange[],
): [number, number] | null {
  const bands = signals.flatMap((values) => {
    const spectra = windows.map((window) => spectrumOf(time, values, window));
    const totals = spectra.map((spectrum) => spectrum.reduce((sum, part) => sum + part * part, 0));
    const loudest = Math.max(...totals);
    return spectra.flatMap((spectrum, w) => {
      if (!(totals[w] > 10 * QUIET_SHARE * loudest)) return [];
      const binAt = (share: number) => {
        let sum = 0;
        return spectrum.findIndex((part) => (sum += part * part) >= share * totals[w]) >> 1;
      };
      return [[binAt(QUIET_SHARE) - 0.5, binAt(1 - QUIET_SHARE) + 0.5].map((bin) => bin * binWidth(time, windows[w]))];
    });
  });
  return bands.length > 0 ? [Math.min(...bands.map(([low]) => low)), Math.max(...bands.map(([, high]) => high))] : null;
}
