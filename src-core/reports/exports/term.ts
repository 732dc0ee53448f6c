/**
 * The expressions that exporters print. Unlike the kernel's graph they keep the model's names and its order of terms.
 * What a flag or a fixed zero decides is folded away as they are made, as it is in the kernel.
 */
import { type OperationName, OPERATIONS, type Operator } from '../../model/operators.ts';

interface Described {
  readonly name: string;
  readonly unit: string;
  readonly description: string;
}

/** Constants are parameters too, once they are exported. */
export interface Parameter extends Described {
  readonly kind: 'parameter';
  readonly value: number;
  readonly isFree: boolean;
  readonly isConstant: boolean;
  readonly group: string;
  /** Its place among the model's declarations. */
  readonly order: number;
}

export interface State extends Described {
  readonly kind: 'state';
}

/** A measured signal, as it was `delay` seconds ago. */
export interface Input extends Described {
  readonly kind: 'input';
  readonly delay: Term;
}

/** A `let`, a result, or a part of an expression that was too deep or too long for other languages. */
export interface Step extends Described {
  readonly kind: 'step';
  readonly term: Term;
  /** Each comes after the steps that it reads. */
  readonly order: number;
  /** In the model file. */
  readonly line: number | null;
}

export type Quantity = Parameter | State | Input | Step;

/** The functions that take lists. */
export type LookupName = 'table' | 'curve';

type Shape =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'pi' | 'time' }
  | { readonly kind: 'quantity'; readonly quantity: Quantity }
  /** A sum or a product, from left to right. */
  | { readonly kind: 'chain'; readonly operators: readonly Operator[]; readonly items: readonly Term[] }
  | { readonly kind: 'operation'; readonly name: OperationName | 'if'; readonly items: readonly Term[] }
  | { readonly kind: 'lookup'; readonly name: LookupName; readonly items: readonly Term[] }
  | { readonly kind: 'list'; readonly items: readonly Term[] };

export type Term = Shape & {
  /** Its value with the present parameters. Null if it changes with time. */
  readonly fixed: number | null;
  readonly depth: number;
};

export const number = (value: number): Term => ({ kind: 'number', value, fixed: value, depth: 0 });
export const PI: Term = { kind: 'pi', fixed: Math.PI, depth: 0 };
export const TIME: Term = { kind: 'time', fixed: null, depth: 0 };
export const ZERO = number(0);

const isNumber = (term: Term, value: number): boolean => term.kind === 'number' && term.value === value;
export const itemsOf = (term: Term): readonly Term[] => ('items' in term ? term.items : []);
export const isSum = (operators: readonly Operator[]): boolean => operators[0] === '+' || operators[0] === '-';

export function reference(quantity: Quantity): Term {
  const fixed = quantity.kind === 'parameter' ? quantity.value : quantity.kind === 'step' ? quantity.term.fixed : null;
  return { kind: 'quantity', quantity, fixed, depth: 0 };
}

const depthOver = (items: readonly Term[]): number => 1 + items.reduce((most, { depth }) => Math.max(most, depth), 0);

function fixedOver(items: readonly Term[], compute: (values: number[]) => number): number | null {
  const values = items.map(({ fixed }) => fixed);
  return values.every((value) => value !== null) ? compute(values) : null;
}

/** Whether it gives true or false, which some languages keep apart from numbers. */
export const isTruth = (term: Term): boolean =>
  term.kind === 'operation' &&
  term.name !== 'if' &&
  ['comparison', 'logic'].includes(OPERATIONS[term.name].compiled.as);

const asTruth = (term: Term): Term => (isTruth(term) ? term : operation('!=', term, ZERO));

export function operation(name: OperationName | 'if', ...items: Term[]): Term {
  const [a, b] = items;
  if (name === '+' || name === '-' || name === '*' || name === '/') return chain([name], items);
  const simpler = simplified(name, items);
  if (simpler) return simpler;
  const fixed = fixedOver(items, ([x, y, z]) => (name === 'if' ? (x !== 0 ? y : z) : OPERATIONS[name].value(x, y)));
  const operands =
    name === 'and' || name === 'or' ? [asTruth(a), asTruth(b)] : name === 'if' ? items.with(0, asTruth(a)) : items;
  const term: Term = { kind: 'operation', name, items: operands, fixed, depth: depthOver(operands) };
  // A comparison of two numbers, or cos(0), says nothing to a reader. sqrt(2) does.
  const isPlain = items.every(({ kind }) => kind === 'number') && (isTruth(term) || fixed === 0 || fixed === 1);
  return isPlain && fixed !== null ? number(fixed) : term;
}

