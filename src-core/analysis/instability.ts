/** Recognises a model that diverges too fast to be integrated open loop, and says what to do about it. */
import { isBadInput } from '../base/errors.ts';
import { indexOfName } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import type { Problem } from '../estimators/problem.ts';
import { rootsOf } from '../linalg/eigenvalues.ts';
import { durationOf } from '../status/windows.ts';
import { linearize } from './linearize.ts';

/** Noise that is amplified more than this over a window swamps the response. */
const MOST_GROWTH = 100;
const USUAL_GAIN = 0.2;

/** Seconds to double, if the model diverges that badly. */
export function timeToDouble(problem: Problem, progress: Progress, values = problem.start): number | undefined {
  try {
    const rate = Math.max(...rootsOf(linearize(problem, 0, progress, values).A).map(({ real }) => real));
    const longest = Math.max(...problem.windows.map((window) => durationOf(problem.setup.data, window)));
    return rate * longest > Math.log(MOST_GROWTH) ? Math.LN2 / rate : undefined;
  } catch (error) {
    if (isBadInput(error)) return undefined;
    throw error;
  }
}

export function adviseOnInstability(problem: Problem, progress: Progress, values = problem.start): string | undefined {
  const seconds = timeToDouble(problem, progress, values);
  if (seconds === undefined) return undefined;
  const { parameters } = problem.setup.status;
  const observed = problem.states.filter(({ name }) => indexOfName(problem.responses, name) >= 0);
  const gains = observed.flatMap(({ name }) => parameters[indexOfName(parameters, `g${name}`)] ?? []);
  if (gains.some(({ value }) => value >= USUAL_GAIN / 4)) return undefined;
  if (gains.length === 0 && problem.kernel.hasFeedback) return undefined;
  const state = (observed[0] ?? problem.states[0]).name;
  const remedy =
    gains.length > 0
      ? `param ${gains.map(({ name }) => name).join(',')} ${USUAL_GAIN}`
      : `update(${state}) = ${state} + ${USUAL_GAIN}*residual(${state}) in the model, with the response ${state} active`;
  return `At these values the model is unstable, doubling in ${formatNumber(seconds, 2)} s. If the real system is too, it needs feedback gains: ${remedy}.`;
}
