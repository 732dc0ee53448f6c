import { UserError } from '../base/errors.ts';
import { withinLimits } from '../least-squares/surface.ts';
import { estimatesOf, withEstimates, withValue } from '../status/edit.ts';
import { quantity } from '../status/quantities.ts';
import type { ParameterStatus } from '../status/status.ts';
import { withStatus } from '../workspace/workspace.ts';
import { numberFrom, OFF, ON, ordinalFrom } from './grammar/arguments.ts';
import type { Command } from './command.ts';
import { parameterTable } from './printing/displays.ts';
import { changeChosen, type Grammar, inModelUnit, isNone, select, type Selection } from './grammar/selection.ts';

const GRAMMAR: Grammar = {
  kind: 'parameter',
  values: 'withKnownUnits',
  switches: [
    ON,
    OFF,
    { name: 'reset', synonyms: ['restore'] },
    { name: 'predicted' },
    { name: 'crBound', synonyms: ['bound'], stems: ['cr', 'b'] },
    { name: 'delta', synonyms: ['d', 'de'], stems: ['d'] },
    { name: 'each', since: 1 },
  ],
  keys: ['predicted', 'min', 'max', 'prior', 'window'].map((name) => ({ name })),
};

export const param: Command = {
  name: 'param',
  synonyms: ['parameters', 'parm'],
  stems: ['par'],
  names: 'parameters',
  words: [
    'all',
    'active',
    '+on',
    '+off',
    '+reset',
    '+predicted',
    '+crBound',
    '+delta',
    '+each',
    'min=',
    'max=',
    'prior=',
    'predicted=',
    'window=',
  ],
  isEdit: true,
  run(text, context) {
    const { status, model } = context.workspace;
    const items = status.parameters.map(({ name, active }, i) => ({
      name,
      active,
      isOnlyByName: !active && model.outline.parameters[i].isImplied,
    }));
    const selection = select(text, items, GRAMMAR);
    const windowCount = Math.max(status.windows.length, 1);
    const parameters = changeChosen(status.parameters, selection, (parameter, given, i) =>
      withNewValue(
        withSettings(parameter, model.outline.parameters[i].unit, selection, windowCount),
        model.outline.parameters[i].unit,
        given && inModelUnit(given, model.outline.parameters[i]),
        selection,
        context.warn,
      ),
    );
    const next = withStatus(context.workspace, { parameters });
    const shows = (name: string) => selection.switches.get(name) ?? false;
    const columns = {
      predicted: shows('predicted') || selection.keys.has('predicted'),
      bounds: shows('crBound'),
      change: shows('delta'),
    };
    context.print(
      parameterTable(
        next,
        [...selection.chosen.keys()],
        columns,
        columns.bounds ? context.evaluation(next) : undefined,
      ),
    );
    return next;
  },
};

/** Enough to tell a value from the limit that it has just passed. */
const DIGITS = 15;

function withSettings(
  parameter: ParameterStatus,
  unit: string,
  { switches, keys }: Selection,
  windowCount: number,
): ParameterStatus {
  const optional = (
    key: 'min' | 'max' | 'prior',
    range: string,
    isValid?: (value: number) => boolean,
  ): number | null => {
    const text = keys.get(key);
    return text === undefined
      ? parameter[key]
      : isNone(text)
        ? null
        : numberFrom(text, key, `${range} or none`, isValid);
  };
  const [min, max] = [optional('min', 'a number'), optional('max', 'a number')];
  if (min !== null && max !== null && min > max)
    throw new UserError(
      `For ${parameter.name}, min=${quantity(min, unit, DIGITS)} is above max=${quantity(max, unit, DIGITS)}.`,
    );
  const hasEach = switches.get('each') ?? parameter.each !== null;
  return {
    ...parameter,
    min,
    max,
    active: switches.get('on') ?? parameter.active,
    predicted: keys.has('predicted') ? numberFrom(keys.get('predicted'), 'predicted') : parameter.predicted,
    prior: optional('prior', 'a positive number', (value) => value > 1e-150),
    each: hasEach
      ? (parameter.each ?? Array.from({ length: windowCount }, () => ({ value: parameter.value, bound: null })))
      : null,
    bound: hasEach === (parameter.each !== null) ? parameter.bound : null,
  };
}

function withNewValue(
  parameter: ParameterStatus,
  unit: string,
  given: number | undefined,
  { switches, keys }: Selection,
  warn: (message: string) => void,
): ParameterStatus {
  const { name, each } = parameter;
  const value = switches.get('reset') ? parameter.predicted : given;
  if (value === undefined) {
    const limited = estimatesOf(parameter).map((old) => ({ ...old, value: withinLimits(parameter, old.value) }));
    const moved = limited.find((estimate, i) => estimate.value !== estimatesOf(parameter)[i].value);
    if (!moved) return parameter;
    warn(`${name} lay outside its new limits, and was moved to ${quantity(moved.value, unit)}.`);
    return withEstimates(
      parameter,
      limited.map((estimate) => ({ ...estimate, bound: null })),
    );
  }
  const nearest = withinLimits(parameter, value);
  if (nearest !== value) {
    const key = value < nearest ? 'min' : 'max';
    throw new UserError(
      `${name} cannot be ${quantity(value, unit, DIGITS)}, since it has ${key}=${quantity(nearest, unit, DIGITS)}; lift that with ${key}=none.`,
    );
  }
  if (!keys.has('window')) return withValue(parameter, value);
  if (!each) throw new UserError(`${name} has one value for all windows; give it one for each with +each.`);
  return withEstimates(
    parameter,
    each.with(ordinalFrom(keys.get('window'), 'window', each.length) - 1, { value, bound: null }),
  );
}
