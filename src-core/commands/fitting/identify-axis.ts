/** The part of `identify` that fits, reviews and validates one preset. */
import { indexOfName } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { workOfPass } from '../../estimators/problem/problem.ts';
import { roleOf } from '../../estimators/problem/roles.ts';
import { refusal } from '../../estimators/validity/validity.ts';
import { isSlowPreset, sensorParameterOf } from '../../flight/conventions.ts';
import {
  filterCommands,
  lagCommands,
  positionCommands,
  priorCommands,
  responseCommands,
} from '../../flight/fit-set-up.ts';
import type { Preset } from '../../model/outline.ts';
import { type FitFacts, Fitted, valueIn } from '../../review/fitted.ts';
import { outOfRange } from '../../review/plausibility.ts';
import { testPrediction } from '../../review/tests/prediction.ts';
import { FIT } from '../../review/trials/trial-runner.ts';
import { usualStep } from '../../signal/series.ts';
import { dataOf } from '../../workspace/data.ts';
import { candidatesFor, controlsFor } from '../../workspace/survey.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { estimateTables } from '../printing/displays.ts';
import { printReview, withRemedies } from '../review.ts';
import { runEchoed } from '../running/run-command.ts';
import { accountOfFit } from './account.ts';
import { crossValidated } from './cross-validation.ts';
import { addFurtherInputs } from './further-inputs.ts';
import { withFitKept } from './keep-fit.ts';
import { Refinement } from './refinement.ts';

/** A fit that needs more than this has a fault that none of them mends. */
const MOST_REMEDIES = 4;
/** Each remedy costs another review, so a fit whose passes are dear gets fewer: as many as its pass goes into this. */
const REVIEW_WORK = 5e5;
/** Every trial from a poor fit is slow, and seldom helps. */
const PASSES_IF_POOR = 400;

const setupOf = (workspace: Workspace) => ({ ...workspace, data: dataOf(workspace) });

export async function identifyAxis(
  start: Workspace,
  preset: Preset,
  finds: boolean,
  context: Context,
): Promise<Workspace> {
  const controls = controlsFor(start, preset);
  const choosesWindows = finds && !isSlowPreset(preset);
  const windowed = await runEchoed(start, choosesWindows ? [['find +best', ...controls].join(' ')] : [], context);
  const refinement = new Refinement(await firstFit(windowed, preset, context), context);
  if (!(await triesFilter(refinement)) || refinement.facts.foretold) await allowForRealFlight(refinement, controls);
  await addFurtherInputs(refinement, preset);
  if (refinement.mended.length > 0) await triesFilter(refinement);

  const { mended } = refinement;
  context.print('review +apply', 'command');
  let next = await withRemedies(refinement.workspace, context, {
    most: Math.min(Math.ceil(REVIEW_WORK / workOfPass(refinement.fitted.problem)), MOST_REMEDIES),
    passes:
      refinement.facts.isPoor || testPrediction(refinement.fitted, refinement.facts).isFatal
        ? PASSES_IF_POOR
        : undefined,
    onRemedy: (message) => mended.push(message),
  });
  context.print(estimateTables(context.evaluation(next)));
  printReview(context.evaluation(next), context);
  if (next.status.windows.length > 1) {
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
  return withFitKept(next, context, { name: preset.name, account });
}

/** By output error. */
async function firstFit(start: Workspace, preset: Preset, context: Context): Promise<Workspace> {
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
  return runEchoed(next, ['guess', FIT], context);
}

/** An offset with a prior is a sensor's, and does not change. */
function forEachWindow(workspace: Workspace, role: 'initial' | 'offset'): string[] {
  const { parameters, windows } = workspace.status;
  const names = parameters
    .filter(({ name, active, prior }) => active && prior === null && roleOf(setupOf(workspace), name) === role)
    .map(({ name }) => name);
  return windows.length > 1 && names.length > 0 ? [`param ${names.join(',')} +each`] : [];
}

/** A filter's innovations are white if its model is right. Beyond this colour it is no better founded than output error. */
const MOST_COLOUR = 4;

/** Filter error loses next to nothing in calm air, so it is kept wherever the tests support it. */
async function triesFilter(refinement: Refinement): Promise<boolean> {
  const { workspace, fitted: before } = refinement;
  const faultsOf = (fitted: Fitted, facts: FitFacts) =>
    Number(testPrediction(fitted, facts).isFatal ?? false) + Number(outOfRange(workspace.model, facts).length > 0);
  if (before.problem.traits.filters) return true;
  return refinement.attempt(
    { message: '', commands: filterCommands(setupOf(workspace)) },
    (fitted, facts, { outcome }) =>
      outcome !== 'lost' &&
      facts.hasConverged &&
      facts.colour < MOST_COLOUR &&
      faultsOf(fitted, facts) <= faultsOf(before, refinement.facts),
  );
}

/** The trim drifts from window to window, a recorded control may be only a command, and a vane may be sluggish. */
async function allowForRealFlight(refinement: Refinement, controls: readonly string[]): Promise<void> {
  const { model, status, data } = setupOf(refinement.workspace);
  const skewOf = (signal: string) =>
    status.parameters[indexOfName(status.parameters, sensorParameterOf(model, signal, 'skew') ?? '')] as
      (typeof status.parameters)[number] | undefined;
  await refinement.attempt({
    message: 'The trim differs from window to window.',
    commands: forEachWindow(refinement.workspace, 'offset'),
  });
  for (const signal of [
    ...controls,
    ...status.responses
      .filter(({ name, active }) => active && lagCommands(setupOf(refinement.workspace), name, 0).length > 0)
      .map(({ name }) => name),
  ]) {
    const skew = skewOf(signal)?.name ?? '';
    const inMs = (seconds: number) => `${formatNumber(1000 * Math.abs(seconds), 2)} ms`;
    if (skew && !skewOf(signal)?.active)
      await refinement.attempt({
        commands: [`param ${skew} +on`],
        message: (after) =>
          `${signal} is recorded ${inMs(valueIn(after, skew))} ${valueIn(after, skew) > 0 ? 'late' : 'early'}.`,
      });
    const seconds = valueIn(refinement.facts, skew);
    if ((controls.includes(signal) ? -seconds : seconds) > usualStep(data.time))
      await refinement.attempt({
        commands: lagCommands(setupOf(refinement.workspace), signal, seconds),
        message: (after) =>
          `${signal} ${controls.includes(signal) ? 'is a command, which a servo follows' : 'is sluggish'} with a time constant of ${inMs(valueIn(after, `${signal}Tau`))}.`,
      });
  }
}
