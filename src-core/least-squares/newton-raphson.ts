import { gaussNewtonStep } from './limited-step.ts';
import { searchLine } from './line-search.ts';
import type { Minimizer } from './minimizer.ts';

/** Gauss-Newton with a line search. A rough search is enough, since the next direction starts afresh. */
export const newtonRaphson: Minimizer = (surface, onTrial) => (from) =>
  searchLine(surface, { from, direction: gaussNewtonStep(surface.limits, from), tolerance: 0.3 }, onTrial);
