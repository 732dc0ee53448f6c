/** The computed time histories, and how well they match. */
import type { Progress } from '../../base/progress.ts';
import { type Block, Total } from '../../dynamics/kernel.ts';
import { missingValues } from '../../signal/series.ts';
import { columnOf } from '../problem/columns.ts';
import { type Match, matchOf, Moments } from './match.ts';
import { type BlockVisitor, runPass } from './pass.ts';
import type { Problem } from '../problem/problem.ts';
import { lossOf, type ResponseLoss } from './response-loss.ts';
import type { ResponseTrace, StateTrace } from '../results.ts';

export type WantedTraces = 'none' | 'responses' | 'all';

/** Each array has a value for every sample of the data, and is NaN outside the windows and after a failure. */
export interface Simulation extends Match {
  readonly responses: readonly ResponseTrace[];
  readonly states: readonly StateTrace[];
}

export function simulateResponses(
  problem: Problem,
  wanted: WantedTraces,
  progress: Progress,
  onBlock?: BlockVisitor['block'],
): Simulation {
  const { data } = problem.setup;
  const { block } = problem.kernel;
  const blank = ({ name, unit }: { name: string; unit: string }) => ({
    name,
    unit,
    values: missingValues(data.time.length),
  });
  const states = wanted === 'all' ? problem.states.map(blank) : [];
  const responses =
    wanted === 'none'
      ? []
      : problem.responses.map((each) => ({ ...blank(each), shifted: each.isRate ? blank(each).values : null }));
  const measured = responses.map(({ name }) => columnOf(data, name, false));
  const moments = problem.responses.map(() => new Moments());
  const failure = runPass(
    { problem, values: problem.start, withSensitivities: false, progress },
    {
      block(first, count, window) {
        onBlock?.(first, count, window);
        states.forEach((state, i) => gather(block.states, i, states.length, count, state.values, first));
        responses.forEach((response, i) => {
          gather(block.computed, i, responses.length, count, response.values, first);
          if (!response.shifted && differs(block.targets, i, responses.length, count, measured[i], first))
            response.shifted = measured[i].slice();
          if (response.shifted) gather(block.targets, i, responses.length, count, response.shifted, first);
        });
        moments.forEach((own, i) => {
          if (problem.tuning.loss)
            own.wildSamples.push(...dropWild(block, i, count, lossOf(problem, i)).map((place) => first + place));
          own.add(block, i, count);
        });
      },
      windowDone(_, skews) {
        for (const { response, squares } of skews) moments[response].totals[Total.residualSquares] += squares;
      },
    },
  );
  return { responses, states, ...matchOf(problem, moments, failure) };
}

/** Makes a response's wild samples missing, and returns their places in the block. */
function dropWild(
  { targets, computed, responseCount }: Block,
  response: number,
  count: number,
  { wildFrom }: ResponseLoss,
): number[] {
  const places: number[] = [];
  for (let i = 0, at = response; i < count; i++, at += responseCount) {
    if (!(Math.abs(targets[at] - computed[at]) > wildFrom)) continue;
    targets[at] = NaN;
    places.push(i);
  }
  return places;
}

function gather(
  from: Float64Array,
  column: number,
  stride: number,
  count: number,
  to: Float64Array,
  first: number,
): void {
  for (let i = 0; i < count; i++) to[first + i] = from[i * stride + column];
}

function differs(
  from: Float64Array,
  column: number,
  stride: number,
  count: number,
  other: Float64Array,
  first: number,
): boolean {
  for (let i = 0; i < count; i++) if (Math.abs(other[first + i] - from[i * stride + column]) > 0) return true;
  return false;
}

/** Measured less computed; NaN where either is missing. */
export function residualOf(problem: Problem, { name, values, shifted }: ResponseTrace): Float64Array {
  const measured = shifted ?? columnOf(problem.setup.data, name, false);
  return values.map((computed, i) => measured[i] - computed);
}
