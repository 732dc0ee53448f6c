/** Terms as JSBSim's functions. A parameter and a step each become a property under one path. */
import { UserError } from '../../../base/errors.ts';
import { type Formula, OPERATIONS } from '../../../model/operators.ts';
import { Identifiers } from '../identifiers.ts';
import { lookupValue } from '../lookups.ts';
import { describe } from '../prose.ts';
import { itemsOf, list, number, type Quantity, readsOf, reference, type Step, type Term } from '../term.ts';
import { block, comment, element, figure, leaf, type Lines } from './xml.ts';

/** One of JSBSim's own values. */
export const property = (path: string): Term => reference({ kind: 'state', name: path, unit: '', description: '' });

/** JSBSim's tables are straight lines. This many to each interval of a curve miss it by a thousandth of its bend. */
const PIECES = 16;
/** A curve goes straight on beyond its ends and a table does not, so the table reaches this many widths further. */
const REACH = 100;

export class Functions {
  private readonly names = new Identifiers<Quantity>(() => false);
  private readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  pathOf(quantity: Quantity): string {
    return quantity.kind === 'state' ? quantity.name : `${this.path}/${this.names.of(quantity, quantity.name)}`;
  }

  /** The parameters and steps that these terms read. `define` wraps a step as its place in the file needs. */
  definitions(roots: readonly Term[], define: (path: string, body: Lines) => Lines): { values: Lines; steps: Lines } {
    const { quantities, steps } = readsOf(roots);
    const defineStep = (step: Step) => [
      ...comment(describe(step)),
      ...define(this.pathOf(step), this.print(step.term)),
    ];
    const defined = steps.flatMap(defineStep);
    const values = [...quantities]
      .filter((each) => each.kind === 'parameter')
      .filter((each) =>
        defined
          .concat(...roots.map((root) => this.print(root)))
          .some((line) => line.includes(`>${this.pathOf(each)}<`)),
      )
      .sort((a, b) => a.order - b.order)
      .map((each) =>
        [...leaf('property', this.pathOf(each), { value: figure(each.value) }), ...comment(describe(each))].join(' '),
      );
    return { values, steps: defined };
  }

  print(term: Term): Lines {
    switch (term.kind) {
      case 'number':
        return leaf('v', term.value);
      case 'pi':
        return leaf('v', Math.PI);
      case 'quantity':
        return leaf('p', this.pathOf(term.quantity));
      case 'chain':
        return this.printChain(term);
      case 'operation':
        return applied(
          term.name,
          term.items.map((item) => this.print(item)),
        );
      case 'lookup':
        return this.printLookup(term);
      case 'time':
        return leaf('p', 'simulation/sim-time-sec');
      case 'list':
        throw new Error('A list stands outside a table.');
    }
  }

  private printChain({ operators, items }: Term & { kind: 'chain' }): Lines {
    const [direct, inverse] = '+-'.includes(operators[0]) ? (['+', '-'] as const) : (['*', '/'] as const);
    const [above, below] = [false, true].map((isInverse) =>
      items.filter((_, i) => (operators[i - 1] === inverse) === isInverse).map((item) => this.print(item)),
    );
    const together = (parts: Lines[]) => (parts.length === 1 ? parts[0] : applied(direct, parts));
    return below.length === 0 ? together(above) : applied(inverse, [together(above), together(below)]);
  }

  private printLookup({ name, items: [x, breaks, values] }: Term & { kind: 'lookup' }): Lines {
    const [xs, ys] = [itemsOf(breaks), itemsOf(values)];
    if (name === 'table')
      return element('interpolate1d', this.print(x), ...xs.map((each, i) => pair(this.print(each), this.print(ys[i]))));
    const knots = xs.map(({ fixed }) => fixed ?? NaN);
    if (knots.some(Number.isNaN)) throw new UserError('JSBSim cannot hold a curve whose breakpoints change in flight.');
    const [first, last] = [knots[0], knots[knots.length - 1]];
    const inner = knots
      .slice(1)
      .flatMap((upper, i) => Array.from({ length: PIECES }, (_, k) => knots[i] + ((upper - knots[i]) * k) / PIECES));
    const points = [first - REACH * (last - first), ...inner, last, last + REACH * (last - first)];
    const sampled = (heights: readonly Term[]): Lines => {
      const rows = points.map((at) => [at, lookupValue(name, [number(at), breaks, list(heights)]) ?? NaN]);
      if (x.kind !== 'quantity')
        return element('interpolate1d', this.print(x), ...rows.map(([at, y]) => pair(leaf('v', at), leaf('v', y))));
      const data = rows.map(([at, y]) => `${figure(at).padEnd(16)} ${figure(y)}`);
      return block('table', {}, leaf('independentVar', this.pathOf(x.quantity)), block('tableData', {}, data));
    };
    if (ys.every(({ fixed }) => fixed !== null)) return sampled(ys);
    // A curve is linear in its values, so each has a shape of its own.
    const shapeOf = (own: number) => sampled(ys.map((_, i) => number(Number(i === own))));
    return applied(
      '+',
      ys.map((y, i) => applied('*', [this.print(y), shapeOf(i)])),
    );
  }
}

const pair = (a: Lines, b: Lines): Lines => (a.length + b.length === 2 ? [`${a[0]} ${b[0]}`] : [...a, ...b]);

function applied(name: keyof typeof OPERATIONS | 'if', items: readonly Lines[]): Lines {
  const form = name === 'if' ? { element: 'ifthen' } : OPERATIONS[name].printed.jsbsim;
  if ('element' in form) return element(form.element, ...items);
  const expanded = (formula: Formula): Lines => {
    if (typeof formula === 'number') return leaf('v', formula);
    if (typeof formula === 'string') return items[formula === 'a' ? 0 : 1];
    const [inner, ...operands] = formula;
    return applied(inner, operands.map(expanded));
  };
  return expanded(form.formula);
}
