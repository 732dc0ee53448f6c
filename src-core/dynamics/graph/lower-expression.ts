/** Turns the arithmetic of an expression into graph nodes. What names mean is the caller's business. */
import type { Call, Expression } from '../../model/expression.ts';
import { isBinaryFunction, isUnaryFunction, type Operator } from '../../model/operators.ts';
import { type Graph, isConstant, type Node, Pace } from './graph.ts';
import { lowerCurve, lowerTable } from './lower-table.ts';

export interface Meanings {
  name(name: string): Node;
  /** A function whose first argument is a name: `measured`, `delay` and so on. */
  named(functionName: string, subject: string, argument: Node | undefined): Node;
}

export function lowerExpression(root: Expression, graph: Graph, meanings: Meanings): Node {
  function lower(expression: Expression): Node {
    if (expression.kind === 'number') return graph.constant(expression.value);
    if (expression.kind === 'name') return meanings.name(expression.name);
    if (expression.kind === 'chain') return lowerChain(graph, expression.operators, expression.items.map(lower));
    if (expression.kind === 'call') return lowerCall(expression);
    throw new Error(`A ${expression.kind} passed the model's check.`);
  }

  function lowerCall({ name, items }: Call): Node {
    const [first, second, third] = items;
    if (isUnaryFunction(name)) return graph.apply(name, lower(first));
    if (isBinaryFunction(name)) return items.map(lower).reduce((a, b) => graph.apply(name, a, b));
    if (second?.kind === 'list' && third.kind === 'list') {
      return (name === 'curve' ? lowerCurve : lowerTable)(
        graph,
        lower(first),
        second.items.map(lower),
        third.items.map(lower),
      );
    }
    if (name !== 'if' && first.kind === 'name') return meanings.named(name, first.name, second && lower(second));
    const condition = lower(first);
    if (isConstant(condition)) return lower(condition.value !== 0 ? second : third);
    return graph.apply('if', condition, lower(second), lower(third));
  }

  return lower(root);
}

function lowerChain(graph: Graph, operators: readonly Operator[], operands: readonly Node[]): Node {
  const isSum = operators[0] === '+' || operators[0] === '-';
  const isProduct = operators[0] === '*' || operators[0] === '/';
  if (!(isSum || isProduct) || operands.every(({ pace }) => pace < Pace.perStage)) {
    return operands.reduce((left, right, i) => graph.apply(operators[i - 1], left, right));
  }
  if (isProduct && operands.some((node, i) => node === graph.zero && operators[i - 1] !== '/')) return graph.zero;
  // Slow-changing operands go first, so that their part is computed once and not at every Runge-Kutta stage.
  // Chains without a state keep their order: regrouping could upset an exact comparison of measured values.
  return operands
    .map((node, i) => ({ node, operator: operators[i - 1] ?? (isSum ? '+' : '*') }))
    .sort((a, b) => a.node.pace - b.node.pace)
    .reduce((left, { node, operator }) => graph.apply(operator, left, node), isSum ? graph.zero : graph.one);
}
