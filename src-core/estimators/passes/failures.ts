/** Says where a pass failed, and why. */
import { listed } from '../../base/wording.ts';
import { quantity } from '../../status/quantities.ts';
import { describeMoment } from '../../status/windows.ts';
import { absentInputs, type Problem, type ProblemWindow } from '../problem/problem.ts';
import type { IntegrationFailure } from '../results.ts';

export interface PassFailure extends IntegrationFailure {
  /** The active states there, for the curious. */
  readonly state: readonly number[];
}

function stateInBlock({ kernel, states }: Problem, index: number): Float64Array {
  return kernel.block.states.slice(index * states.length, (index + 1) * states.length);
}

export function responseFailure(problem: Problem, first: number, index: number, response: number): PassFailure {
  const state = stateInBlock(problem, index);
  const statement = problem.kernel.blame(first + index, state);
  return notANumber(problem, `the response ${problem.responses[response].name}`, statement, first + index, state);
}

export function stateFailure(problem: Problem, window: ProblemWindow, first: number, index: number): PassFailure {
  const { kernel, kernelData, states } = problem;
  const sample = first + index;
  const state = kernel.state.slice(0, states.length);
  const broken = states.filter((_, i) => !Number.isFinite(state[i])).map(({ name }) => name);
  if (broken.length > 0) {
    // At a block's first sample, the one before is still in the block's last place.
    const before = stateInBlock(problem, (index || kernel.block.capacity) - 1);
    const statement = sample === window.first ? kernel.blame(sample, null) : kernel.blame(sample - 1, before);
    return notANumber(problem, `the state ${listed(broken.slice(0, 4))}`, statement, sample, state);
  }
  const culprit = state.findIndex((value, i) => Math.abs(value) > kernelData.limits[i]);
  const what = `the state ${states[culprit].name} passed its limit of ${quantity(kernelData.limits[culprit], states[culprit].unit)}`;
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
