/** The steps by which `identify` goes from start values to a model of a real flight. */
import type { Finding } from '../../base/finding.ts';
import { formatNumber } from '../../base/numbers.ts';
import { roleOf } from '../../estimators/problem/roles.ts';
import { traitsOf } from '../../estimators/table.ts';
import { sensorParameterOf } from '../../flight/conventions.ts';
import { filterCommands, lagCommands, timeConstantOf, unsurePositions, VANES } from '../../flight/fit-set-up.ts';
import { sizeOf, unknownPositionCommand } from '../../flight/positions.ts';
import type { Preset } from '../../model/outline.ts';
import { followsMotion } from '../../review/checks/holds.ts';
import { valueIn } from '../../review/fitted.ts';
import { usualStep } from '../../signal/series.ts';
import { setupOf } from '../../workspace/data.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { addFurtherInputs } from './further-inputs.ts';
import type { Outcome, Refinement } from './refinement.ts';

export async function refine(refinement: Refinement, preset: Preset, controls: readonly string[]): Promise<void> {
  const filters = ({ facts }: Outcome) => traitsOf(facts.status).filters;
  await chooseEstimator(refinement, preset, await refinement.tried([]));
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
  const { present, mended } = refinement;
  if (present && mended.length > 0 && !filters(present)) await chooseEstimator(refinement, preset, present);
}

/** An offset with a prior is a sensor's, and does not change. */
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

const inMs = (seconds: number): string => `${formatNumber(1000 * Math.abs(seconds), 2)} ms`;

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
    // A command that a damper makes from the motion seems to come after its effect, so it may only be early.
    const limit = isControl && followsMotion(refinement.fitted.problem, signal) ? ' max=0' : '';
    if (!status.parameters.some(({ name, active }) => name === skew && active))
      await refinement.attempt({
        commands: [`param ${skew} +on${limit}`],
        message: (after) =>
          `${signal} is recorded ${inMs(valueIn(after, skew))} ${valueIn(after, skew) > 0 ? 'late' : 'early'}.`,
      });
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
export function isHeldBack(
  refinement: Refinement,
  controls: readonly string[],
  { commands, message }: Finding,
): boolean {
  const setup = setupOf(refinement.workspace);
  const frees = (name: string | undefined) => commands.includes(`param ${name} +on`);
  const dampers = controls.filter(
    (name) => frees(sensorParameterOf(setup.model, name, 'skew')) && followsMotion(refinement.fitted.problem, name),
  );
  return unsurePositions(setup).some(frees) || (dampers.length > 0 && message.includes(' ms late.'));
}
