/** The functions that take lists. No other language has them, so each comes with its source in all three. */
import { Graph } from '../../dynamics/graph/graph.ts';
import { lowerExpression } from '../../dynamics/graph/lower-expression.ts';
import type { Expression } from '../../model/expression.ts';
import type { SourceLanguage } from '../../model/operators.ts';
import { itemsOf, type LookupName, lookUp, type Term } from './term.ts';

export const LOOKUPS: Record<LookupName, Record<SourceLanguage, string>> = {
  table: {
    python: `def table(x, xs, ys):
    """Straight lines between the points, and flat beyond the ends."""
    i = sum(x >= inner for inner in xs[1:-1])
    share = min(max(divide(x - xs[i], xs[i + 1] - xs[i]), 0.0), 1.0)
    return ys[i]*(1 - share) + ys[i + 1]*share`,
    matlab: `function y = table(x, xs, ys)
  % Straight lines between the points, and flat beyond the ends.
  i = 1 + sum(x >= xs(2:end - 1));
  share = min(max((x - xs(i))/(xs(i + 1) - xs(i)), 0), 1);
  y = ys(i)*(1 - share) + ys(i + 1)*share;
end`,
    c: `// Straight lines between the points, and flat beyond the ends.
static double table(double x, List xs, List ys)
{
    int i = 0;
    for (int inner = 1; inner < xs.count - 1; inner++) i += x >= xs.at[inner];
    const double share = fmin(fmax((x - xs.at[i])/(xs.at[i + 1] - xs.at[i]), 0.0), 1.0);
    return ys.at[i]*(1 - share) + ys.at[i + 1]*share;
}`,
  },
  curve: {
    python: `def curve(x, xs, ys):
    """A cubic between the points, with the slopes of parabolas through their neighbours. It goes straight on beyond the ends."""
    h = [b - a for a, b in zip(xs, xs[1:])]
    d = [(ys[k + 1] - ys[k])/width for k, width in enumerate(h)]
    m = [(h[k]*d[k - 1] + h[k - 1]*d[k])/(h[k - 1] + h[k]) for k in range(1, len(h))]
    m = [(3*d[0] - m[0])/2, *m, (3*d[-1] - m[-1])/2] if m else d*2
    i = sum(x >= inner for inner in xs[1:-1])
    past = x - xs[i]
    s = min(max(past/h[i], 0.0), 1.0)
    return ys[i] + past*(d[i] + (1 - s)**2*(m[i] - d[i])) - (h[i] - past)*s**2*(m[i + 1] - d[i])`,
    matlab: `function y = curve(x, xs, ys)
  % A cubic between the points, with the slopes of parabolas through their neighbours. It goes straight on beyond the ends.
  h = diff(xs);
  d = diff(ys)./h;
  m = (h(2:end).*d(1:end - 1) + h(1:end - 1).*d(2:end))./(h(1:end - 1) + h(2:end));
  if isempty(m), m = [d, d]; else, m = [(3*d(1) - m(1))/2, m, (3*d(end) - m(end))/2]; end
  i = 1 + sum(x >= xs(2:end - 1));
  past = x - xs(i);
  s = min(max(past/h(i), 0), 1);
  y = ys(i) + past*(d(i) + (1 - s)^2*(m(i) - d(i))) - (h(i) - past)*s^2*(m(i + 1) - d(i));
end`,
    c: `static double curve_chord(List xs, List ys, int i)
{
    return (ys.at[i + 1] - ys.at[i])/(xs.at[i + 1] - xs.at[i]);
}

static double curve_slope(List xs, List ys, int i)
{
    if (xs.count == 2) return curve_chord(xs, ys, 0);
    if (i == 0) return (3*curve_chord(xs, ys, 0) - curve_slope(xs, ys, 1))/2;
    if (i == xs.count - 1) return (3*curve_chord(xs, ys, i - 1) - curve_slope(xs, ys, i - 1))/2;
    const double before = xs.at[i] - xs.at[i - 1], after = xs.at[i + 1] - xs.at[i];
    return (after*curve_chord(xs, ys, i - 1) + before*curve_chord(xs, ys, i))/(before + after);
}

// A cubic between the points, with the slopes of parabolas through their neighbours. It goes straight on beyond the ends.
static double curve(double x, List xs, List ys)
{
    int i = 0;
    for (int inner = 1; inner < xs.count - 1; inner++) i += x >= xs.at[inner];
    const double h = xs.at[i + 1] - xs.at[i], d = curve_chord(xs, ys, i), past = x - xs.at[i];
    const double s = fmin(fmax(past/h, 0.0), 1.0);
    return ys.at[i] + past*(d + (1 - s)*(1 - s)*(curve_slope(xs, ys, i) - d))
           - (h - past)*s*s*(curve_slope(xs, ys, i + 1) - d);
}`,
  },
};

export const isLookup = (name: string): name is LookupName => Object.hasOwn(LOOKUPS, name);

export function lookupTerm(name: LookupName, items: readonly Term[]): Term {
  const values = itemsOf(items[items.length - 1]);
  return values.length === 1 ? values[0] : lookUp(name, items, lookupValue(name, items));
}

const place = { line: 0, column: 0 };

/** By the kernel's own formula. Null unless all its arguments are fixed. */
export function lookupValue(name: LookupName, items: readonly Term[]): number | null {
  const isFixed = (term: Term): boolean => (term.kind === 'list' ? term.items.every(isFixed) : term.fixed !== null);
  if (!items.every(isFixed)) return null;
  const written = (term: Term): Expression =>
    term.kind === 'list'
      ? { kind: 'list', items: term.items.map(written), place }
      : { kind: 'number', value: term.fixed ?? NaN, place };
  const graph = new Graph();
  const none = () => graph.zero;
  return lowerExpression({ kind: 'call', name, items: items.map(written), place }, graph, { name: none, named: none })
    .value;
}
