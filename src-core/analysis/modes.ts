/** The eigenvalues of a linear model, named after the states that take most part in them. */
import { EigenvalueDecomposition } from 'ml-matrix';
import { UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import type { Progress } from '../base/progress.ts';
import type { Problem } from '../estimators/problem.ts';
import type { Mode } from '../estimators/results.ts';
import { linearize, type LinearModel } from './linearize.ts';

interface Root {
  readonly real: number;
  readonly imaginary: number;
}

/** A mode takes a name if these states, all of them active, have most of its participation. */
const AIRCRAFT_MODES = [
  { name: 'short period', oscillates: true, states: ['alpha', 'q'], needs: [] },
  { name: 'phugoid', oscillates: true, states: ['v', 'theta'], needs: ['q'] },
  { name: 'Dutch roll', oscillates: true, states: ['beta', 'r'], needs: [] },
  { name: 'roll', oscillates: false, states: ['p'], needs: ['r'] },
  { name: 'spiral', oscillates: false, states: ['phi'], needs: ['p', 'r'] },
];
const CLEAR_SHARE = 0.55;

export function rootsOf(matrix: number[][]): Root[] {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues.map((real, i) => ({ real, imaginary: imaginaryEigenvalues[i] }));
}

const FIXED_PRESSURE =
  'qbar is a measured signal and does not follow v here, so the slow roots in v and theta are not the true phugoid.';

/** `window` counts from 1. */
export function analyseModes(
  problem: Problem,
  window: number,
  progress: Progress,
): { linear: LinearModel; modes: Mode[]; caveats: string[] } {
  if (!problem.windows[window - 1]) throw new UserError(`There is no window ${window}.`);
  const linear = linearize(problem, window - 1, progress);
  const hasFixedPressure = indexOfName(problem.states, 'v') >= 0 && indexOfName(problem.kernel.signals, 'qbar') >= 0;
  return { linear, modes: modesOf(linear), caveats: hasFixedPressure ? [FIXED_PRESSURE] : [] };
}

/** Fastest first. */
function modesOf(model: LinearModel): Mode[] {
  const roots = rootsOf(model.A).filter(({ imaginary }) => imaginary >= 0);
  const largest = Math.max(...roots.map(({ real, imaginary }) => Math.hypot(real, imaginary)));
  const names = namesOf(roots, model, largest);
  return roots
    .map(({ real: found, imaginary }, i): Mode => {
      const real = Math.abs(found) > 1e-10 * largest ? found : 0;
      const naturalFrequency = Math.hypot(real, imaginary);
      return {
        ...{ name: names[i], real, imaginary, naturalFrequency },
        damping: naturalFrequency > 0 ? -real / naturalFrequency : null,
        period: imaginary > 0 ? (2 * Math.PI) / imaginary : null,
        timeToHalf: real < 0 ? Math.LN2 / -real : null,
        timeToDouble: real > 0 ? Math.LN2 / real : null,
      };
    })
    .sort((a, b) => b.naturalFrequency - a.naturalFrequency);
}

/** A state's participation in a mode is how far the root moves with that state's diagonal element; units cancel. */
function namesOf(roots: readonly Root[], { A, states }: LinearModel, largest: number): (string | null)[] {
  const keys = states.map(keyOf);
  const possible = AIRCRAFT_MODES.filter((mode) =>
    [...mode.states, ...mode.needs].every((state) => keys.includes(state)),
  );
  if (possible.length === 0) return roots.map(() => null);
  const nudged = keys.map((_, i) => rootsOf(A.with(i, A[i].with(i, A[i][i] + 1e-7 * largest))));
  const names = roots.map(({ real, imaginary }) => {
    const parts = nudged.map((moved) =>
      Math.min(...moved.map((root) => Math.hypot(root.real - real, root.imaginary - imaginary))),
    );
    const shareOf = (chosen: readonly string[]) => chosen.reduce((sum, state) => sum + parts[keys.indexOf(state)], 0);
    const isClear = (mode: (typeof possible)[0]) =>
      mode.oscillates === imaginary > 0 && shareOf(mode.states) > CLEAR_SHARE * shareOf(keys);
    return possible.find(isClear)?.name ?? null;
  });
  return names.map((name) => (names.indexOf(name) === names.lastIndexOf(name) ? name : null));
}
