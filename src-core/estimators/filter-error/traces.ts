/** What a filter shows besides its predictions: their band, the disturbance, and how the model does without it. */
import { finiteOrNull } from '../../base/numbers.ts';
import type { Progress } from '../../base/progress.ts';
import { Report } from '../../dynamics/forms.ts';
import { missingValues } from '../../signal/series.ts';
import { intervalsOf } from '../problem/columns.ts';
import { openLoopOf } from '../problem/open-loop.ts';
import type { Problem } from '../problem/problem.ts';
import { simulateResponses, type Simulation, type WantedTraces } from '../passes/simulate.ts';
import { priorSquares } from '../problem/unknowns.ts';
import { whitenInnovations } from './innovations.ts';

export function simulateFiltered(problem: Problem, wanted: WantedTraces, progress: Progress): Simulation {
  const { block } = problem.kernel;
  const { responses, states, setup } = problem;
  const blank = () => missingValues(setup.data.time.length);
  const spreads = wanted === 'none' ? [] : responses.map(blank);
  const disturbances = wanted === 'all' ? states.map(blank) : [];
  const intervals = intervalsOf(setup.data);
  let merit = priorSquares(problem.unknowns, problem.start);
  const filtered = simulateResponses(problem, wanted, progress, (first, count, window) => {
    const report = (i: number, kind: number, index: number) =>
      block.reports[i * block.reportCount + kind * responses.length + index];
    for (let i = 0; i < count; i++) {
      spreads.forEach((values, j) => (values[first + i] = Math.sqrt(report(i, Report.spread, j))));
      if (first + i > window.first)
        disturbances.forEach(
          (values, k) => (values[first + i] = report(i, Report.correction, k) / intervals[first + i - 1]),
        );
    }
    responses.forEach(({ weight }, j) => {
      const { logarithms, squares } = whitenInnovations(block, j, count, false, 0);
      merit += weight > 0 ? logarithms + squares : 0;
    });
  });
  const open = simulateResponses(openLoopOf(problem), wanted === 'none' ? 'none' : 'responses', progress);
  return {
    ...filtered,
    merit: filtered.failure ? null : finiteOrNull(merit),
    figures: filtered.figures.map((figures, j) => ({ ...figures, unfilteredRSquared: open.figures[j].rSquared })),
    responses: filtered.responses.map((response, j) => ({
      ...response,
      spread: spreads[j],
      unfiltered: open.responses[j]?.values,
    })),
    states: filtered.states.map((state, k) => ({ ...state, disturbance: disturbances[k] })),
  };
}
