/** One integration through all the windows, handed to the caller a block at a time. */
import type { Progress } from '../../base/progress.ts';
import type { Stepping } from '../../dynamics/kernel.ts';
import { StepControl } from '../../integrate/step-control.ts';
import {
  countSteps,
  grossErrorOf,
  isOneStepEach,
  type Mesh,
  stepEndsIn,
  type StepPlan,
} from '../../integrate/step-plan.ts';
import { countSamples } from '../../status/windows.ts';
import { differencing } from './differences.ts';
import { type PassFailure, responseFailure, stateFailure } from './failures.ts';
import type { Problem, ProblemWindow } from '../problem/problem.ts';
import { skewsIn, type SkewSums } from '../problem/skews.ts';

export interface Pass {
  readonly problem: Problem;
  /** The unknowns. */
  readonly values: Float64Array;
  readonly withSensitivities: boolean;
  readonly progress: Progress;
  /** Chooses the steps by their error and records them, in place of following the problem's plan. */
  readonly choosing?: { readonly control: StepControl; readonly meshes: Map<number, Mesh> };
}

export interface BlockVisitor {
  /** The kernel's block holds `count` good samples, from sample `first` of the data. */
  block(first: number, count: number, window: ProblemWindow): void;
  windowDone?(window: ProblemWindow, skews: readonly SkewSums[]): void;
}

/**
 * The work of a step, counted in plain ones. A step under error control is taken whole and in two halves, and a stiff
 * one solves equations.
 */
const [CHOSEN_STEP_COST, STIFF_STEP_COST] = [3, 5];

export function runPass(pass: Pass, visitor: BlockVisitor, windows = pass.problem.windows): PassFailure | null {
  const { problem, values, withSensitivities } = pass;
  const { kernel, kernelData } = problem;
  const { capacity } = kernel.block;
  const responseCount = problem.responses.length;
  const isDifferenced = withSensitivities && !hasExactSlopes(problem);
  const total = countSamples(windows);
  const cost = (problem.tuning.steps.method === 'stiff' ? STIFF_STEP_COST : 1) / total;
  const planned = countSteps(problem.tuning.steps, total);
  let finished = 0;
  try {
    for (const window of windows) {
      const variables = variablesAt(window, values);
      kernel.setVariables(variables);
      kernel.begin(kernelData, window);
      if (window.startState) kernel.state.set(window.startState);
      const stepping = pass.choosing
        ? choosingIn(problem.tuning.steps, window, pass.choosing)
        : steppingIn(problem.tuning.steps, window);
      const advanceDifferenced = isDifferenced ? differencing(problem, window, variables, stepping) : undefined;
      const skews = skewsIn(problem, window, variables);
      for (let first = window.first; first <= window.last; first += capacity) {
        const count = Math.min(capacity, window.last - first + 1);
        const done = advanceDifferenced?.(first, count) ?? kernel.advance(first, count, withSensitivities, stepping);
        const soundValues = kernel.block.countSound(done);
        const sound = responseCount > 0 ? Math.floor(soundValues / responseCount) : done;
        for (const skew of skews) skew.addBlock(first, sound, withSensitivities);
        visitor.block(first, sound, window);
        pass.progress(
          (finished += count) / total,
          cost * (pass.choosing ? CHOSEN_STEP_COST * pass.choosing.control.attempts : planned),
        );
        if (sound < done) return responseFailure(problem, first, sound, soundValues % responseCount);
        if (done < count) return stateFailure(problem, window, first, done);
      }
      visitor.windowDone?.(window, skews);
    }
    return null;
  } finally {
    kernel.end();
  }
}

export const hasExactSlopes = (problem: Problem): boolean =>
  problem.traits.filters || (problem.options.gradMeth === 'exact' && problem.kernel.hasExactSensitivities);

export const steppingIn = (plan: StepPlan, { first }: ProblemWindow): Stepping => ({
  method: plan.method,
  endsAtSwitches: plan.endsAtSwitches,
  grossError: grossErrorOf(plan),
  stepEnds: isOneStepEach(plan) ? null : stepEndsIn(plan, first),
});

function choosingIn(
  plan: StepPlan,
  window: ProblemWindow,
  { control, meshes }: NonNullable<Pass['choosing']>,
): Stepping {
  const mesh = meshes.get(window.first) ?? new Map<number, number[]>();
  meshes.set(window.first, mesh);
  return { ...steppingIn(plan, window), choosing: { control, mesh } };
}

export function variablesAt(window: ProblemWindow, values: Float64Array): Float64Array {
  const variables = window.variables.slice();
  window.unknowns.forEach((unknown, column) => (variables[column] = values[unknown]));
  return variables;
}
