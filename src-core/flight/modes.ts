/** What flight dynamics calls the modes of a linear model. */
import { indexOfName, keyOf } from '../base/names.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { type Eigenvalue, eigenvaluesOf } from '../linalg/eigenvalues.ts';

/** A mode takes a name if these states, all of them active, have most of its participation. */
const AIRCRAFT_MODES = [
  { name: 'short period', oscillates: true, states: ['alpha', 'q'], needs: [] },
  { name: 'phugoid', oscillates: true, states: ['v', 'theta'], needs: ['q'] },
  { name: 'Dutch roll', oscillates: true, states: ['beta', 'r'], needs: [] },
  { name: 'roll', oscillates: false, states: ['p'], needs: ['r'] },
  { name: 'spiral', oscillates: false, states: ['phi'], needs: ['p', 'r'] },
  { name: 'height', oscillates: false, states: ['alt'], needs: ['v'] },
];
const CLEAR_SHARE = 0.55;

/** A state's participation in a mode is how far the root moves with that state's diagonal element; units cancel. */
export function namesOfModes(
  roots: readonly Eigenvalue[],
  A: number[][],
  states: readonly string[],
  largest: number,
): (string | null)[] {
  const keys = states.map(keyOf);
  const possible = AIRCRAFT_MODES.filter((mode) =>
    [...mode.states, ...mode.needs].every((state) => keys.includes(state)),
  );
  if (possible.length === 0) return roots.map(() => null);
  const nudged = keys.map((_, i) => eigenvaluesOf(A.with(i, A[i].with(i, A[i][i] + 1e-7 * largest))));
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

const FIXED_PRESSURE =
  'qbar is a measured signal and does not follow v here, so the slow roots in v and theta are not the true phugoid: use flag qbar_follows_v +on.';

export function caveatsOnModes({ states, kernel, setup }: Problem): string[] {
  if (setup.status.flags.some(({ name, active }) => active && name === 'qbar_follows_v')) return [];
  return indexOfName(states, 'v') >= 0 && indexOfName(kernel.signals, 'qbar') >= 0 ? [FIXED_PRESSURE] : [];
}
