/** Finds the free offsets that only repeat, on these data, what other offsets do. */
import { indexOfName, keyOf } from '../base/names.ts';
import type { Progress } from '../base/progress.ts';
import { buildProblem } from '../estimators/problem/build-problem.ts';
import { measuredStatesOf, type Problem, type Setup } from '../estimators/problem/problem.ts';
import { roleOf } from '../estimators/problem/roles.ts';
import { pointAtStart } from '../estimators/table.ts';
import { tuned } from '../estimators/tuning/tuning.ts';
import { checkValidity } from '../estimators/validity/validity.ts';
import { isFailure } from '../least-squares/surface.ts';
import { cholesky } from '../linalg/cholesky.ts';
import { dot, sumOfOuterProducts } from '../linalg/vectors.ts';
import { HOLDING_GAIN, timeToDouble } from './instability.ts';

/**
 * An offset is inseparable if the sine of the angle between its sensitivity and the span of the others' is below this.
 * Its bound is then over 300 times what it would be alone.
 */
const SMALLEST_SINE = 0.003;

/**
 * The offsets to fix: of any that cannot be told apart, the last in `preference`. None if the model cannot be
 * integrated.
 */
export function inseparableOffsets(setup: Setup, preference: readonly string[], progress: Progress): string[] {
  const { status } = setup;
  const parameters = status.parameters.map((each) => ({
    ...each,
    active: each.active && roleOf(setup, each.name) !== null,
    each: null,
  }));
  const options = {
    ...status.options,
    estimator: 'output-error',
    gradMeth: 'exact',
    weights: 'fixed',
    loss: 'squares',
  } as const;
  const open = withStandIns({ ...setup, status: { ...status, options, parameters } });
  if (!open) return [];
  // A model that diverges makes all effects look alike.
  const observer = { gain: HOLDING_GAIN, states: measuredStatesOf(setup) };
  const problem = timeToDouble(open, progress) === undefined ? open : buildProblem(open.setup, { observer });
  const point = pointAtStart(tuned(problem, progress), progress);
  if (isFailure(point)) return [];
  const products = sumOfOuterProducts(point.system.factorization.roots(), problem.unknowns.length);
  const columnsOf = (role: 'initial' | 'offset') =>
    preference
      .filter((name) => roleOf(setup, name) === role)
      .map((name) => indexOfName(problem.unknowns, name))
      .filter((column) => column >= 0 && point.system.diagonal[column] > 0);
  const kept = columnsOf('initial');
  const dropped: string[] = [];
  for (const column of columnsOf('offset')) {
    const own = products.subarray(column * problem.unknowns.length);
    const explained = cholesky(products, kept).forward(own);
    if (1 - dot(explained, explained) / own[column] < SMALLEST_SINE ** 2) dropped.push(problem.unknowns[column].name);
    else kept.push(column);
  }
  return dropped;
}

/** A preset often comes before the mass and the like are known. Which offsets repeat each other hardly depends on those, so 1 stands in. */
function withStandIns(setup: Setup): Problem | null {
  const { problem, blockers } = checkValidity(setup);
  if (blockers.length === 0) return problem;
  const isLacking = (name: string) =>
    blockers.some((blocker) => blocker.table === 'constants' && keyOf(blocker.name ?? '') === keyOf(name));
  if (!setup.status.constants.some(({ name, value }) => value === 0 && isLacking(name))) return null;
  const constants = setup.status.constants.map((each) =>
    each.value === 0 && isLacking(each.name) ? { ...each, value: 1 } : each,
  );
  return withStandIns({ ...setup, status: { ...setup.status, constants } });
}
