/** Performs a trial: a fit, within its share of the work. */
import { guessValues } from '../../analysis/guess.ts';
import { unlessBadInput } from '../../base/errors.ts';
import type { Progress } from '../../base/progress.ts';
import { WorkMeter } from '../../base/work-meter.ts';
import { fit } from '../../estimators/fit.ts';
import { sumPass } from '../../estimators/passes/sums.ts';
import { simulate } from '../../estimators/table.ts';
import { choosesSteps } from '../../estimators/tuning/steps.ts';
import { isOneStepEach } from '../../integrate/step-plan.ts';
import { plainSteps, setupWith, withTuning, workOfPass } from '../../estimators/problem/problem.ts';
import { withUnknowns } from '../../estimators/problem/unknowns.ts';
import { problemToFit } from '../../estimators/validity/validity.ts';
import type { Status } from '../../status/status.ts';
import type { Evaluation } from '../../workspace/evaluation.ts';
import { emptyWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { Fitted } from '../fitted.ts';
import { factsOf } from '../free-run.ts';
import type { TrialPerformer, TrialRequest, TrialResult } from './request.ts';
import { evaluationOf } from './trial-runner.ts';

/** A trial is judged by margins of ten and more, so it may end when a step gains less than this. */
const SETTLED_MERIT = 0.05;

export const performInTurn: TrialPerformer = (requests, heartbeat) =>
  Promise.resolve(requests.map((request) => performTrial(request, heartbeat)));

/** The most that dropping the sub-steps may change the merit. A trial must win by ten or more. */
const MOST_STEP_EFFECT = 4;

/**
 * Whether the trials of a fit can do without sub-steps. A skew between samples calls for several, and yet they change the
 * merit far less than a trial must win by.
 */
export function isOneStepEnoughForTrials({ problem, merit }: Fitted, progress: Progress): boolean {
  const { options, tuning, kernel } = problem;
  if (options.integMeth !== 'auto' || kernel.hasSwitches || !choosesSteps(problem)) return false;
  if (isOneStepEach(tuning.steps)) return true;
  const coarse = simulate(withTuning(problem, { steps: plainSteps(options) }), 'none', progress).merit;
  return Math.abs((coarse ?? Infinity) - merit) < MOST_STEP_EFFECT;
}

export function performTrial(request: TrialRequest, heartbeat: () => void): TrialResult {
  const meter = new WorkMeter(heartbeat);
  const { progress } = meter;
  let hasGuessed = false;

  function evaluated(status: Status, estimated: Workspace['estimated'] = null): Evaluation {
    const { model, data } = request;
    const evaluation = evaluationOf({ ...emptyWorkspace(model), status, data, estimated }, meter);
    meter.perPass = workOfPass(problemToFit(evaluation.validity));
    return evaluation;
  }

  function guessed(start: Status): Status {
    const problem = evaluated(
      setupWith({ ...request, status: start }, { estimator: 'output-error' }).status,
    ).problemToFit;
    return withUnknowns(start, guessValues(problem, progress));
  }

  function fitFrom(start: Status): Fitted | 'refused' {
    return unlessBadInput(() => {
      const { sampleCount, responses } = problemToFit(evaluated(start).validity);
      const bound = Math.max(start.options.bound, (100 * SETTLED_MERIT) / (sampleCount * responses.length));
      const found = fit(
        evaluated({ ...start, options: { ...start.options, bound } }).problemToStart,
        request.mostIterations,
        { sum: sumPass, progress },
      );
      // `fit` treats Stop, and running out of work, as an ordinary ending. Reporting once more throws them again.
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
    const isPlain = request.takesOneStep && !problemToFit(evaluated(request.status).validity).kernel.hasSwitches;
    const { status: start } = isPlain ? setupWith(request, { integMeth: 'runge-kutta' }) : request;
    if (request.screenedAbove < Infinity && !((evaluated(start).match.merit ?? Infinity) < request.screenedAbove))
      return 'lost';
    hasGuessed = request.guesses === 'first';
    let best = fitFrom(hasGuessed ? guessed(start) : start);
    if (request.guesses === 'if poor' && (best === 'refused' || best.isPoor)) {
      const other = fitFrom(guessed(start));
      hasGuessed = other !== 'refused' && (best === 'refused' || other.merit < best.merit);
      if (hasGuessed) best = other;
    }
    if (best === 'refused') return best;
    if (best.merit > request.losesAbove) return 'lost';
    const facts = factsOf(best, request.needsFreeRun, progress);
    return { ...facts, status: { ...facts.status, options: request.status.options } };
  }

  const found = meter.within(request.mostWork, () => unlessBadInput(attempt, 'refused' as const));
  return { work: meter.work, hasGuessed, fit: found ?? 'out of work' };
}
