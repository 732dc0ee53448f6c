/**
 * A root of as many equations as unknowns, within limits: Newton's method with central differences. A step is halved until the
 * next one, by the same slopes, would be shorter (Deuflhard's natural monotonicity test), so the equations' units do not matter.
 */
import { solveInPlace } from '../linalg/lu.ts';
import { type Limits, withinLimits } from './surface.ts';

type Residuals = (values: readonly number[]) => readonly number[];

const [MOST_STEPS, MOST_HALVINGS] = [60, 20];
const [DIFFERENCE, SETTLED] = [1e-6, 1e-10];

/** For each unknown, the slopes of the residuals. */
export function slopesOf(residuals: Residuals, values: readonly number[]): number[][] {
  return values.map((value, j) => {
    const step = DIFFERENCE * (1 + Math.abs(value));
    const [above, below] = [step, -step].map((change) => residuals(values.with(j, value + change)));
    return above.map((each, i) => (each - below[i]) / (2 * step));
  });
}

/** Where there is no root, `values` are the last that were reached. */
export function findRoot(
  residuals: Residuals,
  start: readonly number[],
  limits: readonly Limits[] = start.map(() => ({ min: null, max: null })),
): { values: readonly number[]; isFound: boolean } {
  const size = start.length;
  let values = start;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const [from, slopes] = [values, slopesOf(residuals, values)];
    const stepAt = (at: readonly number[]) => {
      const step = Float64Array.from(residuals(at), (residual) => -residual);
      solveInPlace(
        new Float64Array(size * size).map((_, k) => slopes[k % size][Math.floor(k / size)]),
        size,
        step,
        1,
      );
      return step;
    };
    const lengthOf = (step: Float64Array) => Math.hypot(...step.map((part, i) => part / (1 + Math.abs(from[i]))));
    const step = stepAt(from);
    if (lengthOf(step) < SETTLED) return { values, isFound: true };
    for (let halvings = 0; halvings < MOST_HALVINGS && values === from; halvings++) {
      const tried = from.map((value, i) => withinLimits(limits[i], value + step[i] / 2 ** halvings));
      if (lengthOf(stepAt(tried)) < lengthOf(step)) values = tried;
    }
    if (values === from) break;
  }
  return { values, isFound: false };
}
