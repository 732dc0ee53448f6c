/** Initial conditions and biases that should be free together, or differ from window to window. */
import { LIMITS } from '../../base/limits.ts';
import { keyOf } from '../../base/names.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import { namesIn } from '../../model/expression.ts';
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
  const used = startParametersOf(problem);
  const fixedStarts = chosen('initial', ({ name, active }) => !active && used.has(keyOf(name)));
  const suggest = (kind: string, names: readonly string[], message: string): Suggestion[] => {
    const added = names.length * windows.length - names.filter((name) => !fixedStarts.includes(name)).length;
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

function startParametersOf({ setup: { model, status } }: Problem): Set<string> {
  const definitions = 'equations' in model ? model.equations.definitions : [];
  const inits = definitions.filter(({ kind, index }) => kind === 'init' && status.states[index].active);
  return new Set(inits.flatMap(({ expression }) => namesIn(expression)));
}
