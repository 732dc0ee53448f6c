/** The weights of the responses, from the residuals of a model that flies many windows. */
import type { Progress } from '../../base/progress.ts';
import type { Trust } from '../../estimators/output-error/many-windows.ts';
import { residualOf, simulateResponses } from '../../estimators/passes/simulate.ts';
import { columnOf } from '../../estimators/problem/columns.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import { deviationOf, partOf, type SampleRange, statisticsOf, usualStep } from '../../signal/series.ts';
import { countSamples, meanOver } from '../../status/windows.ts';
import { evenParts } from './record.ts';
import { trustIn } from './trust.ts';

/** In seconds: residuals are averaged over each of these, to see how much of them is slow. */
const BATCHES = [1, 4];
/** By unit, the least error that a response is taken to have: a flat earth and a standard atmosphere are no better. */
const LEAST_ERRORS: Record<string, number> = { 'ft/s': 0.1, deg: 0.01, 'deg/s': 0.01, g: 0.0005, ft: 2 };

const meanSquareIn = (values: Float64Array, range: SampleRange): number =>
  statisticsOf(partOf(values, range).map((value) => value ** 2)).mean;

const weightOf = (unit: string, variances: readonly Float64Array[]): number =>
  1 / Math.max(...variances.map((each) => statisticsOf(each).mean || 0), LEAST_ERRORS[unit] ** 2);

export const plainWeightsFor = (problem: Problem, progress: Progress): number[] =>
  simulateResponses(problem, 'responses', progress).responses.map((response) => {
    const residual = residualOf(problem, response);
    return weightOf(response.unit, [Float64Array.from(problem.windows, (window) => meanSquareIn(residual, window))]);
  });

/**
 * Weights that allow for slow errors. For each length of batch, the residual's means give the variance that white noise
 * would need to scatter as much, and a weight is one over the largest. With `judgesWindows`, disturbed windows count for less.
 */
export function slowWeightsFor(
  problem: Problem,
  progress: Progress,
  judgesWindows: boolean,
): { weights: number[]; trust: Trust } {
  const { windows, setup } = problem;
  const step = usualStep(setup.data.time);
  const found = simulateResponses(problem, 'responses', progress).responses.map((response) => {
    const residual = residualOf(problem, response);
    const measured = columnOf(setup.data, response.name, false);
    const errors = windows.map((window) => ({
      motion: deviationOf(partOf(measured, window)) ** 2,
      error: meanSquareIn(residual, window),
    }));
    const trust = judgesWindows ? trustIn(errors) : windows.map(() => 1);
    const ofBatches = BATCHES.map((seconds) =>
      windows.flatMap((window, k) =>
        evenParts(window, Math.ceil(seconds / step)).map(
          (part) => trust[k] * countSamples([part]) * meanOver(residual, [part]) ** 2,
        ),
      ),
    );
    const variances = [errors.map(({ error }, k) => trust[k] * error), ...ofBatches];
    return {
      weight: weightOf(
        response.unit,
        variances.map((each) => Float64Array.from(each)),
      ),
      trust,
    };
  });
  return { weights: found.map(({ weight }) => weight), trust: found.map(({ trust }) => trust) };
}
