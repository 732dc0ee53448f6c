/** Evaluates a graph node by node. Slow, and for single points only: requirements, modes and failures. */
import type { ConstantValues } from './givens.ts';
import { ARRAY_LOOKUPS, compute, Graph, type Node, reachable } from './graph.ts';

interface LeafValues {
  readonly constants: ConstantValues;
  readonly variables: ArrayLike<number>;
  readonly state: ArrayLike<number>;
  readonly time: number;
  signal(node: Node, time: number): number;
}

export function evaluate(graph: Graph, roots: readonly Node[], point: LeafValues): (node: Node) => number {
  const values = new Map<Node, number>();
  const valueOf = (node: Node): number => values.get(node) ?? NaN;
  for (const node of reachable(roots)) values.set(node, evaluateNode(graph, node, node.args.map(valueOf), point));
  return valueOf;
}

function evaluateNode(graph: Graph, node: Node, [a, b, c]: number[], point: LeafValues): number {
  switch (node.operation) {
    case 'constant':
      return point.constants(node);
    case 'variable':
      return point.variables[node.value];
    case 'state':
      return point.state[node.value];
    case 'time':
      return point.time;
    case 'signal':
    case 'signalAt':
    case 'heldAt':
      return point.signal(node, a ?? point.time);
    // A single point knows nothing of how a signal changes.
    case 'slopeAt':
      return 0;
    case 'intervalOf':
    case 'entryAt':
      return ARRAY_LOOKUPS[node.operation](graph.arrays[node.value], a);
    default:
      return compute(node.operation, a, b, c);
  }
}

/** Follows a value that is not finite back to the operation that first made it so. */
export function sourceOfFault(root: Node, valueOf: (node: Node) => number): Node {
  for (let node = root; ;) {
    const used = node.operation === 'if' ? [node.args[valueOf(node.args[0]) !== 0 ? 1 : 2]] : node.args;
    const faulty = used.find((arg) => arg.origin && !Number.isFinite(valueOf(arg)));
    if (!faulty) return node;
    node = faulty;
  }
}
