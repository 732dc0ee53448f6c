import { Stopped, UserError } from '../base/errors.ts';
import { formatNumber, parseNumber } from '../base/numbers.ts';
import { splitWords } from '../base/words.ts';
import { FailedAtStart } from '../estimators/fit.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { describeSteps, wouldFinerStepsHelp } from '../estimators/tuning/steps.ts';
import { estimatorOf } from '../estimators/table.ts';
import { isFailure } from '../least-squares/surface.ts';
import { describeModel } from '../protocol/frequency.ts';
import { reviewOf } from '../review/quick-review.ts';
import { MINIMIZERS, parseOption } from '../status/options.ts';
import { presentFitsOf } from '../workspace/present-fit.ts';
import { withStatus, type Workspace } from '../workspace/workspace.ts';
import type { Command, Context } from './command.ts';
import { expectNoMore, numberFrom } from './grammar/arguments.ts';
import { estimateTables } from './printing/displays.ts';
import { FitLog, Level } from './printing/fit-log.ts';
import { runFit } from './fitting/fitting.ts';
import { recordFit } from './fitting/keep-fit.ts';

export const iterate: Command = {
  name: 'iterate',
  stems: ['it'],
  words: MINIMIZERS,
  async run(text, context) {
    const words = splitWords(text);
    const [count, ...moreCounts] = words.filter(({ text }) => parseNumber(text) !== undefined);
    const [method, ...moreMethods] = words.filter(({ text }) => parseNumber(text) === undefined);
    expectNoMore([...moreCounts, ...moreMethods], 'iterate [COUNT] [METHOD]');
    const most = count
      ? numberFrom(
          count.text,
          'The number of iterations',
          'a whole number from 0 up',
          (value) => Number.isInteger(value) && value >= 0,
        )
      : 0;
    const { options } = context.workspace.status;
    const workspace = method
      ? withStatus(context.workspace, { options: { ...options, minMeth: parseOption('minMeth', method.text) } })
      : context.workspace;
    try {
      return most === 0 ? evaluate(workspace, context) : await estimate(workspace, most, context);
    } catch (error) {
      if (!(error instanceof FailedAtStart)) throw error;
      const { problem } = context.evaluation(workspace);
      new FitLog(problem, context).onFatal(error.failure);
      if (wouldFinerStepsHelp(problem, context.report('Integrating')))
        throw new UserError(`${error.message} The steps are too coarse: use set integMeth auto.`);
      const advice = await adviceFor(problem, context);
      throw new UserError([error.message, advice, advice && 'If not, try guess.'].filter(Boolean).join(' '));
    }
  },
};

function logAfterWarnings(problem: Problem, workspace: Workspace, context: Context): FitLog {
  context.print(context.evaluation(workspace).validity.warnings, 'warning');
  return new FitLog(problem, context);
}

function evaluate(workspace: Workspace, context: Context): Workspace {
  const began = performance.now();
  const problem = context.evaluation(workspace).problemToFit;
  const log = logAfterWarnings(problem, workspace, context);
  const settings = { sum: context.passRunner, progress: context.report('Integrating'), onEvaluation: log.onEvaluation };
  const trial = estimatorOf(problem)
    .objective(problem, { ...settings, weights: 'fixed' })
    .trialAt(problem.start);
  if (isFailure(trial)) throw new FailedAtStart(trial);
  const { cost } = trial.detail;
  const message = [`The cost is ${formatNumber(cost, 10)}; nothing was estimated.`, describeSteps(problem)]
    .filter(Boolean)
    .join(' ');
  const outcome = { converged: false, message, iterations: 0, costs: [cost], fitMs: performance.now() - began };
  log.onCost(0, trial);
  context.print(message);
  // If these values are a fit's, the record of how that fit ended stays.
  if (presentFitsOf(workspace).length > 0 && context.usage !== 'script') return workspace;
  return { ...workspace, lastFit: { outcome, from: workspace.lastFit?.from ?? workspace.status, mostIterations: 0 } };
}

async function estimate(workspace: Workspace, most: number, context: Context): Promise<Workspace> {
  if (context.isSilent) return runFit(workspace, most, context);
  const next = runFit(workspace, most, context, (problem) => logAfterWarnings(problem, workspace, context));
  const evaluation = context.evaluation(next);
  const { status, lastFit, estimated } = next;
  const { converged = false, message: outcome = '' } = lastFit?.outcome ?? {};
  try {
    if (status.options.msgLevel >= Level.values) context.print(estimateTables(evaluation));
    context.print(evaluation.frequencyResponses.flatMap(describeModel));
    context.print(evaluation.doubts, 'warning');
    const { verdict, findings } = reviewOf(evaluation);
    // The window shows them beside the console, and the warnings below say the rest.
    const seen = findings.filter(
      ({ kind, message }) =>
        context.usage !== 'window' && kind !== 'undetermined' && ![...evaluation.warnings, outcome].includes(message),
    );
    context.print(
      seen.map(({ message }) => message),
      'warning',
    );
    const advice = verdict === 'poor' ? await adviceFor(evaluation.problem, context) : undefined;
    if (advice) context.warn(advice);
  } catch (error) {
    // Stop cuts the summary short, but the fit's progress is kept.
    if (!(error instanceof Stopped)) throw error;
  }
  const correlations = estimated?.assessment?.uncertainty.correlationWarnings ?? [];
  context.print(
    estimated?.warnings.filter((warning) => warning !== outcome && !correlations.includes(warning)) ?? [],
    'warning',
  );
  context.print(outcome, converged ? 'output' : 'warning');
  return recordFit(next, `iterate ${most}`, context);
}

async function adviceFor(problem: Problem, context: Context): Promise<string | undefined> {
  const { adviseOnInstability } = await import('../analysis/instability.ts');
  return adviseOnInstability(problem, context.report('Linearizing'));
}
