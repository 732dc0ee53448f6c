/** Values that no airplane has, however well they match its record. */
import { indexOfName, keyOf } from '../base/names.ts';
import { axisOfPosition, FARTHEST_SENSOR } from '../flight/conventions.ts';
import type { Fitted } from './fitted.ts';

/** Where a pitch fit has no span, this many chords stand for it. */
const CHORDS_IN_SPAN = 10;
const MOST_TIMES_USUAL = 2;

export const isImplausible = (parameter: string, fitted: Fitted): boolean =>
  isBeyondItsSensor(parameter, fitted) || isOffTheAirplane(parameter, fitted) || dwarfsTheOthers(parameter, fitted);

/** No sensor's bias is far more than it ever read. */
function isBeyondItsSensor(parameter: string, fitted: Fitted): boolean {
  const signal = /bias$/i.test(parameter)
    ? fitted.problem.setup.data.signals.get(keyOf(parameter.slice(0, -4)))
    : undefined;
  return signal !== undefined && Math.abs(fitted.valueOf(parameter)) > 2 * Math.max(-signal.min, signal.max);
}

function isOffTheAirplane(parameter: string, fitted: Fitted): boolean {
  const axis = axisOfPosition(parameter);
  const constant = (name: string) =>
    fitted.problem.setup.status.constants.find((each) => each.name === name)?.value ?? 0;
  const span = constant('span') || CHORDS_IN_SPAN * constant('chord');
  return (
    axis !== undefined &&
    span > 0 &&
    Math.abs(fitted.valueOf(parameter) - constant(`${axis}cg`)) > FARTHEST_SENSOR[axis] * span
  );
}

/** No derivative per degree that a preset leaves out is several times the largest that it holds, such as the lift slope. */
function dwarfsTheOthers(parameter: string, fitted: Fitted): boolean {
  const { parameters, presets } = fitted.problem.setup.model.outline;
  const isPerDegree = (name: string) => parameters[indexOfName(parameters, name)]?.unit === '1/deg';
  const isUsual = (name: string) => presets.some((preset) => indexOfName(preset.parameters, name) >= 0);
  const usual = fitted.estimates
    .filter(({ name }) => isPerDegree(name) && isUsual(name))
    .map(({ value }) => Math.abs(value));
  return (
    isPerDegree(parameter) &&
    !isUsual(parameter) &&
    usual.length > 0 &&
    Math.abs(fitted.valueOf(parameter)) > MOST_TIMES_USUAL * Math.max(...usual)
  );
}
