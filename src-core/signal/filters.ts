/** Operations on one unbroken stretch of a signal: time rises and no value is missing. Sampling may be uneven. */
import { interpolate, missingValues, partOf, runsOf, type SampleRange, tabulate } from './series.ts';

/** 1/Q of the two sections of a fourth-order Butterworth filter. */
const DAMPINGS = [2 * Math.cos(Math.PI / 8), 2 * Math.cos((3 * Math.PI) / 8)];
/** The filter has forgotten its start after this many periods of the cutoff frequency. */
const SETTLING_PERIODS = 4;

/** A fourth-order Butterworth filter run forward and backward: no phase shift, and half the amplitude at `hertz`. */
export function lowPass(time: Float64Array, values: Float64Array, hertz: number): Float64Array {
  const count = time.length;
  if (count < 3) return values;
  const step = (time[count - 1] - time[0]) / (count - 1);
  if (time.every((when, sample) => Math.abs(when - time[0] - sample * step) < 0.01 * step)) {
    return lowPassEven(values, hertz * step);
  }
  // The filter needs even steps. Halving them keeps what interpolation adds well above the cutoff.
  const even = tabulate(2 * count - 1, (sample) => time[0] + (sample * step) / 2);
  return interpolate(even, lowPassEven(interpolate(time, values, even), (hertz * step) / 2), time);
}

function lowPassEven(values: Float64Array, cyclesPerSample: number): Float64Array {
  if (cyclesPerSample >= 0.5) return values;
  const last = values.length - 1;
  const margin = Math.min(last, Math.ceil(SETTLING_PERIODS / cyclesPerSample));
  // Mirroring each end through a local straight-line fit carries level and slope on, without the end sample's noise.
  const reach = Math.min(last, Math.ceil(0.25 / cyclesPerSample));
  const start = fittedEnd((offset) => values[offset], reach);
  const end = fittedEnd((offset) => values[last - offset], reach);
  const padded = tabulate(values.length + 2 * margin, (index) => {
    const sample = index - margin;
    if (sample < 0) return 2 * start - values[-sample];
    return sample > last ? 2 * end - values[2 * last - sample] : values[sample];
  });
  for (let pass = 0; pass < 2; pass++) {
    for (const damping of DAMPINGS) filterSection(padded, Math.tan(Math.PI * cyclesPerSample), damping);
    padded.reverse();
  }
  return padded.subarray(margin, margin + values.length);
}

/** The value at offset 0 of the least-squares line through offsets 0 to `reach`. */
function fittedEnd(valueAt: (offset: number) => number, reach: number): number {
  let sum = 0;
  for (let offset = 0; offset <= reach; offset++) sum += (2 * reach + 1 - 3 * offset) * valueAt(offset);
  return (2 * sum) / ((reach + 1) * (reach + 2));
}

/** One second-order section by the bilinear transform, in place, starting at rest on the first value. */
function filterSection(values: Float64Array, warped: number, damping: number): void {
  const scale = 1 / (1 + damping * warped + warped ** 2);
  const gain = warped ** 2 * scale;
  const [feedback1, feedback2] = [2 * (warped ** 2 - 1) * scale, (1 - damping * warped + warped ** 2) * scale];
  const rest = values[0];
  let [memory1, memory2] = [0, 0];
  for (let sample = 0; sample < values.length; sample++) {
    const input = gain * (values[sample] - rest);
    const output = input + memory1;
    memory1 = 2 * input - feedback1 * output + memory2;
    memory2 = input - feedback2 * output;
    values[sample] = output + rest;
  }
}

const SLOPE_POINTS = 5;

/** At each sample, the slope of the least-squares parabola through the five nearest. */
export function smoothedDerivative(time: Float64Array, values: Float64Array): Float64Array {
  const count = time.length;
  const points = Math.min(SLOPE_POINTS, count);
  if (count < 3) return time.map(() => (values[count - 1] - values[0]) / (time[count - 1] - time[0]));
  return time.map((now, sample) => {
    const first = Math.max(0, Math.min(sample - (points >> 1), count - points));
    let centre = 0;
    for (let index = first; index < first + points; index++) centre += (time[index] - now) / points;
    let [x2, x3, x4, y0, y1, y2] = [0, 0, 0, 0, 0, 0];
    for (let index = first; index < first + points; index++) {
      const x = time[index] - now - centre;
      const y = values[index] - values[sample];
      x2 += x * x;
      x3 += x * x * x;
      x4 += x * x * x * x;
      y0 += y;
      y1 += x * y;
      y2 += x * x * y;
    }
    const curvature = (y2 - (x2 * y0) / points - (x3 * y1) / x2) / (x4 - x2 ** 2 / points - x3 ** 2 / x2);
    return (y1 - curvature * x3) / x2 - 2 * curvature * centre;
  });
}

/** Takes out the jumps of an angle that wraps around after `period`. */
export function unwrap(values: Float64Array, period: number): Float64Array {
  let turns = 0;
  return values.map((value, sample) => {
    if (sample > 0) turns += Math.round((values[sample - 1] - value) / period);
    return value + turns * period;
  });
}

/** The signal `seconds` earlier, held at the ends. */
export function delay(time: Float64Array, values: Float64Array, seconds: number): Float64Array {
  const earlier = time.map((when) => when - seconds);
  return interpolate(time, values, earlier);
}

/** Applies an operation to each unbroken run by itself, so that nothing leaks across a gap or between stretches. */
export function inEachRun(
  time: Float64Array,
  stretches: readonly SampleRange[],
  input: Float64Array,
  operate: (time: Float64Array, values: Float64Array) => Float64Array,
): Float64Array {
  const values = missingValues(time.length);
  for (const stretch of stretches) {
    for (const run of runsOf(stretch, (sample) => Number.isFinite(input[sample])))
      values.set(operate(partOf(time, run), partOf(input, run)), run.first);
  }
  return values;
}
