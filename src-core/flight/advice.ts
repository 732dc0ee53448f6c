/** What to measure or fly, to firm up the derivatives that are not firm. */
import { listed } from '../base/wording.ts';
import type { Setup } from '../estimators/problem/problem.ts';
import type { Preset } from '../model/outline.ts';
import type { Review, Standing } from '../protocol/results.ts';
import { axesOf, physicsOf, sensorParameterOf } from './conventions.ts';

export function adviceFor(
  { model, status }: Setup,
  preset: Preset,
  derivatives: readonly Standing[],
  { verdict, tests }: Review,
  hasTestInputs: boolean,
): string[] {
  const unsettled = derivatives.filter(({ grade }) => grade !== 'firm');
  if (unsettled.length === 0) return [];
  const isFree = (name: string | undefined) => status.parameters.some((each) => each.name === name && each.active);
  const hasFailed = (...names: string[]) => tests.some(({ name, passed }) => names.includes(name) && passed === false);
  const positions = physicsOf(model).sensors.flatMap(({ name, part }) =>
    part === 'position' && (isFree(name) || unsettled.some(({ dependsOn }) => dependsOn.includes(name))) ? name : [],
  );
  const controls =
    axesOf(model.outline)
      .find(({ name }) => name === preset.name)
      ?.controls.map(({ name }) => name) ?? [];
  const commands = controls.filter((name) => isFree(sensorParameterOf(model, name, 'skew')));
  const lacking = preset.responses
    .map(({ name }) => name)
    .filter((name) => !status.responses.some((each) => each.name === name && each.active));
  return [
    positions.length > 0 && `Measure where the sensors are, and give ${listed(positions)}.`,
    lacking.length > 0 && `Measure ${listed(lacking)} with a sensor of its own.`,
    commands.length > 0 && `Record the surface itself for ${listed(commands)}, on the gyros' clock.`,
    hasFailed('prediction', 'physics') && 'Record all else that moves the airplane, such as thrust and other surfaces.',
    controls.length > 0 &&
      (hasTestInputs && verdict === 'sound'
        ? `Fly more or larger inputs on ${listed(controls)}; design says which.`
        : `Fly 3-2-1-1 inputs on ${listed(controls)}, one at a time, from trim in calm air.`),
  ].filter((line) => line !== false);
}
