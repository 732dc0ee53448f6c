/** Performs a trial: a fit, within its share of the work. */
import { guessValues } from '../../analysis/guess.ts';
import { unlessBadInput } from '../../base/errors.ts';
import { WorkMeter } from '../../base/work-meter.ts';
import { fit } from '../../estimators/fit.ts';
import { sumPass } from '../../estimators/passes/sums.ts';
import { setupWith, workOfPass } from '../../estimators/problem/problem.ts';
import { withUnknowns } from '../../estimators/problem/unknowns.ts';
import { problemToFit } from '../../estimators/validity/validity.ts';
import type { Status } from '../../status/status.ts';
import { Evaluation } from '../../workspace/evaluation.ts';
import { emptyWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { Fitted } from '../fitted.ts';
import { factsOf } from '../free-run.ts';
import type { TrialPerformer, TrialRequest, TrialResult } from './request.ts';

/** A trial is judged by margins of ten and more, so it may end when a step gains less than this. */
const SETTLED_MERIT = 0.05;

export const performInTurn: TrialPerformer = (requests, heartbeat) =>
  Promise.resolve(requests.map((request) => performTrial(request, heartbeat)));

export function performTrial(request: TrialRequest, heartbeat: () => void): TrialResult {
  const meter = new WorkMeter(heartbeat);
  const { progress } = meter;
  let hasGuessed = false;

  function evaluated(status: Status, estimated: Workspace['estimated'] = null): Evaluation {
    const { model, data } = request;
    const evaluation = new Evaluation(
      { ...emptyWorkspace(model), status, data, estimated },
      progress,
      () => 'none',
      [],
    );
    meter.perPass = workOfPass(problemToFit(evaluation.validity));
    return evaluation;
  }

  function guessed(): Status {
    const problem = evaluated(setupWith(request, { estimator: 'output-error' }).status).problemToFit;
    return withUnknowns(request.status, guessValues(problem, progress));
  }

  function fitFrom(start: Status): Fitted | 'refused' {
    return unlessBadInput(() => {
      const { sampleCount, responses } = evaluated(start).problemToFit;
      const bound = Math.max(start.options.bound, (100 * SETTLED_MERIT) / (sampleCount * responses.length));
      const found = fit(
        evaluated({ ...start, options: { ...start.options, bound } }).problemToStart,
        request.mostIterations,
        { sum: sumPass, progress },
      );
      // A fit takes Stop for an ending.
      progress(Infinity);
      const { tuning, warnings, minimum } = found;
      const status = { ...found.status, options: start.options };
      return new Fitted(
        evaluated(status, { model: request.model, data: request.data, status, tuning, warnings, assessment: found }),
        minimum.converged,
      );
    }, 'refused' as const);
  }

  function attempt(): TrialResult['fit'] {
    if (
      request.screenedAbove < Infinity &&
      !((evaluated(request.status).match.merit ?? Infinity) < request.screenedAbove)
    )
      return 'lost';
    hasGuessed = request.guesses === 'first';
    let best = fitFrom(hasGuessed ? guessed() : request.status);
    if (request.guesses === 'if poor' && (best === 'refused' || best.isPoor)) {
      const other = fitFrom(guessed());
      hasGuessed = other !== 'refused' && (best === 'refused' || other.merit < best.merit);
      if (hasGuessed) best = other;
    }
    if (best === 'refused') return best;
    return best.merit > request.losesAbove ? 'lost' : factsOf(best, request.needsFreeRun, progress);
  }

  const found = meter.within(request.mostWork, () => unlessBadInput(attempt, 'refused' as const));
  return { work: meter.work, hasGuessed, fit: found ?? 'out of work' };
}
