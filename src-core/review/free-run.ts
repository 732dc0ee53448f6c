/**
 * The free run: how well a model predicts with its estimates frozen and no help from the measurements. An unstable
 * model is restarted from the measurements at intervals. A filter runs with its measurements withheld, and so also says
 * how far its own noise levels let it stray.
 */
import { timeToDouble } from '../analysis/instability.ts';
import type { Progress } from '../base/progress.ts';
import type { TimeHistory } from '../data/time-history.ts';
import { residualOf } from '../estimators/passes/simulate.ts';
import { columnOf, sensorNoiseOf, withoutSamples } from '../estimators/problem/columns.ts';
import { openLoopOf, openLoopProblem } from '../estimators/problem/open-loop.ts';
import { measuredStatesOf, type Problem } from '../estimators/problem/problem.ts';
import type { ResponseFigures } from '../estimators/results.ts';
import { simulate } from '../estimators/table.ts';
import { runsFree } from '../estimators/traits.ts';
import { rmsOf, type SampleRange, usualStep } from '../signal/series.ts';
import { withWindows } from '../status/edit.ts';
import { durationOf, meanOver, windowOf } from '../status/windows.ts';
import { type FitFacts, Fitted, type FreeRun, NEAR_NOISE } from './fitted.ts';
import { mostForetold } from './innovations.ts';

/** An unstable model is restarted after this many times to double, in which an error grows fourfold. */
const RESTART_INTERVAL = 2;

export function factsOf(fitted: Fitted, withFreeRun: boolean, progress: Progress): FitFacts {
  const { residuals, merit, figures, weights, hasConverged, isPoor, estimates, colour, problem } = fitted;
  const freeRun = withFreeRun ? freeRunOf(problem, figures, residuals, progress) : [];
  const foretold = withFreeRun && problem.traits.filters ? mostForetold(problem, residuals) : undefined;
  const { status } = problem.setup;
  return { foretold, status, merit, figures, weights, residuals, hasConverged, isPoor, estimates, colour, freeRun };
}

/** Empty where there is no such thing: in the frequency domain, or for an unstable model that cannot be restarted. */
function freeRunOf(
  problem: Problem,
  figures: readonly ResponseFigures[],
  residuals: readonly Float64Array[],
  progress: Progress,
): FreeRun[] {
  const { traits, kernel, states, setup } = problem;
  const hasStates = setup.status.states.some(({ active }) => active);
  if (traits.matchesSpectra) return [];
  if (!hasStates || (runsFree(traits) && !kernel.hasFeedback))
    return scored(
      problem,
      residuals.map((errors, i) => ({ errors: withoutSamples(errors, figures[i].wildSamples) })),
    );
  const interval = RESTART_INTERVAL * (timeToDouble(problem, progress) ?? Infinity);
  const marked = (runs: FreeRun[]) => runs.map((run) => ({ ...run, isRestarted: interval < Infinity }));
  if (traits.filters) return marked(scored(problem, coasted(problem, interval, residuals, progress)));
  if (interval < Infinity && measuredStatesOf(setup).filter(Boolean).length < Math.max(states.length, 1)) return [];
  const windows = problem.windows
    .flatMap((window) => piecesOf(setup.data, window, interval))
    .map((piece) => windowOf(setup.data, piece));
  const open =
    interval < Infinity
      ? openLoopProblem({ ...setup, status: withWindows(setup.status, windows, () => 0) })
      : openLoopOf(problem);
  const { responses } = simulate(open, 'responses', progress);
  return marked(
    scored(
      open,
      responses.map((each) => ({ errors: residualOf(open, each) })),
    ),
  );
}

function piecesOf(data: TimeHistory, window: SampleRange, seconds: number): SampleRange[] {
  const length = Math.max(Math.min(Math.round(seconds / usualStep(data.time)), window.last - window.first + 1), 2);
  const count = Math.floor((window.last - window.first + 1) / length);
  return Array.from({ length: count }, (_, i) => ({
    first: window.first + i * length,
    last: window.first + (i + 1) * length - 1,
  }));
}

interface Errors {
  /** NaN where it was not predicted. */
  readonly errors: Float64Array;
  /** The deviation that the filter expects of each. */
  readonly spread?: Float64Array;
}

/**
 * The errors of a filter whose measurements are withheld: in each whole window, or if the model is unstable, in every
 * other piece of it.
 */
function coasted(problem: Problem, interval: number, residuals: readonly Float64Array[], progress: Progress): Errors[] {
  const { kernel, kernelData, setup } = problem;
  const isCoasting = new Uint8Array(setup.data.time.length);
  for (const window of problem.windows)
    for (const { first, last } of interval < Infinity
      ? piecesOf(setup.data, window, interval).filter((_, i) => i % 2 === 1)
      : [window])
      isCoasting.fill(1, first, last + 1);
  const columns = kernelData.columns.map((column, i) =>
    kernel.signals[i].role === 'target' ? column.map((value, sample) => (isCoasting[sample] ? NaN : value)) : column,
  );
  const [helped, alone] = [problem, { ...problem, kernelData: { ...kernelData, columns } }].map(
    (each) => simulate(each, 'responses', progress).responses,
  );
  return alone.map(({ values, spread }, i) => ({
    spread,
    // A run that breaks down is as far off as can be.
    errors: values.map((value, sample) =>
      isCoasting[sample]
        ? residuals[i][sample] + helped[i].values[sample] - (Number.isNaN(value) ? Infinity : value)
        : NaN,
    ),
  }));
}

function scored(problem: Problem, runs: readonly Errors[]): FreeRun[] {
  const { data } = problem.setup;
  return problem.responses.flatMap(({ name, weight }, i) => {
    if (weight === 0) return [];
    const { errors, spread } = runs[i];
    const [measured, noise] = [columnOf(data, name, false), sensorNoiseOf(problem, name)];
    const mean = meanOver(measured, problem.windows);
    let [count, squares, motion, excess] = [0, 0, 0, 0];
    let worst = { size: -1, place: { signal: name, first: 0, last: 0 } };
    for (const window of problem.windows) {
      for (const { first, last } of piecesOf(data, window, durationOf(data, window) / 8)) {
        const size = rmsOf(errors.subarray(first, last + 1));
        if (size > worst.size) worst = { size, place: { signal: name, first, last } };
      }
      for (let sample = window.first; sample <= window.last; sample++) {
        if (Number.isNaN(errors[sample] + measured[sample])) continue;
        count++;
        squares += errors[sample] ** 2;
        motion += (measured[sample] - mean) ** 2;
        excess += (errors[sample] / (spread?.[sample] ?? noise)) ** 2;
      }
    }
    const isMoving = !(motion / count < (NEAR_NOISE * noise) ** 2);
    return {
      name,
      rSquared: count > 0 ? 1 - squares / motion : -Infinity,
      excess: excess / count,
      isMoving,
      place: worst.place,
    };
  });
}

/**
 * A disturbance that is integrated gives a window about two independent errors. Their mean square exceeds this many
 * times its expected value in about one window of 400.
 */
const MOST_EXCESS = 6;

export const isWithinItsNoise = ({ excess }: FreeRun): boolean => excess < MOST_EXCESS;
