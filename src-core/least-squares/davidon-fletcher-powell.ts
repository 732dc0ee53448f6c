/**
 * Builds up an inverse second gradient G from the steps s and the changes of gradient y:
 * G += s s' / (s' y) - G y y' G / (y' G y). It starts as the gradient method, and starts again
 * whenever G leads nowhere or the set of unknowns that rest on a limit changes.
 */
import { dot, multiply } from '../linalg/vectors.ts';
import { inverseDiagonal, lineAlong } from './gradient.ts';
import { isBlocked } from './limited-step.ts';
import { searchLine } from './line-search.ts';
import type { Minimizer } from './minimizer.ts';
import type { Point } from './surface.ts';

export const davidonFletcherPowell: Minimizer = (surface, onTrial) => {
  const { limits } = surface;
  let learned: { inverse: Float64Array; held: string } | undefined;
  return (from) => {
    const isHeld = limits.map((own, i) => isBlocked(own, from.values[i], from.system.descent[i]));
    const held = isHeld.join();
    const candidates = [...(learned?.held === held ? [learned.inverse] : []), startingInverse(from, isHeld)];
    for (const inverse of candidates) {
      const step = searchLine(surface, lineAlong(limits, from, multiply(inverse, from.system.descent)), onTrial);
      if (!step) continue;
      learned = { inverse: updated(inverse, from, step.point), held };
      return { ...step, inverse: learned.inverse };
    }
    return null;
  };
};

function startingInverse(point: Point, isHeld: readonly boolean[]): Float64Array {
  const inverse = new Float64Array(isHeld.length ** 2);
  inverseDiagonal(point).forEach((scale, i) => (inverse[i * isHeld.length + i] = isHeld[i] ? 0 : scale));
  return inverse;
}

function updated(inverse: Float64Array, from: Point, to: Point): Float64Array {
  const size = from.values.length;
  const step = to.values.map((value, i) => value - from.values[i]);
  const change = from.system.descent.map((value, i) => value - to.system.descent[i]);
  const bent = multiply(inverse, change);
  const [along, across] = [dot(step, change), dot(change, bent)];
  // Otherwise the update would not stay positive definite.
  if (!(along > 0 && across > 0)) return inverse;
  return inverse.map((entry, k) => {
    const [i, j] = [Math.floor(k / size), k % size];
    return entry + (step[i] * step[j]) / along - (bent[i] * bent[j]) / across;
  });
}
