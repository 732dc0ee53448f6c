/**
 * Exact partial derivatives, as further nodes of the same graph. One backward sweep gives a node's derivative with
 * respect to every state and free variable. A sweep stops at an `if`, whose branches get sweeps of their own and
 * are chosen between afterwards: multiplying the unused branch by zero would let its NaN through.
 */
import { type Formula, isOperation, OPERATIONS } from '../../model/operators.ts';
import { type Graph, type Node, reachable } from './graph.ts';

/** From a state, a variable or a kept node to the derivative with respect to it. Zeros are left out. */
export type Gradient = ReadonlyMap<Node, Node>;

export function gradientsOf(graph: Graph, roots: readonly Node[]): Gradient[] {
  const choices = new Map<Node, Gradient>();
  for (const node of reachable(roots, ({ isSensitive }) => !isSensitive)) {
    if (node.operation !== 'if' || !node.isSensitive) continue;
    const [condition, ...branches] = node.args;
    const [a, b] = branches.map((branch) => sweep(graph, branch, choices));
    const chosen = (leaf: Node) => graph.apply('if', condition, a.get(leaf) ?? graph.zero, b.get(leaf) ?? graph.zero);
    choices.set(node, new Map([...a.keys(), ...b.keys()].map((leaf) => [leaf, chosen(leaf)])));
  }
  return roots.map((root) => sweep(graph, root, choices));
}

function sweep(graph: Graph, root: Node, choices: ReadonlyMap<Node, Gradient>): Gradient {
  const adjoints = new Map([[root, graph.one]]);
  const gradient = new Map<Node, Node>();
  const add = (sums: Map<Node, Node>, key: Node, a: Node, b: Node): void => {
    const term = graph.apply('*', a, b);
    if (term !== graph.zero) sums.set(key, graph.apply('+', sums.get(key) ?? graph.zero, term));
  };
  const nodes = reachable([root], (node) => !node.isSensitive || node.operation === 'if' || node.operation === 'keep');
  graph.countVisits(nodes.length);
  for (const node of nodes.reverse()) {
    const adjoint = adjoints.get(node);
    if (!adjoint || !node.isSensitive) continue;
    const choice = choices.get(node);
    graph.countVisits(choice?.size ?? 0);
    if (choice) for (const [leaf, slope] of choice) add(gradient, leaf, adjoint, slope);
    else if (node.args.length === 0 || node.operation === 'keep') add(gradient, node, adjoint, graph.one);
    else node.args.forEach((arg, i) => arg.isSensitive && add(adjoints, arg, adjoint, partial(graph, node, i)));
  }
  return gradient;
}

/** The derivative of a node with respect to one of its arguments. */
function partial(graph: Graph, node: Node, argument: number): Node {
  const { operation, args } = node;
  if (operation === 'signalAt') return graph.lookup('slopeAt', node.value, args[0]);
  if (!isOperation(operation)) throw new Error(`A ${operation} has no derivative.`);
  const nodeOf = (formula: Formula): Node => {
    if (typeof formula === 'number') return graph.constant(formula);
    if (typeof formula === 'string') return formula === 'result' ? node : args[formula === 'a' ? 0 : 1];
    const [name, ...operands] = formula;
    return graph.apply(name, ...operands.map(nodeOf));
  };
  return nodeOf(OPERATIONS[operation].slopes[argument]);
}
