/** The equations to which terms can be added. */
import { UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { kindOf } from '../flight/parameter-kinds.ts';
import { childrenOf, type Expression, isCondition, isSum, namesIn } from '../model/expression.ts';
import type { Equations } from '../model/model.ts';
import type { EquationsView } from '../protocol/views.ts';

/** The targets are the active equations, and each `let` that holds a free parameter other than a sensor's. */
export function equationsOf(problem: Problem): EquationsView {
  const { model, status } = problem.setup;
  if (!('equations' in model)) throw new UserError('terms needs a model file, not functions.');
  const { equations, outline } = model;
  const lets = equations.definitions.filter(({ kind }) => kind === 'let');
  const varying = new Set<string>();
  const varies = (key: string) =>
    key === 'time' || varying.has(key) || ['state', 'input', 'extra'].includes(equations.names.get(key)?.kind ?? '');
  for (const { name, expression } of lets)
    if (!isCondition(expression) && valuesIn(expression).some(varies)) varying.add(keyOf(name));
  const free = new Set(problem.unknowns.map(({ parameter }) => keyOf(parameter.name)));
  const isFitted = (key: string) => free.has(key) && kindOf(outline, key) !== 'sensor';
  const targets = equations.definitions
    .filter(
      ({ kind, index, expression }) =>
        (kind === 'let' && namesIn(expression).some(isFitted)) ||
        (kind === 'der' && status.states[index].active) ||
        (kind === 'output' && status.responses[index].active),
    )
    .map(({ kind, name, expression }) => ({
      name: kind === 'let' ? name : `${kind}(${name})`,
      variables: variablesOf(expression, problem, equations),
    }))
    .sort((a, b) => b.variables.length - a.variables.length);
  const signals = [...outline.states, ...outline.controls, ...outline.extras].map(({ name }) => name);
  const derived = lets.map(({ name }) => name).filter((name) => varying.has(keyOf(name)));
  return {
    targets,
    variables: [...new Set([...targets.flatMap(({ variables }) => variables), ...signals, ...derived])],
  };
}

/** By key, the names whose values an expression takes. It only asks about those in `active()` and `computed()`. */
const valuesIn = (expression: Expression): string[] =>
  expression.kind === 'name'
    ? [keyOf(expression.name)]
    : expression.kind === 'call' && ['active', 'computed'].includes(expression.name)
      ? []
      : childrenOf(expression).flatMap(valuesIn);

/** The variables that free parameters multiply in a sum, as `alpha` is in `cm0 + cma*alpha`. */
function variablesOf(expression: Expression, problem: Problem, { names }: Equations): string[] {
  const variables = (isSum(expression) ? childrenOf(expression) : [expression]).flatMap((item) => {
    const factors = item.kind === 'chain' && item.operators.join() === '*' ? item.items : [];
    const [first, second] = factors.flatMap((factor) => (factor.kind === 'name' ? factor.name : []));
    const varies = second && ['state', 'input', 'extra', 'let'].includes(names.get(keyOf(second))?.kind ?? '');
    return varies && indexOfName(problem.unknowns, first) >= 0 ? second : [];
  });
  return [...new Set(variables)];
}
