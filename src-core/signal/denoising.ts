/** How far a noisy signal can be smoothed before its motion suffers. */
import { inEachRun, lowPass } from './filters.ts';
import { whiteNoiseLevel } from './robust.ts';
import { rmsOf, usualStep } from './series.ts';

/** The cutoffs that are tried, as shares of the Nyquist frequency. */
const CUTOFFS = [0.4, 0.16, 0.06];

/** The cutoffs at which a low-pass filter removes no more than the white noise, in hertz and highest first. */
export function harmlessCutoffs(time: Float64Array, values: Float64Array): number[] {
  // The level of noise is known to about one part in the root of the number of samples.
  const most = whiteNoiseLevel(values) * (1 + 1 / Math.sqrt(values.length));
  return CUTOFFS.map((share) => (share * 0.5) / usualStep(time)).filter((hertz) => {
    const smooth = inEachRun(time, [{ first: 0, last: time.length - 1 }], values, (...run) => lowPass(...run, hertz));
    return rmsOf(values.map((value, i) => value - smooth[i])) < most;
  });
}
