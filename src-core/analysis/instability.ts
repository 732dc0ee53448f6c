/** Recognises a model that diverges too fast to be integrated open loop, and says what to do about it. */
import { unlessBadInput } from '../base/errors.ts';
import { formatNumber } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { runsFree } from '../estimators/traits.ts';
import { eigenvaluesOf } from '../linalg/eigenvalues.ts';
import { durationOf } from '../status/windows.ts';
import { linearize } from './linearize.ts';

/** Noise that is amplified more than this over a window swamps the response. */
const MOST_GROWTH = 100;
/** The pull toward its measurements, at each sample, that holds a diverging model. A weaker one may not. */
export const HOLDING_GAIN = 0.1;

/** Seconds to double, if the model diverges that badly. */
export function timeToDouble(problem: Problem, progress: Progress, values = problem.start): number | undefined {
  return unlessBadInput(() => {
    const rate = Math.max(...eigenvaluesOf(linearize(problem, 0, progress, values).A).map(({ real }) => real));
    const longest = Math.max(...problem.windows.map((window) => durationOf(problem.setup.data, window)));
    return rate * longest > Math.log(MOST_GROWTH) ? Math.LN2 / rate : undefined;
  }, undefined);
}

export function adviseOnInstability(problem: Problem, progress: Progress, values = problem.start): string | undefined {
  const { traits, kernel, setup } = problem;
  const isHeld = kernel.hasFeedback || !runsFree(traits);
  const seconds = isHeld ? undefined : timeToDouble(problem, progress, values);
  if (seconds === undefined) return undefined;
  const remedy =
    'equations' in setup.model
      ? 'use set estimator filter-error'
      : 'fit short windows, or write it as a model file for filter error';
  return `At these values the model is unstable, doubling in ${formatNumber(seconds, 2)} s. If the real system is too, ${remedy}.`;
}
