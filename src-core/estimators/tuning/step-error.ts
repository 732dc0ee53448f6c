/** How much the steps of integration matter to a fit. Errors are in Cramer-Rao bounds. */
import type { Progress } from '../../base/progress.ts';
import type { Block } from '../../dynamics/kernel.ts';
import { halved, type StepPlan } from '../../integrate/step-plan.ts';
import { gaussNewtonStep } from '../../least-squares/limited-step.ts';
import { isFailure } from '../../least-squares/surface.ts';
import { assessUncertainty } from '../../uncertainty/bounds.ts';
import { steppingIn, variablesAt } from '../passes/pass.ts';
import { limitsOf, type Problem } from '../problem/problem.ts';
import { pointAtStart } from '../table.ts';

/** A change below this share of its signal is ignored. Data with no noise would otherwise ask for ever finer steps. */
const NEGLIGIBLE = 1e-9;

/**
 * An upper limit to the move of any estimate if the steps were halved. With d the change in the responses, no estimate
 * moves by more bounds than sqrt(sum(d' W d) / mean(r' W r)). Infinite where either integration fails.
 */
export function mostShiftOnHalving(problem: Problem, plan: StepPlan, progress: Progress): number {
  const sums = compareRuns(problem, [plan, halved(plan)], progress);
  if (!sums) return Infinity;
  const { responses, options, tuning } = problem;
  let [changes, squares, count] = [0, 0, 0];
  sums.forEach((own, i) => {
    const variance = tuning.loss ? tuning.loss.noise[i] ** 2 : own.squares / own.count || 0;
    const isWeighed = responses[i].weight > 0 || responses.every(({ weight }) => weight === 0);
    const weight = !isWeighed
      ? 0
      : options.weights === 'auto' && variance > 0
        ? 1 / variance
        : responses[i].weight || 1;
    changes += weight * Math.max(own.changes - own.count * (NEGLIGIBLE * responses[i].scale) ** 2, 0);
    squares += weight * variance * own.count;
    count += weight > 0 ? own.count : 0;
  });
  const shift = changes === 0 ? 0 : Math.sqrt((changes * count) / squares);
  return Number.isNaN(shift) ? Infinity : shift;
}

/** The two runs go along together, a block at a time. Null if either fails. */
function compareRuns(problem: Problem, plans: readonly [StepPlan, StepPlan], progress: Progress) {
  const { kernel, kernelData, windows, responses } = problem;
  const { block } = kernel;
  const sums = responses.map(() => ({ changes: 0, squares: 0, count: 0 }));
  const coarse = new Float64Array(block.computed.length);
  let finished = 0;
  try {
    for (const window of windows) {
      kernel.setVariables(variablesAt(window, problem.start));
      kernel.begin(kernelData, window);
      const runs = plans.map((plan) => ({ stepping: steppingIn(plan, window), state: kernel.state.slice() }));
      for (let first = window.first; first <= window.last; first += block.capacity) {
        const count = Math.min(block.capacity, window.last - first + 1);
        for (const { stepping, state } of runs) {
          coarse.set(block.computed);
          kernel.state.set(state);
          if (
            kernel.advance(first, count, false, stepping) < count ||
            block.countSound(count) < count * responses.length
          )
            return null;
          state.set(kernel.state);
        }
        sums.forEach((own, response) => addBlock(own, block, coarse, response, count));
        progress((finished += count) / problem.sampleCount);
      }
    }
    return sums;
  } finally {
    kernel.end();
  }
}

function addBlock(
  sums: Record<'changes' | 'squares' | 'count', number>,
  { computed, targets, responseCount }: Block,
  coarse: Float64Array,
  response: number,
  count: number,
): void {
  for (let at = response; at < count * responseCount; at += responseCount) {
    const [residual, change] = [targets[at] - computed[at], computed[at] - coarse[at]];
    if (Number.isNaN(residual)) continue;
    sums.changes += change * change;
    sums.squares += residual * residual;
    sums.count++;
  }
}

/** The estimate that would move most in going from one problem to the other, as Gauss-Newton steps foretell it. Null if either fails. */
export function largestShift(from: Problem, to: Problem, progress: Progress): { name: string; bounds: number } | null {
  const [before, after] = [from, to].map((problem) => pointAtStart(problem, progress));
  if (isFailure(before) || isFailure(after)) return null;
  const [stepBefore, stepAfter] = [before, after].map((point) => gaussNewtonStep(limitsOf(to), point));
  const { bounds } = assessUncertainty(to.unknowns, after);
  const shifts = to.unknowns.map(({ name }, i) => ({
    name,
    bounds: Math.abs(stepAfter[i] - stepBefore[i]) / (bounds[i] ?? Infinity),
  }));
  return bounds.some(Boolean) ? shifts.reduce((a, b) => (b.bounds > a.bounds ? b : a)) : null;
}
