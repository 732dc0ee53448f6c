/** Test inputs of unit amplitude, at given times from 0. */
import type { Progress } from '../base/progress.ts';
import { uniformFrom } from '../base/random.ts';
import { rmsOf, tabulate, travelOf } from './series.ts';

/** Each holds its level from its own start to the next one's. */
export interface LevelChange {
  readonly start: number;
  readonly level: number;
}

export function alternatingSteps(start: number, lengths: readonly number[]): LevelChange[] {
  const starts = lengths.reduce((all, length) => [...all, all[all.length - 1] + length], [start]);
  return starts.map((start, i) => ({ start, level: i < lengths.length ? (-1) ** i : 0 }));
}

export function stepValues(time: Float64Array, steps: readonly LevelChange[]): Float64Array {
  let next = 0;
  return time.map((now) => {
    while (next < steps.length && steps[next].start <= now + 1e-9) next++;
    return next > 0 ? steps[next - 1].level : 0;
  });
}

const FADED_SHARE = 0.05;

/** Its frequency, the rate of its phase, grows from `low` to `high` rad/s by the same factor each second. */
export function sweepValues(
  time: Float64Array,
  start: number,
  seconds: number,
  low: number,
  high: number,
): Float64Array {
  const growth = Math.log(high / low) / seconds;
  return time.map((now) => {
    const fade = Math.min(now - start, start + seconds - now) / (FADED_SHARE * seconds);
    return fade <= 0
      ? 0
      : Math.sin((Math.PI / 2) * Math.min(fade, 1)) ** 2 *
          Math.sin((low * Math.expm1(growth * (now - start))) / growth);
  });
}

export function peakFactor(values: Float64Array): number {
  return travelOf(values) / (2 * Math.SQRT2 * rmsOf(values));
}

const POINTS_PER_PERIOD = 10;
const [MOST_STARTS, ITERATIONS, OPERATIONS] = [12, 400, 3e7];

/** Equal sines at these harmonics of the whole time, with the phases that keep its peaks lowest. It begins and ends at 0. */
export function multisineValues(time: Float64Array, harmonics: readonly number[], progress: Progress): Float64Array {
  const points = POINTS_PER_PERIOD * Math.max(...harmonics);
  const affordable = OPERATIONS / (points * harmonics.length);
  const random = uniformFrom(1);
  const shapeOf = (phases: Float64Array) => (turns: number) =>
    harmonics.reduce((sum, k, i) => sum + Math.cos(2 * Math.PI * k * turns + phases[i]), 0);
  const starts = Math.min(Math.ceil(affordable / ITERATIONS), MOST_STARTS);
  const [{ shape }] = Array.from({ length: starts }, (_, start) => {
    // Schroeder's phases come first.
    const phases = Float64Array.from(harmonics, (_, i) =>
      start === 0 ? (Math.PI * i * i) / harmonics.length : 2 * Math.PI * random(),
    );
    flatten(phases, harmonics, points, Math.min(affordable, ITERATIONS), () => progress(start / starts));
    const shape = shapeOf(phases);
    return { shape, factor: starts > 1 ? peakFactor(tabulate(4 * points, (i) => shape(i / points / 4))) : 0 };
  }).sort((a, b) => a.factor - b.factor);
  let [before, after] = [0, 1 / points];
  while (shape(before) * shape(after) > 0) [before, after] = [after, after + 1 / points];
  for (let i = 0; i < 50; i++) {
    const middle = (before + after) / 2;
    if (shape(before) * shape(middle) > 0) before = middle;
    else after = middle;
  }
  const values = time.map(
    (now, i) => (
      progress(i / time.length),
      i % (time.length - 1) === 0 ? 0 : shape(before + now / time[time.length - 1])
    ),
  );
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)));
  return values.map((value) => value / largest);
}

/** Descends a smooth stand-in for max - min, which is sharpened as it goes. The steps are Adam's (Kingma and Ba, 2015). */
function flatten(
  phases: Float64Array,
  harmonics: readonly number[],
  points: number,
  iterations: number,
  tick: () => void,
): void {
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    tabulate(points, (i) => wave((2 * Math.PI * i) / points)),
  );
  const [momentum, power, values, weights] = [harmonics.length, harmonics.length, points, points].map(
    (size) => new Float64Array(size),
  );
  for (let iteration = 0; iteration < iterations; iteration++) {
    tick();
    const share = iteration / iterations;
    const sharpness = (3 * 25 ** share) / Math.sqrt(harmonics.length / 2);
    values.fill(0);
    harmonics.forEach((k, h) => {
      const [cos, sin] = [Math.cos(phases[h]), Math.sin(phases[h])];
      for (let i = 0, at = 0; i < points; i++, at = (at + k) % points) values[i] += cosines[at] * cos - sines[at] * sin;
    });
    weights.fill(0);
    for (const side of [1, -1]) {
      const top = values.reduce((most, value) => Math.max(most, side * value), 0);
      const near = values.map((value) => Math.exp(sharpness * (side * value - top)));
      const total = near.reduce((sum, part) => sum + part);
      near.forEach((part, i) => (weights[i] += (side * part) / total));
    }
    harmonics.forEach((k, h) => {
      const [cos, sin] = [Math.cos(phases[h]), Math.sin(phases[h])];
      let slope = 0;
      for (let i = 0, at = 0; i < points; i++, at = (at + k) % points)
        slope -= weights[i] * (sines[at] * cos + cosines[at] * sin);
      momentum[h] += 0.15 * (slope - momentum[h]);
      power[h] += Math.max(0.02, 1 / (iteration + 1)) * (slope ** 2 - power[h]);
      phases[h] -= (0.3 * 0.03 ** share * momentum[h]) / Math.sqrt(power[h] + 1e-30);
    });
  }
}
