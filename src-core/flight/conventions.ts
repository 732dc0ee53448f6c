/** What is known of an airplane's model by the names of its signals, parameters and presets. */
import { indexOfName } from '../base/names.ts';
import type { Signal } from '../data/time-history.ts';
import type { Setup } from '../estimators/problem/problem.ts';
import { measuredSignalsOf, type Model } from '../model/model.ts';
import type { ModelOutline, Preset } from '../model/outline.ts';
import { type Physics, type SensorPart, sensorPartOf } from '../model/physics.ts';
import { standardModel } from '../model/standard.ts';

/** A model with these signals is an airplane's, whatever its equations. */
export const isAirplane = (outline: ModelOutline): boolean =>
  ['qbar', 'v'].every((name) => indexOfName(measuredSignalsOf(outline), name) >= 0) && axesOf(outline).length > 0;

/**
 * Every force and moment scales with these signals, so a fit that takes one as zero means nothing. Each has the mapping
 * to suggest.
 */
const ESSENTIAL_SIGNALS = { qbar: 'qbar(AIRSPEED, ALTITUDE), or a column', v: 'COLUMN' };

export const howToSupply = (signal: string): string => ESSENTIAL_SIGNALS[signal as keyof typeof ESSENTIAL_SIGNALS];

/** Those that the data lack, and for which no constant stands. */
export function lackingEssentials({ model, status, data }: Setup): string[] {
  const isAveraged = (signal: string) =>
    status.flags.some(({ name, active }) => active && name === `use_avg_${signal}`);
  return Object.keys(ESSENTIAL_SIGNALS).filter(
    (name) => isAirplane(model.outline) && !data.signals.has(name) && !isAveraged(name),
  );
}

/** Either axis reads these all along, so it cannot be fitted across a gap in one. */
export const FLIGHT_STATE = ['v', 'qbar', 'theta', 'phi'];

/** The conditions of every campaign's table, whatever its models declare. */
export const FLIGHT_CONDITIONS = ['alpha', 'mach', 'qbar', 'alt'];

/** A flow angle that was worked out from the ground velocity. */
export const isReconstructed = (signal: Signal | undefined): boolean =>
  /^(attack|sideslip)\(/.test(signal?.expression ?? '');

const SPARE_CONTROLS: Partial<Record<string, readonly [controls: readonly string[], coefficients: readonly string[]]>> =
  {
    longitudinal: [['d1', 'd2'], ['cm']],
    lateral: [
      ['d3', 'd4'],
      ['cl', 'cn'],
    ],
  };

/** The controls of an axis that the data leave free for something else, each with its moments' derivatives. */
export function spareControlsOf({ model, data }: Setup, { name }: Preset): { name: string; parameters: string[] }[] {
  const [controls = [], coefficients = []] = SPARE_CONTROLS[name] ?? [];
  return controls
    .map((control) => ({ name: control, parameters: coefficients.map((coefficient) => coefficient + control) }))
    .filter(
      ({ name, parameters }) =>
        !data.signals.has(name) && parameters.every((each) => indexOfName(model.outline.parameters, each) >= 0),
    );
}

/** Whether the preset's mode takes longer than any window that is cut around a test input. */
export const isSlowPreset = ({ name }: Preset): boolean => name === 'phugoid';

/** A change of thrust sets the flight condition, and is no test input. */
export const isTestControl = (name: string): boolean => name !== 'thrust';

/** For a model file that was copied from the standard aircraft before it had declarations. */
const isUndeclaredCopy = ({ title, physics }: ModelOutline): boolean =>
  physics.ranges.length === 0 && title === standardModel().outline.title;

/** The presets that `identify` tries when none is named. One with the name of a standard axis has that one's controls. */
export const axesOf = ({ presets, controls }: ModelOutline): Preset[] =>
  presets
    .map((preset) => {
      const namesake = standardModel().outline.presets.find(({ name }) => name === preset.name);
      const inherited = namesake?.controls.filter(({ name }) => indexOfName(controls, name) >= 0) ?? [];
      return preset.controls.length > 0 ? preset : { ...preset, controls: inherited };
    })
    .filter((preset) => preset.controls.length > 0);

export function physicsOf({ outline }: Pick<Model, 'outline'>): Physics {
  if (!isUndeclaredCopy(outline)) return outline.physics;
  const { ranges, signs, sensors, conditions } = standardModel().outline.physics;
  const isOwn = ({ name }: { name: string }) => indexOfName(outline.parameters, name) >= 0;
  return {
    ...outline.physics,
    ranges: ranges.filter(isOwn),
    signs: signs.filter(isOwn),
    sensors: sensors.filter(isOwn),
    conditions,
  };
}

/** The parameter for a part of a sensor: the declared one, or else one that is named as the standard aircraft's is. */
export function sensorParameterOf(model: Model, signal: string, part: SensorPart['part']): string | undefined {
  const name =
    sensorPartOf(physicsOf(model), signal, part) ?? sensorPartOf(standardModel().outline.physics, signal, part);
  return model.outline.parameters.find((each) => each.name === name)?.name;
}
