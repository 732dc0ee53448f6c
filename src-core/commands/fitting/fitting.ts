/** Runs a fit for `iterate` and for the live fit. */
import { UserError } from '../../base/errors.ts';
import { fit, type FitSettings, statusAt } from '../../estimators/fit.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';

export type Log = Pick<FitSettings, 'onStart' | 'onTrial' | 'onIteration' | 'onEvaluation'>;

/** `logFor` makes the log; without it the fit is silent and shows nothing on its way. */
export function runFit(
  workspace: Workspace,
  mostIterations: number,
  context: Context,
  logFor?: (problem: Problem) => Log,
): Workspace {
  const began = performance.now();
  let displayMs = 0;
  const problem = context.evaluation(workspace).problemToStart;
  if (problem.start.length === 0)
    throw new UserError('No parameter is active, so there is nothing to estimate: use param NAME +on.');
  const log = logFor?.(problem);
  const costs: number[] = [];
  const lastFit = (converged: boolean, message: string, iterations: number) => ({
    outcome: { converged, message, iterations, costs: [...costs], fitMs: performance.now() - began - displayMs },
    from: workspace.status,
    mostIterations,
  });

  const { status, minimum, message, tuning, warnings, point, uncertainty } = fit(problem, mostIterations, {
    sum: context.passRunner,
    progress: context.report('Integrating'),
    onTrial: log?.onTrial,
    onEvaluation: log?.onEvaluation,
    onStart(start) {
      costs.push(start.misfit);
      log?.onStart?.(start);
    },
    onIteration(record) {
      costs.push(record.point.misfit);
      if (!log) return;
      const paused = performance.now();
      log.onIteration?.(record);
      const { iteration } = record;
      context.showInProgress(() => ({
        ...workspace,
        status: statusAt(problem, record.point, record),
        lastFit: lastFit(false, `Iteration ${iteration}`, iteration),
      }));
      displayMs += performance.now() - paused;
    },
  });
  const { model, data } = workspace;
  return {
    ...workspace,
    status,
    results: {},
    lastFit: lastFit(minimum.converged, message, minimum.iterations),
    estimated: { model, status, data, warnings, tuning, assessment: { point, uncertainty } },
  };
}
