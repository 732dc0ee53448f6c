import { dot } from '../linalg/vectors.ts';
import { isBlocked } from './limited-step.ts';
import { type Line, searchLine } from './line-search.ts';
import type { Minimizer } from './minimizer.ts';
import type { Limits, Point } from './surface.ts';

/** Steepest descent, with each unknown measured by its effect on the responses so that units do not matter. */
export const gradient: Minimizer = (surface, onTrial) => (from) => {
  const direction = inverseDiagonal(from).map((scale, i) => scale * from.system.descent[i]);
  return searchLine(surface, lineAlong(surface.limits, from, direction), onTrial);
};

/** One over each diagonal element of the curvature; 0 for an unknown that has no effect. */
export const inverseDiagonal = ({ system }: Point): Float64Array =>
  system.diagonal.map((entry) => (entry > 0 ? 1 / entry : 0));

/** The part of a direction that the limits allow, scaled to the minimum that the curvature predicts. */
export function lineAlong<Detail>(limits: readonly Limits[], from: Point<Detail>, wanted: Float64Array): Line<Detail> {
  const allowed = wanted.map((move, i) => (isBlocked(limits[i], from.values[i], move) ? 0 : move));
  const length = Math.abs(dot(from.system.descent, allowed) / from.system.curvatureAlong(allowed));
  return { from, direction: allowed.map((move) => move * length), tolerance: 0.02 };
}
