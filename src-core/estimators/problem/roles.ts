/** What a parameter is to its model: a time skew, an offset, an initial condition, or else a main parameter. */
import { indicesWhere } from '../../base/lists.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import { namesIn } from '../../model/expression.ts';
import { definitionsOf } from '../../model/model.ts';
import type { ParameterStatus } from '../../status/status.ts';
import type { Problem, Setup } from './problem.ts';
import type { Unknown } from './unknowns.ts';

/** The parameter that is a response's `lag`, if that is a plain parameter. */
export function skewOf({ model, status }: Setup, response: string): ParameterStatus | undefined {
  const lag = definitionsOf(model).find(
    ({ kind, name }) => kind === 'lag' && keyOf(name) === keyOf(response),
  )?.expression;
  return lag?.kind === 'name' ? status.parameters[indexOfName(status.parameters, lag.name)] : undefined;
}

/** The signal whose time skew this parameter is, if it is one. */
export const skewedBy = ({ model }: Setup, parameter: string): string | undefined =>
  model.outline.physics.sensors.find(({ name, part }) => part === 'skew' && keyOf(name) === keyOf(parameter))?.signal;

export const roleOf = ({ model: { outline } }: Setup, parameter: string) =>
  outline.parameters[indexOfName(outline.parameters, parameter)].role;

/** The initial conditions among the parameters that a state starts from. */
export function initialConditionsOf(setup: Setup, state: string): ParameterStatus[] {
  const { model, status } = setup;
  const start = definitionsOf(model).find(({ kind, name }) => kind === 'init' && keyOf(name) === keyOf(state));
  const used = start ? namesIn(start.expression) : [];
  return status.parameters.filter(({ name }) => used.includes(keyOf(name)) && roleOf(setup, name) === 'initial');
}

export const isMain = ({ setup }: Problem, { parameter: { name } }: Pick<Unknown, 'parameter'>): boolean =>
  roleOf(setup, name) === null && skewedBy(setup, name) === undefined;

export const isIdle = ({ setup, traits }: Problem, { parameter }: Pick<Unknown, 'parameter'>): boolean =>
  traits.idleRoles.some((role) => role === roleOf(setup, parameter.name));

const MOST_CORRELATED = 24;

/** The unknowns for a table of correlations: all, or only the main ones where all would be too many to read. */
export function correlatedUnknowns(problem: Problem): number[] {
  const main = indicesWhere(problem.unknowns, (unknown) => isMain(problem, unknown));
  return problem.unknowns.length > MOST_CORRELATED && main.length > 1 ? main : [...problem.unknowns.keys()];
}
