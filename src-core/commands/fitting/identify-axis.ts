/** The part of `identify` that fits, reviews and validates one preset. */
import { clamp } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { workOfPass } from '../../estimators/problem/problem.ts';
import { refusal } from '../../estimators/validity/validity.ts';
import { isSlowPreset } from '../../flight/conventions.ts';
import { positionCommands, priorCommands, responseCommands } from '../../flight/fit-set-up.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Preset } from '../../model/outline.ts';
import { reviewOf } from '../../review/quick-review.ts';
import { FIT } from '../../review/trials/trial-runner.ts';
import { setupOf } from '../../workspace/data.ts';
import { candidatesFor, controlsFor } from '../../workspace/survey.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { estimateTables } from '../printing/displays.ts';
import { printReview, withRemedies } from '../review.ts';
import { runEchoed, runSilently } from '../running/run-command.ts';
import { accountOfFit } from './account.ts';
import { crossValidated } from './cross-validation.ts';
import { withFitKept } from './keep-fit.ts';
import { forEachWindow, isHeldBack, refine } from './refinement-steps.ts';
import { Refinement } from './refinement.ts';

/** A fit that needs more than this has a fault that none of them mends. */
const MOST_REMEDIES = 4;
/** Each remedy costs another review, so a large fit gets fewer: this figure over the work of one pass, rounded up. */
const DEAR_PASS = 4e5;
/** For the trials of one axis, in the units of `workOfPass`: some seconds' worth. Each review gets what is left, within these limits. */
const [AXIS_WORK, LEAST_REVIEW_WORK, MOST_REVIEW_WORK] = [4.5e8, 1e8, 3e8];

export async function identifyAxis(
  start: Workspace,
  preset: Preset,
  finds: boolean,
  outer: Context,
): Promise<Workspace> {
  let workLeft = AXIS_WORK;
  const context: Context = {
    ...outer,
    async performTrials(requests, heartbeat) {
      const results = await outer.performTrials(requests, heartbeat);
      workLeft -= sumOf(results.map(({ work }) => work));
      return results;
    },
  };
  const controls = controlsFor(start, preset);
  const choosesWindows = finds && !isSlowPreset(preset);
  const windowed = await runEchoed(start, choosesWindows ? [['find +best', ...controls].join(' ')] : [], context);
  const refinement = new Refinement(await prepared(windowed, preset, context), context);
  await refine(refinement, preset, controls);
  const { mended } = refinement;

  // A trial stops a little short of the minimum, so the fit is finished here. One that did not converge gets only three more steps.
  let next = await runSilently(
    refinement.workspace,
    [refinement.present?.facts.hasConverged ? FIT : 'iterate 3'],
    context,
  );
  const isPoor = refinement.present?.faults !== 0;
  context.print('review +apply', 'command');
  next = await withRemedies(next, context, {
    most: Math.min(Math.ceil(DEAR_PASS / workOfPass(refinement.fitted.problem)), isPoor ? 2 : MOST_REMEDIES),
    mostWork: () => clamp(workLeft, LEAST_REVIEW_WORK, MOST_REVIEW_WORK),
    declines: (finding) => isHeldBack(refinement, controls, finding),
    onRemedy: (message) => mended.push(message),
  });
  context.print(estimateTables(context.evaluation(next)));
  printReview(context.evaluation(next), context);
  if (next.status.windows.length > 1 && reviewOf(context.evaluation(next)).verdict !== 'poor') {
    context.print('validate +windows', 'command');
    next = await crossValidated(next, context);
  }
  const hasTestInputs = !choosesWindows || candidatesFor(start, controls).every(({ isTestInput }) => isTestInput);
  const account = [
    choosesWindows
      ? `Windows: found for ${preset.name}, from ${listed(controls) || 'every control'}.`
      : `Windows: kept as given, for ${preset.name}.`,
    ...mended.map((message) => `Mended: ${message}`),
    ...accountOfFit(context.evaluation(next), preset, hasTestInputs),
  ];
  return withFitKept(next, context, { name: preset.name, account, hasFoundWindows: choosesWindows });
}

/** Sets the preset up for output error, and guesses its start values. */
async function prepared(start: Workspace, preset: Preset, context: Context): Promise<Workspace> {
  let next = await runEchoed(
    start,
    ['set estimator output-error', `preset ${preset.name}`, 'set weights auto'],
    context,
  );
  for (const commandsFor of [responseCommands, priorCommands, positionCommands])
    next = await runEchoed(next, commandsFor(setupOf(next), next.kept.sensors), context);
  next = await runEchoed(next, forEachWindow(next, 'initial'), context);
  const { validity } = context.evaluation(next);
  if (validity.blockers.length > 0) throw refusal(validity.blockers);
  return runEchoed(next, ['guess'], context);
}
