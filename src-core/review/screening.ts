/**
 * What freeing each of many fixed parameters would gain, from one pass and no refit (Rao's score test). With g and H
 * the merit's slope and curvature, and f the free unknowns:  gain = (g - H_f inverse(H_ff) g_f)^2 / (H - H_f inverse(H_ff) H_f')
 */
import { unlessBadInput } from '../base/errors.ts';
import { indicesWhere } from '../base/lists.ts';
import { indexOfName } from '../base/names.ts';
import type { Progress } from '../base/progress.ts';
import { type Problem, setupWith, withTuning } from '../estimators/problem/problem.ts';
import { pointAtStart, poseProblem } from '../estimators/table.ts';
import { isFailure } from '../least-squares/surface.ts';
import { cholesky } from '../linalg/cholesky.ts';
import { dot, sumOfOuterProducts } from '../linalg/vectors.ts';

interface Screened {
  readonly name: string;
  readonly gain: number;
  /**
   * The sine of the angle between its sensitivity and the span of the free unknowns'. At 0 they can mimic it exactly.
   */
  readonly sine: number;
}

/** Below this `sine`, the data cannot tell a parameter from the free ones. */
const SMALLEST_SINE = 1e-3;
const MOST_AT_ONCE = 120;

/** The best first. Left out are those that have no effect of their own, or cannot be evaluated. */
export function screen(problem: Problem, names: readonly string[], progress: Progress): Screened[] {
  if (names.length === 0) return [];
  const together =
    names.length <= MOST_AT_ONCE ? unlessBadInput(() => screenTogether(problem, names, progress), null) : null;
  if (!together && names.length === 1) return [];
  const half = names.length >> 1;
  const found =
    together ?? [names.slice(0, half), names.slice(half)].flatMap((some) => screen(problem, some, progress));
  return found.sort((a, b) => b.gain - a.gain);
}

function screenTogether(problem: Problem, names: readonly string[], progress: Progress): Screened[] | null {
  const setup = setupWith(problem.setup, { gradMeth: 'exact' });
  const parameters = setup.status.parameters.map((each) =>
    names.includes(each.name) ? { ...each, active: true, each: null } : each,
  );
  const wide = withTuning(poseProblem({ ...setup, status: { ...setup.status, parameters } }), problem.tuning);
  const point = pointAtStart(wide, progress, 'auto');
  if (isFailure(point)) return null;
  const { descent, factorization } = point.system;
  const size = descent.length;
  const curvature = sumOfOuterProducts(factorization.roots(), size);
  const free = [
    ...indicesWhere(wide.unknowns, ({ name }) => !names.includes(name)),
    ...indicesWhere(wide.noises, ({ start, min }) => start !== min).map((i) => wide.unknowns.length + i),
  ];
  const factors = cholesky(curvature, free);
  const ofFree = factors.forward(descent);
  return names.flatMap((name) => {
    const column = indexOfName(wide.unknowns, name);
    const own = curvature.subarray(column * size);
    const shared = factors.forward(own);
    const left = own[column] - dot(shared, shared);
    return left > SMALLEST_SINE ** 2 * own[column]
      ? {
          name,
          sine: Math.sqrt(left / own[column]),
          gain: (descent[column] - dot(shared, ofFree)) ** 2 / left / point.unitRise,
        }
      : [];
  });
}

/**
 * The gain that chance alone exceeds once in about a hundred times, for the best of `candidates` changes that each
 * estimate `added` more values. It follows Laurent and Massart's bound on the tail of chi squared.
 */
export function marginFor(candidates: number, added: number): number {
  const [tail, further] = [Math.log(20 * Math.max(candidates, 10)), Math.max(added - 1, 0)];
  return 2 * tail + further + 2 * Math.sqrt(further * tail);
}

/** The standard deviations that the largest of so many normal values exceeds about once in a thousand times. */
export const deviationsByChance = (count: number): number => Math.sqrt(2 * Math.log(250 * Math.max(count, 1)));
