/** `table(x, breaks, values)`: a search for the interval that holds x, and a straight line between its ends. */
import { type Graph, isConstant, type Node } from './graph.ts';

export function lowerTable(graph: Graph, x: Node, breaks: readonly Node[], values: readonly Node[]): Node {
  if (values.length === 1) return values[0];
  const { zero, one } = graph;
  const interval = intervalOf(graph, x, breaks);
  const endsOf = (list: readonly Node[]) =>
    [list.slice(0, -1), list.slice(1)].map((ends) => entryOf(graph, ends, interval));
  const [[lower, upper], [first, second]] = [endsOf(breaks), endsOf(values)];
  const fraction = graph.apply('/', graph.apply('-', x, lower), graph.apply('-', upper, lower));
  const belowOne = graph.apply('if', graph.apply('>=', fraction, one), one, fraction);
  const share = graph.apply('if', graph.apply('<', fraction, zero), zero, belowOne);
  return graph.apply('+', graph.apply('*', first, graph.apply('-', one, share)), graph.apply('*', second, share));
}

const asArray = (graph: Graph, list: readonly Node[]): number =>
  graph.arrays.push(Float64Array.from(list, (node) => (isConstant(node) ? graph.givens.pin(node) : 0))) - 1;

/** Breakpoints that are not plain numbers are in no array, and are counted off one by one. */
function intervalOf(graph: Graph, x: Node, breaks: readonly Node[]): Node {
  if (breaks.length > 2 && breaks.every((node) => isConstant(node)))
    return graph.arrayLookup('intervalOf', asArray(graph, breaks), x);
  return breaks.slice(1, -1).reduce((count, each) => graph.apply('+', count, graph.apply('>=', x, each)), graph.zero);
}

/** The numbers of a list come from an array, and only its other entries cost a node each. */
function entryOf(graph: Graph, list: readonly Node[], index: Node): Node {
  const ofNumbers = graph.arrayLookup('entryAt', asArray(graph, list), index);
  return list.reduce((sum, node, i) => {
    if (isConstant(node)) return sum;
    return graph.apply('+', sum, graph.apply('if', graph.apply('==', index, graph.constant(i)), node, graph.zero));
  }, ofNumbers);
}
