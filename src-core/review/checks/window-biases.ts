/** Initial conditions and biases that should be free together, or differ from window to window. */
import { LIMITS } from '../../base/limits.ts';
import { initialConditionsOf } from '../../estimators/problem/roles.ts';
import type { ParameterStatus } from '../../status/status.ts';
import type { Check, Suggestion } from '../check.ts';

export const checkWindowBiases: Check = ({ problem }) => {
  const { windows, unknowns, setup } = problem;
  const declared = setup.model.outline.parameters;
  const chosen = (role: 'initial' | 'offset', test: (parameter: ParameterStatus) => boolean) =>
    setup.status.parameters
      .filter((each, i) => declared[i].role === role && !each.each && test(each))
      .map(({ name }) => name);
  const [starts, offsets] = (['initial', 'offset'] as const).map((role) =>
    chosen(role, ({ active, prior }) => active && prior === null),
  );
  const used = problem.states.flatMap(({ name }) => initialConditionsOf(setup, name));
  // A filter already allows for the error of a fixed initial condition that has a prior.
  const fixedStarts = chosen(
    'initial',
    (each) => !each.active && used.includes(each) && !(problem.traits.filters && each.prior !== null),
  );
  const suggest = (kind: string, names: readonly string[], message: string): Suggestion[] => {
    const added = names.length * windows.length - names.filter((name) => !fixedStarts.includes(name)).length;
    // Freeing a single value is left to the check of fixed parameters.
    if (added < 2 || unknowns.length + added > LIMITS.activeParameters) return [];
    return [{ kind, added, message, commands: [`param ${names.join(',')} +on${windows.length > 1 ? ' +each' : ''}`] }];
  };
  return [
    ...suggest(
      'initial-condition',
      [...starts, ...fixedStarts],
      'Each window needs its own initial conditions: its first samples are too noisy to start from.',
    ),
    ...(offsets.length > 0 && windows.length > 1
      ? suggest('bias', [...starts, ...fixedStarts, ...offsets], 'The biases differ from window to window.')
      : []),
  ];
};
