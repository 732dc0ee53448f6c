/** The parts of sensors that the equations show by their form, and that therefore need no `sensor` statement. */
import { indexOfName } from '../base/names.ts';
import { childrenOf, type Expression } from './expression.ts';
import type { Definition } from './model.ts';
import type { ModelOutline } from './outline.ts';
import type { SensorPart } from './physics.ts';

/** `lag(q) = NAME` and `delay(de, -NAME)` are skews. An offset that is added last to an output is its bias. */
export function impliedSensorParts(
  definitions: readonly Definition[],
  parameters: ModelOutline['parameters'],
): SensorPart[] {
  const parts: SensorPart[] = [];
  function add(part: SensorPart['part'], signal: string, expression: Expression | undefined): void {
    const parameter = expression?.kind === 'name' ? parameters[indexOfName(parameters, expression.name)] : undefined;
    if (parameter && (part === 'skew' || parameter.role === 'offset'))
      parts.push({ name: parameter.name, part, signal });
  }
  function findDelays(expression: Expression): void {
    const [signal, shift] = expression.kind === 'call' && expression.name === 'delay' ? expression.items : [];
    const [factor, negated, ...more] = shift?.kind === 'chain' && shift.operators[0] === '*' ? shift.items : [];
    if (signal?.kind === 'name' && factor?.kind === 'number' && factor.value === -1 && more.length === 0)
      add('skew', signal.name, negated);
    childrenOf(expression).forEach(findDelays);
  }
  for (const { kind, name, expression } of definitions) {
    if (kind === 'lag') add('skew', name, expression);
    else findDelays(expression);
    if (kind === 'output' && expression.kind === 'chain' && expression.operators.at(-1) === '+')
      add('bias', name, expression.items.at(-1));
  }
  return parts;
}
