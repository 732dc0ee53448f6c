/** One integration through a window, handed to the caller a block at a time. */
import { listed } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import { countSamples, describeMoment } from '../status/windows.ts';
import { differencing } from './differences.ts';
import type { Problem, ProblemWindow } from './problem.ts';
import type { IntegrationFailure } from './results.ts';
import { skewsIn, type SkewSums } from './skews.ts';
import { absentInputs } from './validity.ts';

export interface Pass {
  readonly problem: Problem;
  /** The unknowns. */
  readonly values: Float64Array;
  readonly withSensitivities: boolean;
  readonly progress: Progress;
}

export interface PassFailure extends IntegrationFailure {
  /** The active states there, for the curious. */
  readonly state: readonly number[];
}

export interface BlockVisitor {
  /** The kernel's block holds `count` good samples, from sample `first` of the data. */
  block(first: number, count: number, window: ProblemWindow): void;
  windowDone?(window: ProblemWindow, skews: readonly SkewSums[]): void;
}

export function runPass(pass: Pass, visitor: BlockVisitor, windows = pass.problem.windows): PassFailure | null {
  const { problem, values, withSensitivities } = pass;
  const { kernel, kernelData, options } = problem;
  const { capacity } = kernel.block;
  const responseCount = problem.responses.length;
  const isDifferenced = withSensitivities && !(options.gradMeth === 'exact' && kernel.hasExactSensitivities);
  const total = countSamples(windows);
  let finished = 0;
  try {
    for (const window of windows) {
      const variables = variablesAt(window, values);
      kernel.setVariables(variables);
      kernel.begin(kernelData, window);
      const advanceDifferenced = isDifferenced ? differencing(problem, window, variables) : undefined;
      const skews = skewsIn(problem, window, variables);
      for (let first = window.first; first <= window.last; first += capacity) {
        const count = Math.min(capacity, window.last - first + 1);
        const done = advanceDifferenced?.(first, count) ?? kernel.advance(first, count, withSensitivities);
        const soundValues = kernel.block.countSound(done);
        const sound = responseCount > 0 ? Math.floor(soundValues / responseCount) : done;
        for (const skew of skews) skew.addBlock(first, sound, withSensitivities);
        visitor.block(first, sound, window);
        if (sound < done) return responseFailure(problem, first, sound, soundValues % responseCount);
        if (done < count) return stateFailure(problem, window, first, done);
        pass.progress((finished += count) / total);
      }
      visitor.windowDone?.(window, skews);
    }
    return null;
  } finally {
    kernel.end();
  }
}

export function variablesAt(window: ProblemWindow, values: Float64Array): Float64Array {
  const variables = window.variables.slice();
  window.unknowns.forEach((unknown, column) => (variables[column] = values[unknown]));
  return variables;
}

function stateInBlock({ kernel, states }: Problem, index: number): Float64Array {
  return kernel.block.states.slice(index * states.length, (index + 1) * states.length);
}

function responseFailure(problem: Problem, first: number, index: number, response: number): PassFailure {
  const state = stateInBlock(problem, index);
  const statement = problem.kernel.blame(first + index, state);
  return notANumber(problem, `the response ${problem.responses[response].name}`, statement, first + index, state);
}

function stateFailure(problem: Problem, window: ProblemWindow, first: number, index: number): PassFailure {
  const { kernel, kernelData, states } = problem;
  const sample = first + index;
  const state = kernel.state.slice();
  const broken = states.filter((_, i) => !Number.isFinite(state[i])).map(({ name }) => name);
  if (broken.length > 0) {
    // At a block's first sample, the one before is still in the block's last place.
    const before = stateInBlock(problem, (index || kernel.block.capacity) - 1);
    const statement = sample === window.first ? kernel.blame(sample, null) : kernel.blame(sample - 1, before);
    return notANumber(problem, `the state ${listed(broken.slice(0, 4))}`, statement, sample, state);
  }
  const culprit = state.findIndex((value, i) => Math.abs(value) > kernelData.limits[i]);
  const what = `the state ${states[culprit].name} passed its limit of ${formatNumber(kernelData.limits[culprit])}`;
  return {
    sample,
    state: [...state],
    message: `Integration failed at ${describeMoment(problem.setup.data, sample)}: ${what}.`,
  };
}

function notANumber(
  problem: Problem,
  subject: string,
  statement: string | undefined,
  sample: number,
  state: Float64Array,
): PassFailure {
  const absent = absentInputs(problem).map(({ name }) => name);
  const cause = statement ? `, because of ${statement}` : '';
  const hint = absent.length > 0 ? ` The data have no ${listed(absent, 'or')}.` : '';
  const moment = describeMoment(problem.setup.data, sample);
  return {
    sample,
    state: [...state],
    message: `Integration failed at ${moment}: no finite value for ${subject}${cause}.${hint}`,
  };
}
