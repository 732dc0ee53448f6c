/** Finds where the rates jump, or have a corner, at a moment that time and the variables alone decide. */
import { type Graph, type Node, Pace, reachable, readsSignal } from './graph.ts';

export interface Switch {
  /** Constant but for the moments at which the switch turns. */
  readonly side: Node;
  /** What crosses a fixed value at those moments. */
  readonly level: Node;
}

/** The work of finding them grows with the square of their number. More are left to sub-steps. */
const MOST_SWITCHES = 500;

/** A switch comes after those that it depends on. */
export function findSwitches(graph: Graph, rates: readonly Node[]): Switch[] {
  const ofTimeAlone = new Set<Node>();
  const isClock = (node: Node) => node.pace < Pace.perSample || ofTimeAlone.has(node);
  const switches = new Map<Node, Switch>();
  for (const node of reachable(rates)) {
    if (node.pace !== Pace.perSample || !node.args.every(isClock)) continue;
    if (!readsSignal(node)) ofTimeAlone.add(node);
    const found = switchOf(graph, node);
    if (found) switches.set(found.side, found);
  }
  return switches.size > MOST_SWITCHES ? [] : [...switches.values()];
}

function switchOf(graph: Graph, node: Node): Switch | undefined {
  const [a, b = graph.zero] = node.args;
  switch (node.operation) {
    case '<':
    case '<=':
    case '>':
    case '>=':
      return { side: node, level: graph.apply('-', a, b) };
    case 'sign':
    case 'heldAt':
    case 'intervalOf':
      return { side: node, level: a };
    case 'abs':
    case 'min':
    case 'max':
      return { side: graph.apply('<', a, b), level: graph.apply('-', a, b) };
    default:
      return undefined;
  }
}
