/**
 * Exact partial derivatives, as further nodes of the same graph. One backward sweep gives a node's derivative with
 * respect to every state and free variable. A sweep stops at an `if`, whose branches get sweeps of their own and
 * are chosen between afterwards: multiplying the unused branch by zero would let its NaN through.
 */
import { type Arithmetic, type Graph, type Node, reachable } from './graph.ts';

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
  const { zero, one } = graph;
  const [a, b] = node.args;
  const isFirst = argument === 0;
  const of = (operation: Arithmetic, ...args: Node[]) => graph.apply(operation, ...args);
  const square = (x: Node) => of('*', x, x);
  const inverse = (x: Node) => of('/', one, x);
  // Where the slope is infinite at zero, as for sqrt, it counts as 0: a state at rest there must not end a fit.
  const unlessZero = (x: Node, slope: Node) => of('if', x, slope, zero);
  switch (node.operation) {
    case '+':
      return one;
    case '-':
      return isFirst ? one : graph.constant(-1);
    case 'negate':
      return graph.constant(-1);
    case '*':
      return isFirst ? b : a;
    case '/':
      return isFirst ? inverse(b) : of('negate', of('*', node, inverse(b)));
    case '^': {
      if (!isFirst) return unlessZero(node, of('*', node, of('log', a)));
      const slope = of('*', b, of('^', a, of('-', b, one)));
      return of('if', of('or', of('>=', b, one), a), slope, zero);
    }
    case 'sin':
      return of('cos', a);
    case 'cos':
      return of('negate', of('sin', a));
    case 'tan':
      return of('+', one, square(node));
    case 'asin':
    case 'acos': {
      const root = of('sqrt', of('-', one, square(a)));
      return unlessZero(root, of('/', graph.constant(node.operation === 'asin' ? 1 : -1), root));
    }
    case 'atan':
      return inverse(of('+', one, square(a)));
    case 'atan2': {
      const radiusSquared = of('+', square(a), square(b));
      return unlessZero(radiusSquared, of('/', isFirst ? b : of('negate', a), radiusSquared));
    }
    case 'sinh':
      return of('cosh', a);
    case 'cosh':
      return of('sinh', a);
    case 'tanh':
      return of('-', one, square(node));
    case 'exp':
      return node;
    case 'log':
      return inverse(a);
    case 'sqrt':
      return unlessZero(node, of('/', graph.constant(0.5), node));
    case 'abs':
      return of('sign', a);
    case 'min':
      return of(isFirst ? '<=' : '>', a, b);
    case 'max':
      return of(isFirst ? '>=' : '<', a, b);
    case 'signalAt':
      return graph.lookup('slopeAt', node.value, a);
    default:
      // Comparisons, logic and sign are flat wherever they have a slope.
      return zero;
  }
}
