/** Steps that respect the parameters' limits. */
import { dot, Factorization, multiply } from '../linalg/factorization.ts';
import { type Limits, type Point, withinLimits } from './surface.ts';

/** Whether a move in this direction would leave the limits at once. */
export function isBlocked({ min, max }: Limits, value: number, direction: number): boolean {
  return direction < 0 ? value === min : direction > 0 && value === max;
}

/**
 * The Gauss-Newton step, damped if asked. Where it would cross a limit, that unknown stops on the limit and the
 * others are solved for again, so that the whole line to the step's end is allowed and leads downhill.
 */
export function gaussNewtonStep(limits: readonly Limits[], point: Point, damping?: Float64Array): Float64Array {
  const { values, descent, curvature } = point;
  const step = new Float64Array(limits.length);
  let free = limits.flatMap((own, i) => (isBlocked(own, values[i], descent[i]) ? [] : i));
  for (let pull = descent; ;) {
    const more = new Factorization(curvature, free, damping).solve(pull);
    let fraction = 1;
    let stopped = -1;
    for (const i of free) {
      const limit = more[i] < 0 ? limits[i].min : limits[i].max;
      const room = limit === null || more[i] === 0 ? Infinity : Math.max((limit - values[i] - step[i]) / more[i], 0);
      if (room < fraction) [fraction, stopped] = [room, i];
    }
    for (const i of free) step[i] += fraction * more[i];
    if (stopped < 0) return step;
    free = free.filter((i) => i !== stopped);
    pull = multiply(curvature, step).map((bend, i) => descent[i] - bend - (damping?.[i] ?? 0) * step[i]);
  }
}

/** The fall in merit that the Gauss-Newton model expects of a step. */
export const expectedFall = ({ descent, curvature }: Point, step: Float64Array): number =>
  2 * dot(descent, step) - dot(step, multiply(curvature, step));

/** A value that rounding has left just short of a limit lands on it. */
export function moved(limits: readonly Limits[], values: Float64Array, step: Float64Array, length = 1): Float64Array {
  return values.map((value, i) => {
    const move = length * step[i];
    const beyond = value + move * (1 + 1e-12);
    const limited = withinLimits(limits[i], beyond);
    return limited === beyond ? value + move : limited;
  });
}
