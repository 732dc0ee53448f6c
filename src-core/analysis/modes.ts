/** The eigenvalues of a linear model, named after the states that take most part in them. */
import { UserError } from '../base/errors.ts';
import type { Progress } from '../base/progress.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { caveatsOnModes, namesOfModes } from '../flight/modes.ts';
import { eigenvaluesOf } from '../linalg/eigenvalues.ts';
import type { Mode } from '../protocol/results.ts';
import { linearize, type LinearModel } from './linearize.ts';

/** `window` counts from 1. */
export function analyseModes(
  problem: Problem,
  window: number,
  progress: Progress,
): { linear: LinearModel; modes: Mode[]; caveats: string[] } {
  if (!problem.windows[window - 1]) throw new UserError(`There is no window ${window}.`);
  const linear = linearize(problem, window - 1, progress);
  return { linear, modes: modesOf(linear), caveats: caveatsOnModes(problem) };
}

/** Fastest first. */
export function modesOf(model: LinearModel): Mode[] {
  const roots = eigenvaluesOf(model.A).filter(({ imaginary }) => imaginary >= 0);
  const largest = Math.max(...roots.map(({ real, imaginary }) => Math.hypot(real, imaginary)));
  const names = namesOfModes(roots, model.A, model.states, largest);
  return roots
    .map(({ real: found, imaginary }, i): Mode => {
      const real = Math.abs(found) > 1e-10 * largest ? found : 0;
      const naturalFrequency = Math.hypot(real, imaginary);
      return {
        name: names[i],
        real,
        imaginary,
        naturalFrequency,
        damping: naturalFrequency > 0 ? -real / naturalFrequency : null,
        period: imaginary > 0 ? (2 * Math.PI) / imaginary : null,
        timeToHalf: real < 0 ? Math.LN2 / -real : null,
        timeToDouble: real > 0 ? Math.LN2 / real : null,
      };
    })
    .sort((a, b) => b.naturalFrequency - a.naturalFrequency);
}
