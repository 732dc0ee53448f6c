/** Steps that respect the parameters' limits. */
import { dot } from '../linalg/vectors.ts';
import { type Limits, type Point, stepInDeviations, withinLimits } from './surface.ts';

/** Whether a move in this direction would leave the limits at once. */
export function isBlocked({ min, max }: Limits, value: number, direction: number): boolean {
  return direction < 0 ? value === min : direction > 0 && value === max;
}

const lowestAfterStep = ({ min, leastShare }: Limits, value: number): number | null =>
  leastShare ? Math.max(min ?? 0, leastShare * value) : min;

/**
 * The Gauss-Newton step, damped if asked. Where it would cross a limit, that unknown stops on the limit and the
 * others are solved for again, so that the whole line to the step's end is allowed and leads downhill.
 */
export function gaussNewtonStep(limits: readonly Limits[], point: Point, damping?: Float64Array): Float64Array {
  const { values, system } = point;
  const step = new Float64Array(limits.length);
  let free = limits.flatMap((own, i) => (isBlocked(own, values[i], system.descent[i]) ? [] : i));
  for (;;) {
    const more = system.solve(free, step, damping);
    let fraction = 1;
    let stopped = -1;
    for (const i of free) {
      const limit = more[i] < 0 ? lowestAfterStep(limits[i], values[i]) : limits[i].max;
      const room = limit === null || more[i] === 0 ? Infinity : Math.max((limit - values[i] - step[i]) / more[i], 0);
      if (room < fraction) [fraction, stopped] = [room, i];
    }
    for (const i of free) step[i] += fraction * more[i];
    if (stopped < 0) return step;
    free = free.filter((i) => i !== stopped);
  }
}

/** The fall in merit that the Gauss-Newton model expects of a step. */
export const expectedFall = ({ system }: Point, step: Float64Array): number =>
  2 * dot(system.descent, step) - system.curvatureAlong(step);

/** How far the minimum seems to lie, in standard deviations: the length of the Gauss-Newton step. */
export function distanceToMinimum(limits: readonly Limits[], point: Point): number {
  const fall = expectedFall(point, gaussNewtonStep(limits, point));
  return fall > 100 * point.resolution ? stepInDeviations(point, fall) : 0;
}

/** A value that rounding has left just short of a limit lands on it. */
export function moved(limits: readonly Limits[], values: Float64Array, step: Float64Array, length = 1): Float64Array {
  return values.map((value, i) => {
    const move = length * step[i];
    const beyond = value + move * (1 + 1e-12);
    const limited = withinLimits(limits[i], beyond);
    return limited === beyond ? value + move : limited;
  });
}
