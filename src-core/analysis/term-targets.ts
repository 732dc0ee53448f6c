/** The equations to which terms can be added. */
import { UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import type { Expression } from '../model/expression.ts';
import type { Equations } from '../model/model.ts';
import type { EquationsView } from '../protocol/views.ts';

export function equationsOf(problem: Problem): EquationsView {
  const { model, status } = problem.setup;
  if (!('equations' in model)) throw new UserError('terms needs a model file, not functions.');
  const { equations, outline } = model;
  const targets = equations.definitions
    .filter(
      ({ kind, index }) =>
        kind === 'let' ||
        (kind === 'der' && status.states[index].active) ||
        (kind === 'output' && status.responses[index].active),
    )
    .map(({ kind, name, expression }) => ({
      name: kind === 'let' ? name : `${kind}(${name})`,
      variables: variablesOf(expression, problem, equations),
    }))
    .sort((a, b) => b.variables.length - a.variables.length);
  const signals = [...outline.states, ...outline.controls, ...outline.extras].map(({ name }) => name);
  const lets = equations.definitions.filter(({ kind }) => kind === 'let').map(({ name }) => name);
  return { targets, variables: [...new Set([...targets.flatMap(({ variables }) => variables), ...lets, ...signals])] };
}

function variablesOf(expression: Expression, problem: Problem, { names }: Equations): string[] {
  const isSum = expression.kind === 'chain' && '+-'.includes(expression.operators[0]);
  const variables = (isSum ? expression.items : [expression]).flatMap((item) => {
    const factors = item.kind === 'chain' && item.operators.join() === '*' ? item.items : [];
    const [first, second] = factors.flatMap((factor) => (factor.kind === 'name' ? factor.name : []));
    const varies = second && ['state', 'input', 'extra', 'let'].includes(names.get(keyOf(second))?.kind ?? '');
    return varies && indexOfName(problem.unknowns, first) >= 0 ? second : [];
  });
  return [...new Set(variables)];
}
