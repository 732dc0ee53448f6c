/** The weighted rows of output error, with a column for each noisy sample that starts a state. */
import { indicesWhere } from '../../base/lists.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import type { Point } from '../../least-squares/surface.ts';
import { rowWidth } from '../../linalg/outer-products.ts';
import type { Rows } from '../../uncertainty/rows.ts';
import { buildProblem } from '../problem/build-problem.ts';
import { sensorNoiseOf } from '../problem/columns.ts';
import type { Costs } from '../estimator.ts';
import { rowsOfPass } from '../passes/pass-rows.ts';
import { type Problem, withExactGradient, withTuning } from '../problem/problem.ts';
import { lossOf } from '../passes/response-loss.ts';
import { rowsIn } from '../passes/sums.ts';
import { type OwnFit, ownFitsOf, widened } from './many-windows.ts';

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

export function outputErrorRows(fitted: Problem, point: Point<Costs>, progress: Progress): Rows {
  const fits = ownFitsOf(point);
  if (fits) return sharedRows(fitted, point, fits, progress);
  return rowsAt(fitted, point.values, point.detail.weights, noisyStartsOf(fitted), progress);
}

/** The sensitivities to the shared unknowns, less what each window's own unknowns can make up for. */
function sharedRows(fitted: Problem, point: Point<Costs>, fits: readonly OwnFit[], progress: Progress): Rows {
  const { wide, shared, own } = widened(fitted);
  const values = wide.start.slice();
  wide.windows.forEach(({ unknowns }, window) => {
    shared.forEach((column, i) => (values[unknowns[column]] = point.values[i]));
    own.forEach((column, k) => (values[unknowns[column]] = fits[window].values[k]));
  });
  const rows = rowsAt(wide, values, point.detail.weights, [], progress);
  const width = rowWidth(shared.length);
  function narrowed(from: Float64Array, count: number, { gains }: OwnFit): Float64Array {
    const to = new Float64Array(count * width);
    for (let i = 0, row = 0; i < count; i++, row += rows.width) {
      for (let j = 0; j < shared.length; j++) {
        let sensitivity = from[row + shared[j]];
        for (let k = 0; k < own.length; k++) sensitivity -= gains[j][k] * from[row + own[k]];
        to[i * width + j] = sensitivity;
      }
      to[i * width + shared.length] = from[row + shared.length + own.length];
    }
    return to;
  }
  return {
    ...rows,
    width,
    stretches: rows.stretches.map(({ length }) => ({ length, unknowns: [...shared.keys()] })),
    forEach: (visit) =>
      rows.forEach((block) =>
        visit({ ...block, channels: block.channels.map((each) => narrowed(each, block.count, fits[block.stretch])) }),
      ),
  };
}

function rowsAt(
  fitted: Problem,
  values: Float64Array,
  weights: readonly number[],
  startSignals: readonly string[],
  progress: Progress,
): Rows {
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
