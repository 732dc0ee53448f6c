/** The steps by which `identify` goes from start values to a model of a real flight. */
import type { Finding } from '../../base/finding.ts';
import { indexOfName } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { roleOf } from '../../estimators/problem/roles.ts';
import { traitsOf } from '../../estimators/table.ts';
import { physicsOf, sensorParameterOf } from '../../flight/conventions.ts';
import {
  filterCommands,
  knownServoSkew,
  lagCommands,
  timeConstantOf,
  unsurePositions,
  VANES,
} from '../../flight/fit-set-up.ts';
import { sizeOf, unknownPositionCommand } from '../../flight/positions.ts';
import type { Preset } from '../../model/outline.ts';
import { usedSignals } from '../../review/check.ts';
import { slowInput } from '../../review/checks/stale.ts';
import { followsMotion } from '../../review/checks/holds.ts';
import { valueIn } from '../../review/fitted.ts';
import { usualStep } from '../../signal/series.ts';
import { setupOf } from '../../workspace/data.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { addFurtherInputs } from './further-inputs.ts';
import type { Outcome, Refinement } from './refinement.ts';

/** In seconds. No recorder is slower, so a control that seems to come later than this after its effect stands in for another input. */
const LATEST_CONTROL = 0.25;

export async function refine(refinement: Refinement, preset: Preset, controls: readonly string[]): Promise<void> {
  const filters = ({ facts }: Outcome) => traitsOf(facts.status).filters;
  await chooseEstimator(refinement, preset, await refinement.tried([]));
  await allowForSlowControls(refinement, controls);
  const first = refinement.present;
  const isClean = first && filters(first) && !first.facts.foretold && first.faults === 0;
  if (!isClean)
    await refinement.attempt({
      message: 'The trim differs from window to window.',
      commands: forEachWindow(refinement.workspace, 'offset'),
    });
  await allowForLags(refinement, controls, isClean ? [] : VANES);
  if (refinement.present?.faults !== 0) await estimatePositions(refinement);
  await addFurtherInputs(refinement, preset);
  for (const control of controls)
    if (!followsMotion(refinement.fitted.problem, control))
      await trySkew(refinement, control, `+on max=${LATEST_CONTROL}`);
  const { present, mended } = refinement;
  if (present && mended.length > 0 && !filters(present)) await chooseEstimator(refinement, preset, present);
}

/** The command that gives each window its own value of these. An offset with a prior is a sensor's bias, which all share. */
export function forEachWindow(workspace: Workspace, role: 'initial' | 'offset'): string[] {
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
  const commands = filterCommands(setupOf(refinement.workspace), preset, plain?.faults === 0);
  const filtered =
    commands.length > 0 ? await refinement.tried(commands, plain?.faults === 0 ? plain.workspace : undefined) : null;
  const advantage = (plain?.faults ?? Infinity) - (filtered?.faults ?? Infinity);
  if (plain && plain !== refinement.present && (plain.faults === 0 || !filtered)) refinement.adopt(plain);
  if (filtered && (advantage > 0 || (advantage === 0 && filtered.facts.colour < MOST_COLOUR)))
    refinement.adopt(filtered);
  else if (plain && plain !== refinement.present) refinement.adopt(plain);
}

/** For a control that was sampled slowly. It comes before the skews, since its steps also look like a delay of half their length. */
async function allowForSlowControls(refinement: Refinement, controls: readonly string[]): Promise<void> {
  const { problem } = refinement.fitted;
  for (const signal of usedSignals(problem).filter(({ name }) => controls.includes(name))) {
    const suggestion = slowInput(problem, signal);
    if (suggestion) await refinement.attempt(suggestion);
  }
}

const inMs = (seconds: number): string => `${formatNumber(1000 * Math.abs(seconds), 2)} ms`;

/** `settings` are those of the `param` command that frees it. */
async function trySkew(refinement: Refinement, signal: string, settings: string): Promise<void> {
  const { model, status } = refinement.workspace;
  const skew = sensorParameterOf(model, signal, 'skew');
  if (!skew || status.parameters.some(({ name, active }) => name === skew && active)) return;
  await refinement.attempt({
    commands: [`param ${skew} ${settings}`],
    message: (after) =>
      `${signal} is recorded ${inMs(valueIn(after, skew))} ${valueIn(after, skew) > 0 ? 'late' : 'early'}.`,
  });
}

/** A recorded control may be only a command, and a vane may be sluggish. */
async function allowForLags(
  refinement: Refinement,
  controls: readonly string[],
  suspectVanes: readonly string[],
): Promise<void> {
  const { model, status, data } = setupOf(refinement.workspace);
  const vanes = suspectVanes.filter((name) => status.responses.some((each) => each.name === name && each.active));
  for (const signal of [...controls, ...vanes]) {
    const [skew, isControl] = [sensorParameterOf(model, signal, 'skew'), controls.includes(signal)];
    if (!skew) continue;
    const known = formatNumber(knownServoSkew(setupOf(refinement.workspace)), 2);
    await trySkew(refinement, signal, isControl ? `${known} +on max=0` : '+on');
    const seconds = refinement.present ? valueIn(refinement.present.facts, skew) : NaN;
    const what = isControl ? 'a command, which a servo follows' : 'sluggish,';
    if ((isControl ? -seconds : seconds) > usualStep(data.time))
      await refinement.attempt({
        commands: lagCommands(setupOf(refinement.workspace), signal, seconds),
        message: (after) =>
          `${signal} is ${what} with a time constant of ${inMs(valueIn(after, timeConstantOf(signal)))}.`,
      });
  }
}

async function estimatePositions(refinement: Refinement): Promise<void> {
  for (const name of unsurePositions(setupOf(refinement.workspace))) {
    const commands = [`${unknownPositionCommand(name, sizeOf(refinement.workspace.status))} +on`];
    await refinement.attempt(
      { commands, message: `${name} was not given, and the fit cannot do without it, so it is estimated.` },
      true,
    );
  }
}

/** Whether a finding of the review would do what these steps have held back from. It is still reported. */
export function isHeldBack(refinement: Refinement, controls: readonly string[], { freed }: Finding): boolean {
  const setup = setupOf(refinement.workspace);
  const sensor = physicsOf(setup.model).sensors.find(({ name }) => name === freed?.name);
  if (!sensor || !freed) return false;
  const { name, signal, part } = sensor;
  const { problem } = refinement.fitted;
  // A command that a damper makes from the motion seems to come after its effect.
  if (controls.includes(signal))
    return part === 'skew' && freed.value > (followsMotion(problem, signal) ? 0 : LATEST_CONTROL);
  // A vane's bias turns the body axes, which matters to the longitudinal and the lateral fit alike.
  if (VANES.includes(signal) && part === 'bias') return false;
  // The other axis's sensors hardly act here, so a fault of theirs would only stand in for something else, and then spoil that axis.
  return indexOfName(problem.responses, signal) < 0 || unsurePositions(setup).includes(name);
}
