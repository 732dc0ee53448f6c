/**
 * The period and damping of a free oscillation, by least squares. Each signal is taken as
 * a + b t + exp(-zeta wn t) (c cos(w t) + d sin(w t)), and all share w and zeta. The other four are linear, so only those two are searched for.
 */
import { cholesky } from '../linalg/cholesky.ts';
import { dot, sumOf } from '../linalg/vectors.ts';
import { tabulate } from './series.ts';

export interface Oscillation {
  readonly period: number;
  readonly damping: number;
  /** The share that it explains of what a straight line leaves. */
  readonly explained: number;
}

const MOST_POINTS = 200;
const [LEAST_DAMPING, MOST_DAMPING] = [-0.3, 0.9];
const [GRID, ZOOMS] = [16, 10];

/** The periods that are tried are in seconds. A missing sample is left out. */
export function fitOscillation(
  allTimes: Float64Array,
  allSignals: readonly Float64Array[],
  [shortest, longest]: readonly [number, number],
): Oscillation {
  const kept = [...allTimes.keys()].filter((i) => allSignals.every((values) => Number.isFinite(values[i])));
  const stride = Math.ceil(kept.length / MOST_POINTS);
  const thinned = (values: Float64Array) =>
    tabulate(
      Math.floor(kept.length / stride),
      (i) => sumOf(kept.slice(i * stride, (i + 1) * stride).map((k) => values[k])) / stride,
    );
  const [time, signals] = [thinned(allTimes).map((t) => t - allTimes[0]), allSignals.map(thinned)];
  const line = [time.map(() => 1), time];

  function squaresLeftBy(basis: readonly Float64Array[]): number[] {
    const factors = cholesky(Float64Array.from(basis.flatMap((a) => basis.map((b) => dot(a, b)))));
    return signals.map((values) => {
      const projected = factors.forward(basis.map((column) => dot(column, values)));
      return Math.max(dot(values, values) - dot(projected, projected), 0);
    });
  }
  const totals = squaresLeftBy(line);
  function leftBy(logPeriod: number, damping: number): number {
    const frequency = (2 * Math.PI) / Math.exp(logPeriod);
    const decay = (frequency * damping) / Math.sqrt(1 - damping ** 2);
    const waves = [Math.cos, Math.sin].map((wave) => time.map((t) => Math.exp(-decay * t) * wave(frequency * t)));
    return sumOf(squaresLeftBy([...line, ...waves]).map((squares, i) => squares / totals[i])) / signals.length;
  }

  const [low, high] = [Math.log(shortest), Math.log(longest)];
  let best = { logPeriod: (low + high) / 2, damping: (LEAST_DAMPING + MOST_DAMPING) / 2, left: Infinity };
  let steps = [(high - low) / (4 * GRID), (MOST_DAMPING - LEAST_DAMPING) / GRID];
  for (let zoom = 0; zoom <= ZOOMS; zoom++, steps = steps.map((step) => step / 2)) {
    const [from, [across, up]] = [best, zoom === 0 ? [2 * GRID, GRID / 2] : [3, 3]];
    for (let i = -across; i <= across; i++)
      for (let j = -up; j <= up; j++) {
        const [logPeriod, damping] = [
          from.logPeriod + i * steps[0],
          Math.min(from.damping + j * steps[1], MOST_DAMPING),
        ];
        const left = leftBy(logPeriod, damping);
        if (left < best.left) best = { logPeriod, damping, left };
      }
  }
  return { period: Math.exp(best.logPeriod), damping: best.damping, explained: 1 - best.left };
}
