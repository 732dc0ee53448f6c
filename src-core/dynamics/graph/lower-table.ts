/**
 * `table(x, breaks, values)`: a search for the interval that holds x, and a straight line between its ends.
 *
 * `curve(x, breaks, values)` is Hermite's cubic there. With widths h[i] and chords d[i] = (y[i+1] - y[i])/h[i], its slope at an
 * inner breakpoint is that of the parabola through the neighbours, m[i] = (h[i] d[i-1] + h[i-1] d[i])/(h[i-1] + h[i]). At the
 * ends it has no curvature, m[0] = (3 d[0] - m[1])/2, and beyond them it goes straight on. With two breakpoints it is a line.
 * For t = (x - x[i])/h[i], and s = t held within 0 and 1:
 *
 *   y[i] + h[i] (t d[i] + t (1 - s)^2 (m[i] - d[i]) - (1 - t) s^2 (m[i+1] - d[i]))
 */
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

export function lowerCurve(graph: Graph, x: Node, breaks: readonly Node[], values: readonly Node[]): Node {
  if (values.length === 1) return values[0];
  const [plus, minus, times, over] = (['+', '-', '*', '/'] as const).map(
    (operation) => (a: Node, b: Node) => graph.apply(operation, a, b),
  );
  const widths = breaks.slice(1).map((upper, i) => minus(upper, breaks[i]));
  const chords = widths.map((width, i) => over(minus(values[i + 1], values[i]), width));
  const inner = chords
    .slice(1)
    .map((chord, i) =>
      over(plus(times(widths[i + 1], chords[i]), times(widths[i], chord)), plus(widths[i], widths[i + 1])),
    );
  const atEnd = (chord: Node, next = chord) => plus(chord, times(graph.constant(0.5), minus(chord, next)));
  const slopes = [atEnd(chords[0], inner.at(0)), ...inner, atEnd(chords[chords.length - 1], inner.at(-1))];

  const interval = intervalOf(graph, x, breaks);
  const [lower, width, value, chord, before, after] = [
    breaks.slice(0, -1),
    widths,
    values.slice(0, -1),
    chords,
    chords.map((each, i) => minus(slopes[i], each)),
    chords.map((each, i) => minus(slopes[i + 1], each)),
  ].map((list) => entryOf(graph, list, interval));
  const past = minus(x, lower);
  const share = graph.apply('max', graph.zero, graph.apply('min', graph.one, over(past, width)));
  const rest = minus(graph.one, share);
  return minus(
    plus(value, times(past, plus(chord, times(times(rest, rest), before)))),
    times(minus(width, past), times(times(share, share), after)),
  );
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
