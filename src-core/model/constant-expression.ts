/** Expressions of numbers and constants alone, such as the ends of a range. */
import { indexOfName, keyOf } from '../base/names.ts';
import { childrenOf, type Expression } from './expression.ts';
import { BINARY_FUNCTIONS, isBinaryFunction, isUnaryFunction, OPERATORS, UNARY_FUNCTIONS } from './operators.ts';

/**
 * The first part of the expression that is no number, constant or plain function of those; undefined if there is none.
 */
export function firstVariablePart(
  expression: Expression,
  isConstant: (name: string) => boolean,
): Expression | undefined {
  const isAllowed =
    expression.kind === 'name'
      ? keyOf(expression.name) === 'pi' || isConstant(expression.name)
      : expression.kind !== 'call' ||
        expression.name === 'if' ||
        isUnaryFunction(expression.name) ||
        isBinaryFunction(expression.name);
  return isAllowed
    ? childrenOf(expression)
        .map((item) => firstVariablePart(item, isConstant))
        .find(Boolean)
    : expression;
}

export function constantValueOf(expression: Expression, constants: readonly { name: string; value: number }[]): number {
  if (expression.kind === 'number') return expression.value;
  if (expression.kind === 'name') return constants[indexOfName(constants, expression.name)]?.value ?? Math.PI;
  const values = childrenOf(expression).map((item) => constantValueOf(item, constants));
  if (expression.kind === 'chain') return values.reduce((a, b, i) => OPERATORS[expression.operators[i - 1]](a, b));
  const name = expression.kind === 'call' ? expression.name : '';
  if (isUnaryFunction(name)) return UNARY_FUNCTIONS[name](values[0]);
  if (isBinaryFunction(name)) return values.reduce((a, b) => BINARY_FUNCTIONS[name](a, b));
  return values[0] ? values[1] : values[2];
}
