/** The weighted rows of output error, with a column for each noisy sample that starts a state. */
import { indicesWhere } from '../../base/lists.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import type { Point } from '../../least-squares/surface.ts';
import type { Rows } from '../../uncertainty/rows.ts';
import { buildProblem } from '../problem/build-problem.ts';
import { sensorNoiseOf } from '../problem/columns.ts';
import type { Costs } from '../estimator.ts';
import { rowsOfPass } from '../passes/pass-rows.ts';
import { type Problem, withExactGradient, withTuning } from '../problem/problem.ts';
import { lossOf } from '../passes/response-loss.ts';
import { rowsIn } from '../passes/sums.ts';

/** The measured outputs whose first sample starts a state, with no free offset to make up for its noise. */
export function noisyStartsOf({ kernel, configuration, setup: { model, data } }: Problem): string[] {
  const starts = kernel.starts.filter(
    ({ variables }) => !variables.some((variable) => configuration.offsets.includes(variable)),
  );
  const used = new Set(starts.flatMap(({ signals }) => signals.map(keyOf)));
  return model.outline.responses
    .map(({ name }) => name)
    .filter((name) => used.has(keyOf(name)) && data.signals.has(keyOf(name)));
}

export function outputErrorRows(
  fitted: Problem,
  { values, detail: { weights } }: Point<Costs>,
  progress: Progress,
): Rows {
  const startSignals = noisyStartsOf(fitted);
  const exact = withExactGradient(fitted);
  const problem =
    startSignals.length > 0 ? withTuning(buildProblem(exact.setup, { startSignals }), fitted.tuning) : exact;
  const { kernel, windows, responses } = problem;
  const weighted = indicesWhere(weights, (weight) => weight > 0);
  const starts = startSignals.map((name) => {
    const response = indexOfName(responses, name);
    if (weighted.includes(response))
      return { channel: weighted.indexOf(response), scale: 1 / Math.sqrt(weights[response]) };
    return {
      channel: null,
      scale: sensorNoiseOf(problem, name) || 0,
    };
  });
  const columnScales = [...windows[0].unknowns.map(() => 1), ...starts.map(({ scale }) => scale)];
  const { width } = kernel.block.rows;

  function weightedRows(response: number, count: number): Float64Array {
    const { computed, targets, responseCount, freeCount } = kernel.block;
    const [from, rows] = [rowsIn(kernel.block, response, count), new Float64Array(count * width)];
    const loss = lossOf(problem, response);
    for (let i = 0; i < count; i++) {
      const residual = targets[i * responseCount + response] - computed[i * responseCount + response];
      const root =
        Math.abs(residual) <= loss.wildFrom ? Math.sqrt(weights[response] * loss.weight(residual ** 2)) : NaN;
      rows[i * width + freeCount] = root * residual;
      for (let k = 0; k < freeCount && root > 0; k++)
        rows[i * width + k] = root * columnScales[k] * from[i * width + k];
    }
    return rows;
  }

  return rowsOfPass({ problem, values, progress }, starts, weighted.length, (count) =>
    weighted.map((response) => weightedRows(response, count)),
  );
}
