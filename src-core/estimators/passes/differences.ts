/**
 * Sensitivities by finite differences. The perturbed integrations go along together, a block at a time, so that
 * memory does not grow with the number of samples.
 */
import type { Kernel, Stepping } from '../../dynamics/kernel.ts';
import type { Problem, ProblemWindow } from '../problem/problem.ts';

/** A parameter is perturbed as if it were at least this large (section 4.7.3 of the pEst manual). */
const SMALLEST_SIZE = 1e-6;
/** Where `exact` is asked of a model that has no derivatives: near the best step for central differences. */
const FINE = { delta: 1e-5, smallestSize: 1e-2 };

interface Run {
  readonly variables: Float64Array;
  readonly state: Float64Array;
}

/** Returns what stands in for `kernel.advance` with sensitivities. */
export function differencing(
  problem: Problem,
  window: ProblemWindow,
  variables: Float64Array,
  stepping: Stepping,
): (first: number, count: number) => number {
  const { kernel, kernelData, options } = problem;
  const { delta, smallestSize } =
    options.gradMeth === 'exact' ? FINE : { delta: options.gradDelta, smallestSize: SMALLEST_SIZE };
  const begin = (at: Float64Array): Run => {
    kernel.setVariables(at);
    kernel.begin(kernelData, window);
    return { variables: at, state: kernel.state.slice() };
  };
  const shifted = (column: number, sign: number): Run =>
    begin(
      variables.with(column, variables[column] + sign * delta * Math.max(Math.abs(variables[column]), smallestSize)),
    );
  const base = begin(variables);
  const pairs = Array.from({ length: kernel.block.freeCount }, (_, column) => ({
    above: shifted(column, 1),
    below: options.gradMeth === 'single-sided' ? base : shifted(column, -1),
  }));

  function advance(run: Run, first: number, count: number): number {
    kernel.setVariables(run.variables);
    kernel.state.set(run.state);
    const done = kernel.advance(first, count, false, stepping);
    run.state.set(kernel.state);
    kernel.block.computed.fill(NaN, done * problem.responses.length);
    return done;
  }

  return (first, count) => {
    kernel.block.rows.values.fill(0);
    pairs.forEach(({ above, below }, column) => {
      advance(above, first, count);
      addMismatches(kernel, problem.responses.length, count, column, 1, 1);
      if (below === base) return;
      advance(below, first, count);
      addMismatches(
        kernel,
        problem.responses.length,
        count,
        column,
        -1,
        above.variables[column] - below.variables[column],
      );
    });
    // The unperturbed run goes last, so that the block ends up holding its results.
    const done = advance(base, first, count);
    pairs.forEach(({ above, below }, column) => {
      if (below === base)
        addMismatches(kernel, problem.responses.length, count, column, -1, above.variables[column] - variables[column]);
    });
    return done;
  };
}

/** row = (row + sign * (computed - target)) / step. The target counts, since a time skew moves it. */
function addMismatches(
  kernel: Kernel,
  responseCount: number,
  count: number,
  column: number,
  sign: number,
  step: number,
): void {
  const { computed, targets, capacity, rows } = kernel.block;
  for (let response = 0; response < responseCount; response++) {
    for (let sample = 0; sample < count; sample++) {
      const from = sample * responseCount + response;
      const to = (response * capacity + sample) * rows.width + column;
      rows.values[to] = (rows.values[to] + sign * (computed[from] - targets[from])) / step;
    }
  }
}
