/** Faults of a sensor that show in its samples alone. Each function gives the samples at fault. */
import { quantile, runsOf, statisticsOf } from './series.ts';

/** A change of a few least steps is what a coarse recorder gives of a slow signal, and no sign of a fault. */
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

/** Repeats after which the signal leaps to catch up. */
export function staleSamples(values: Float64Array): number[] {
  const least = leastStep(values);
  return runsOf(wholeOf(values), (i) => values[i] === values[i - 1])
    .filter(({ first, last }) => first > 1 && Math.abs(values[last + 1] - values[last]) > CLEAR_CHANGE * least)
    .flatMap(({ first, last }) => Array.from({ length: last - first + 1 }, (_, i) => first + i));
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

/** Of a period. */
const WRAP_TOLERANCE = 0.15;

/** Those that differ from the one before by about a whole period, in a signal that otherwise moves far less. */
export function wrappedSamples(values: Float64Array, period: number): number[] {
  const change = (i: number) => Math.abs(values[i + 1] - values[i]);
  if (!(quantile(values.length - 1, change, 0.9) < (WRAP_TOLERANCE / 2) * period)) return [];
  const samples: number[] = [];
  for (let i = 1; i < values.length; i++) if (Math.abs(change(i - 1) / period - 1) < WRAP_TOLERANCE) samples.push(i);
  return samples;
}
