/** The part of `identify` that fits, reviews and validates one preset. */
import { indexOfName } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { workOfPass } from '../../estimators/problem/problem.ts';
import { roleOf } from '../../estimators/problem/roles.ts';
import { traitsOf } from '../../estimators/table.ts';
import { refusal } from '../../estimators/validity/validity.ts';
import { isSlowPreset, sensorParameterOf } from '../../flight/conventions.ts';
import {
  filterCommands,
  lagCommands,
  positionCommands,
  priorCommands,
  responseCommands,
  unsurePositions,
} from '../../flight/fit-set-up.ts';
import { sizeOf, unknownPositionCommand } from '../../flight/positions.ts';
import type { Preset } from '../../model/outline.ts';
import { followsMotion } from '../../review/checks/holds.ts';
import { valueIn } from '../../review/fitted.ts';
import { reviewOf } from '../../review/quick-review.ts';
import { FIT } from '../../review/trials/trial-runner.ts';
import { usualStep } from '../../signal/series.ts';
import { dataOf } from '../../workspace/data.ts';
import { WINDOWS_FOUND } from '../../workspace/kept-results.ts';
import { candidatesFor, controlsFor } from '../../workspace/survey.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { estimateTables } from '../printing/displays.ts';
import { printReview, withRemedies } from '../review.ts';
import { runEchoed, runSilently } from '../running/run-command.ts';
import { accountOfFit } from './account.ts';
import { crossValidated } from './cross-validation.ts';
import { addFurtherInputs } from './further-inputs.ts';
import { withFitKept } from './keep-fit.ts';
import { type Outcome, Refinement } from './refinement.ts';

/** A fit that needs more than this has a fault that none of them mends. */
const MOST_REMEDIES = 4;
/** Each remedy costs another review, so a fit whose passes are dear gets fewer: as many as its pass goes into this. */
const DEAR_PASS = 4e5;
/** Of each review: some seconds' worth. */
const REVIEW_WORK = 3e8;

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
  const refinement = new Refinement(await prepared(windowed, preset, context), context);
  await chooseEstimator(refinement, preset, await refinement.tried([]));
  const first = refinement.present;
  if (!first || !traitsOf(first.facts.status).filters || first.facts.foretold || first.faults > 0)
    await allowForRealFlight(refinement, controls);
  for (const name of refinement.present?.faults === 0 ? [] : unsurePositions(setupOf(refinement.workspace)))
    await refinement.attempt(
      {
        commands: [`${unknownPositionCommand(name, sizeOf(refinement.workspace.status))} +on`],
        message: `${name} was not given, and the fit cannot do without it, so it is estimated.`,
      },
      true,
    );
  await addFurtherInputs(refinement, preset);
  const { present, mended } = refinement;
  if (present && mended.length > 0 && !traitsOf(present.facts.status).filters)
    await chooseEstimator(refinement, preset, present);

  // The trials ended a little short of the minimum. One that has none is not followed further.
  let next = await runSilently(
    refinement.workspace,
    [refinement.present?.facts.hasConverged ? FIT : 'iterate 3'],
    context,
  );
  const unneeded = unsurePositions(setupOf(next)).map((name) => `param ${name} +on`);
  const dampers = controls.filter((name) => followsMotion(refinement.fitted.problem, name));
  const isPoor = refinement.present?.faults !== 0;
  context.print('review +apply', 'command');
  next = await withRemedies(next, context, {
    most: Math.min(Math.ceil(DEAR_PASS / workOfPass(refinement.fitted.problem)), isPoor ? 2 : MOST_REMEDIES),
    mostWork: REVIEW_WORK,
    declines: ({ commands, message }) =>
      commands.some((line) => unneeded.includes(line)) ||
      dampers.some((name) => new RegExp(`^${name} is recorded [^.]*(\\.\\d+)? ms late`).test(message)),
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
      ? `${WINDOWS_FOUND} for ${preset.name}, from ${listed(controls) || 'every control'}.`
      : `Windows: kept as given, for ${preset.name}.`,
    ...mended.map((message) => `Mended: ${message}`),
    ...accountOfFit(context.evaluation(next), preset, hasTestInputs),
  ];
  return withFitKept(next, context, { name: preset.name, account });
}

/** With start values, for output error. */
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

/** Keeps the estimator that the tests support. That is filter error where both do, since it loses next to nothing in calm air. */
async function chooseEstimator(refinement: Refinement, preset: Preset, plain: Outcome | null): Promise<void> {
  const commands = filterCommands(setupOf(refinement.workspace), preset);
  const filtered =
    commands.length > 0 ? await refinement.tried(commands, plain?.faults === 0 ? plain.workspace : undefined) : null;
  const advantage = (plain?.faults ?? Infinity) - (filtered?.faults ?? Infinity);
  if (plain && plain !== refinement.present && (plain.faults === 0 || !filtered)) refinement.adopt(plain);
  if (filtered && (advantage > 0 || (advantage === 0 && filtered.facts.colour < MOST_COLOUR)))
    refinement.adopt(filtered);
  else if (plain && plain !== refinement.present) refinement.adopt(plain);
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
    // A command that a damper makes from the motion seems to come after its effect, so it may only be early.
    const limit = controls.includes(signal) && followsMotion(refinement.fitted.problem, signal) ? ' max=0' : '';
    if (skew && !skewOf(signal)?.active)
      await refinement.attempt({
        commands: [`param ${skew} +on${limit}`],
        message: (after) =>
          `${signal} is recorded ${inMs(valueIn(after, skew))} ${valueIn(after, skew) > 0 ? 'late' : 'early'}.`,
      });
    const seconds = refinement.present ? valueIn(refinement.present.facts, skew) : NaN;
    if ((controls.includes(signal) ? -seconds : seconds) > usualStep(data.time))
      await refinement.attempt({
        commands: lagCommands(setupOf(refinement.workspace), signal, seconds),
        message: (after) =>
          `${signal} ${controls.includes(signal) ? 'is a command, which a servo follows' : 'is sluggish'} with a time constant of ${inMs(valueIn(after, `${signal}Tau`))}.`,
      });
  }
}
