/** The commands by which `identify` tells a fit what is known of the sensors, and what a real airplane may need. */
import { indexOfName } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import type { Setup } from '../estimators/problem/problem.ts';
import { initialConditionsOf } from '../estimators/problem/roles.ts';
import { readsSample } from '../model/expression.ts';
import type { Preset } from '../model/outline.ts';
import type { SensorCheck, SensorFigures } from '../protocol/results.ts';
import { usualStep } from '../signal/series.ts';
import type { ParameterStatus } from '../status/status.ts';
import { isReconstructed, physicsOf, sensorParameterOf } from './conventions.ts';
import { isPositionUnknown, SENSOR_PAIRS, sizeOf } from './positions.ts';

export const VANES = ['alpha', 'beta'];
/** The prior's deviation for a vane's factor, about its predicted value, which is 1 unless the user says otherwise. */
const VANE_SPREAD = 0.1;
/** The prior's deviation, in degrees, for a flow angle at the start of a window where no vane shows it. */
const START_SPREAD = 3;
/**
 * By unit, the prior's deviation for a bias that was not measured, and the least for one that was. Even a measured bias
 * is unsure, since a sensor drifts and the kinematics are not exact.
 */
const BIAS_SPREADS: Readonly<Record<string, readonly [unmeasured: number, least: number]>> = {
  'deg/s': [0.5, 0.05],
  g: [0.03, 0.01],
};

const parameterOf = ({ status }: Setup, name: string | undefined): ParameterStatus | undefined =>
  status.parameters.find((each) => each.name === name);
const isFitted = ({ status }: Setup, signal: string): boolean =>
  status.responses.some(({ name, active }) => name === signal && active);
const withPrior = (name: string, predicted: number, spread: number): string =>
  `param ${name} +on predicted=${formatNumber(predicted, 4)} prior=${formatNumber(spread, 2)}`;

/**
 * Turns off the responses that cannot be matched: dead sensors, and reconstructed flow angles. Such an angle lacks the
 * gusts that the state has, and serves only to start each window.
 */
export const responseCommands = (setup: Setup, sensors: SensorCheck | null): string[] => [
  ...VANES.filter((name) => isFitted(setup, name) && isReconstructed(setup.data.signals.get(name))).map(
    (name) => `response ${name} +off`,
  ),
  ...(sensors?.remedies ?? []).flatMap(({ kind, commands }) => (kind === 'dead' ? commands : [])),
];

/**
 * A sensor's measured scale factor. Zero if there is none, or if it is so far from 1 that it holds a wrong sign or
 * unit.
 */
const measuredFactor = ({ scale }: SensorFigures = {}): number =>
  scale && scale.value > 0.5 && scale.value < 2 ? scale.value : 0;

/**
 * Frees the sensors' errors, with what the calibration measured as their priors. A prior that the user has given stays.
 */
export function priorCommands(setup: Setup, sensors: SensorCheck | null): string[] {
  const { model, status } = setup;
  return status.responses
    .filter(({ active }) => active)
    .flatMap(({ name: signal }) => {
      const [bias, scale, skew] = (['bias', 'scale', 'skew'] as const).map((part) =>
        parameterOf(setup, sensorParameterOf(model, signal, part)),
      );
      const measured = sensors?.figures[signal];
      const spreads =
        bias &&
        (BIAS_SPREADS[model.outline.parameters[indexOfName(status.parameters, bias.name)].unit] as
          readonly number[] | undefined);
      return [
        ...(bias?.active && spreads && bias.prior === null
          ? [
              withPrior(
                bias.name,
                bias.value,
                measured?.bias ? Math.max(spreads[1], Math.min(measured.bias.bound ?? 0, spreads[0])) : spreads[0],
              ),
            ]
          : []),
        // The derivatives scale with a vane's factor, so their bounds must allow for it.
        ...(scale && VANES.includes(signal)
          ? [
              scale.prior === null
                ? withPrior(scale.name, scale.predicted || measuredFactor(measured) || scale.value, VANE_SPREAD)
                : `param ${scale.name} +on`,
            ]
          : []),
        ...(skew && measured?.lag && skew.value !== 0 && skew.prior === null
          ? [
              withPrior(
                skew.name,
                skew.value,
                Math.max(measured.lag.bound ?? 0, usualStep(setup.data.time) / 3, Math.abs(skew.value) / 3),
              ),
            ]
          : []),
      ];
    });
}

const positionOf = (setup: Setup, signal: string): ParameterStatus[] =>
  isFitted(setup, signal) ? [parameterOf(setup, sensorParameterOf(setup.model, signal, 'position')) ?? []].flat() : [];