function simplified(name: OperationName | 'if', [a, b, c]: readonly Term[]): Term | undefined {
  const [known, other] = a.kind === 'number' ? [a, b] : [b, a];
  switch (name) {
    case 'if':
      if (a.kind === 'number') return a.value !== 0 ? b : c;
      return b.kind === 'number' && isNumber(c, b.value) ? b : undefined;
    case 'and':
      return known.kind !== 'number' ? undefined : known.value === 0 ? ZERO : asTruth(other);
    case 'or':
      return known.kind !== 'number' ? undefined : known.value === 0 ? asTruth(other) : number(1);
    case '^':
      return isNumber(b, 0) ? number(1) : isNumber(b, 1) ? a : undefined;
    case 'negate':
      return a.kind === 'number' ? number(0 - a.value) : negated(a);
    default:
      return undefined;
  }
}

/** What a minus sign stands before, if one does. */
function negated(term: Term): Term | undefined {
  if (term.kind === 'number') return term.value < 0 ? number(-term.value) : undefined;
  return term.kind === 'operation' && term.name === 'negate' ? term.items[0] : undefined;
}

interface Link {
  readonly operator: Operator;
  readonly item: Term;
}

export function chain(operators: readonly Operator[], items: readonly Term[]): Term {
  const links = items.map((item, i) => ({ operator: operators[i - 1] ?? (isSum(operators) ? '+' : '*'), item }));
  return isSum(operators) ? sumOf(links) : productOf(links);
}

export const sum = (...items: Term[]): Term => sumOf(items.map((item) => ({ operator: '+', item })));
export const product = (...items: Term[]): Term => productOf(items.map((item) => ({ operator: '*', item })));

function sumOf(all: readonly Link[]): Term {
  const links = all
    .filter(({ item }) => !isNumber(item, 0))
    .map(({ operator, item }): Link => {
      const positive = negated(item);
      return positive ? { operator: operator === '+' ? '-' : '+', item: positive } : { operator, item };
    });
  if (links.length === 0) return ZERO;
  const [first, ...rest] = links;
  return linked(first.operator === '-' ? operation('negate', first.item) : first.item, rest);
}

function productOf(all: readonly Link[]): Term {
  if (all.some(({ operator, item }) => operator === '*' && isNumber(item, 0))) return ZERO;
  const isNegative = all.filter(({ item }) => negated(item)).length % 2 === 1;
  const links = all
    .map(({ operator, item }) => ({ operator, item: negated(item) ?? item }))
    .filter(({ item }) => !isNumber(item, 1));
  const size = links[0]?.operator === '*' ? linked(links[0].item, links.slice(1)) : linked(number(1), links);
  return isNegative ? operation('negate', size) : size;
}

function linked(first: Term, rest: readonly Link[]): Term {
  if (rest.length === 0) return first;
  const [operators, items] = [rest.map(({ operator }) => operator), [first, ...rest.map(({ item }) => item)]];
  const fixed = fixedOver(items, (values) => values.reduce((a, b, i) => OPERATIONS[operators[i - 1]].value(a, b)));
  return { kind: 'chain', operators, items, fixed, depth: depthOver(items) };
}

export const list = (items: readonly Term[]): Term => ({ kind: 'list', items, fixed: null, depth: depthOver(items) });

export function lookUp(name: LookupName, items: readonly Term[], fixed: number | null): Term {
  return { kind: 'lookup', name, items, fixed, depth: depthOver(items) };
}

export interface Reads {
  readonly quantities: ReadonlySet<Quantity>;
  /** In the order in which they must be worked out. */
  readonly steps: readonly Step[];
  readonly readsTime: boolean;
}

/** All that these terms read, through any number of steps. */
export function readsOf(roots: readonly Term[]): Reads {
  const quantities = new Set<Quantity>();
  let readsTime = false;
  const pending = [...roots];
  for (let term; (term = pending.pop());) {
    for (const item of itemsOf(term)) pending.push(item);
    readsTime ||= term.kind === 'time';
    if (term.kind !== 'quantity' || quantities.has(term.quantity)) continue;
    quantities.add(term.quantity);
    if (term.quantity.kind === 'step') pending.push(term.quantity.term);
  }
  const steps = [...quantities].filter((each) => each.kind === 'step').sort((a, b) => a.order - b.order);
  return { quantities, steps, readsTime };
}