/** Frees the positions that the user has given as unknown. */
export const positionCommands = (setup: Setup): string[] =>
  SENSOR_PAIRS.flat()
    .flatMap((signal) => positionOf(setup, signal))
    .filter((position) => isPositionUnknown(position, sizeOf(setup.status)))
    .map(({ name }) => `param ${name} +on`);

/**
 * The accelerometers' positions that nobody has given, and that no vane can show. Such a distance passes for a force, and
 * takes up any error of the model, so it is estimated only where the fit is otherwise not physical.
 */
export const unsurePositions = (setup: Setup): string[] =>
  SENSOR_PAIRS.flatMap(([accelerometer, vane]) => (isFitted(setup, vane) ? [] : positionOf(setup, accelerometer)))
    .filter(isUntouched)
    .map(({ name }) => name);

const isUntouched = ({ value, prior, active }: ParameterStatus): boolean => value === 0 && prior === null && !active;

/** The fitted accelerometers and vanes of whose place nothing was said, each with the parameter for how far aft it is. */
export const unplacedSensors = (setup: Setup): { signal: string; name: string }[] =>
  SENSOR_PAIRS.flat().flatMap((signal) => {
    const positions = physicsOf(setup.model)
      .sensors.filter((each) => each.signal === signal && each.part === 'position')
      .flatMap(({ name }) => parameterOf(setup, name) ?? []);
    return positions.every(isUntouched) ? positionOf(setup, signal).map(({ name }) => ({ signal, name })) : [];
  });

/**
 * Switches to filter error, which needs no free initial conditions. From a good fit with all of the preset's sensors,
 * it also frees the further derivatives that a filter can tell apart.
 */
export function filterCommands(setup: Setup, { filterParameters, responses }: Preset, isWellFitted: boolean): string[] {
  const { model, status } = setup;
  if (!('equations' in model) || !status.states.some(({ active }) => active)) return [];
  const sampled = model.equations.definitions.filter(
    ({ kind, expression }) => kind === 'init' && readsSample(expression),
  );
  const startsOf = (states: readonly { name: string }[]) =>
    states.flatMap(({ name }) => initialConditionsOf(setup, name)).filter(({ active }) => active);
  // The filter knows the noise of a first sample that it also fits. A reconstructed or absent angle is off by a gust.
  const [starts, unshown] = [startsOf(sampled), startsOf(sampled.filter(({ name }) => !isFitted(setup, name)))];
  const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name).join(',');
  return [
    'set estimator filter-error',
    ...(isWellFitted && filterParameters.length > 0 && responses.every(({ name }) => isFitted(setup, name))
      ? [`param ${namesOf(filterParameters)} +on`]
      : []),
    ...(starts.length > 0 ? [`param ${namesOf(starts)} 0 +off${starts.some(({ each }) => each) ? ' -each' : ''}`] : []),
    ...(unshown.length > 0 ? [`param ${namesOf(unshown)} prior=${START_SPREAD}`] : []),
  ];
}

export const timeConstantOf = (signal: string): string => `${signal}Tau`;

/** In seconds, and negative: the skew that stands for the slowest servo found so far. An airplane's servos are much alike. */
export function knownServoSkew(setup: Setup): number {
  const valueOf = (name: string | undefined) => parameterOf(setup, name)?.value ?? 0;
  return Math.min(
    0,
    ...setup.model.outline.controls.map(
      ({ name }) => valueOf(sensorParameterOf(setup.model, name, 'skew')) - valueOf(timeConstantOf(name)),
    ),
  );
}

/** For a signal that comes late by `seconds`: half of that becomes a first-order lag. Empty if the model has none for it. */
export function lagCommands(setup: Setup, signal: string, seconds: number): string[] {
  const [constant, skew] = [timeConstantOf(signal), sensorParameterOf(setup.model, signal, 'skew')];
  const state = setup.status.states.find(
    ({ name }) => name === `${signal}${VANES.includes(signal) ? 'Vane' : 'Servo'}`,
  );
  if (!state || state.active || !skew || !parameterOf(setup, constant)) return [];
  const [half, step] = [Math.abs(seconds) / 2, usualStep(setup.data.time)];
  return [
    `state ${state.name} +on noise=0`,
    `param ${constant} ${formatNumber(Math.max(half, step), 2)} +on min=${formatNumber(step / 2, 2)}`,
    `param ${skew} ${formatNumber(seconds / 2, 2)} +on predicted=0 prior=none max=none`,
  ];
}
