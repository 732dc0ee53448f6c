/**
 * Equations as a graph of scalar operations. Equal subexpressions are one node, constants are folded, and a
 * product with a constant zero vanishes, which is how inactive equations and fixed zeros come to cost nothing.
 */
import { UserError } from '../../base/errors.ts';
import type { Definition } from '../../model/model.ts';
import { type OperationName, OPERATIONS } from '../../model/operators.ts';
import { Givens, isSpecial, type Recipe } from './givens.ts';

/**
 * `keep` and `detach` have their argument's value. The sensitivities of the first are found once, as a row of their own
 * that later rows use, and the second has none.
 */
export type Arithmetic = OperationName | 'if' | 'keep' | 'detach';
/** At the time that the argument gives: a signal, its slope, and its latest sample. */
type Lookup = 'signalAt' | 'slopeAt' | 'heldAt';
/** In an array of numbers: the interval that holds the argument, and the entry that it numbers. */
export type ArrayLookup = 'intervalOf' | 'entryAt';
type Leaf = 'constant' | 'variable' | 'time' | 'signal' | 'state';

/** How often a value changes. It is computed no more often than that. */
export const Pace = { never: 0, perWindow: 1, perSample: 2, perStage: 3 } as const;

export interface Node {
  /** A node's arguments have lower ids. */
  readonly id: number;
  readonly operation: Arithmetic | Lookup | ArrayLookup | Leaf;
  readonly args: readonly Node[];
  /** A constant's value, or the index of a variable, signal, array or state. */
  readonly value: number;
  readonly pace: number;
  /** Depends on a state or a free variable. */
  readonly isSensitive: boolean;
  /** The statement that first needed it. */
  readonly origin: Definition | undefined;
}

/** Nodes made and nodes visited. A model that needs more would take minutes and gigabytes to compile. */
const MOST_NODES = 250_000;
const MOST_VISITS = 5_000_000;

export const tooLarge = (): UserError =>
  new UserError('The active equations are too large to compile; use fewer states, responses or parameters.');

const NO_ARGS: readonly Node[] = [];

const CODES = new Map([...Object.keys(OPERATIONS), 'keep', 'detach'].map((operation, code) => [operation, code]));

/** Cantor's pairing keeps it a small integer, which is much quicker to look up than text. */
function keyFor(operation: Arithmetic, a: Node, b: Node | undefined, c?: Node): string | number {
  const code = CODES.get(operation);
  if (code === undefined) return `${operation} ${a.id} ${b?.id} ${c?.id}`;
  const second = b?.id ?? 0;
  return (((a.id + second) * (a.id + second + 1)) / 2 + second) * CODES.size + code;
}

export const isConstant = (node: Node, value?: number): boolean =>
  node.operation === 'constant' && (value === undefined || node.value === value);

export const readsSignal = ({ operation }: Node): boolean =>
  operation === 'signal' || operation === 'signalAt' || operation === 'heldAt';

export class Graph {
  /** Recorded in each new node. */
  origin: Definition | undefined;
  /** The number of nodes. */
  size = 0;
  readonly givens = new Givens();
  readonly arrays: Float64Array[] = [];
  private readonly known = new Map<string | number, Node>();
  private readonly literals = new Map<number, Node>();
  private visits = 0;
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(value: number): Node {
    const known = this.literals.get(value);
    if (known) return known;
    const node = this.create('constant', NO_ARGS, value, Pace.never, false);
    this.literals.set(value, node);
    return node;
  }

  /**
   * A fixed parameter or constant, by its place in `givensOf`. Its value may change without a new graph: see
   * `givens.ts`.
   */
  given(index: number, value: number): Node {
    const key = `given${index}`;
    return this.known.get(key) ?? this.addGiven(key, value, (givens) => givens[index]);
  }

  leaf(operation: Exclude<Leaf, 'constant'>, index: number, isSensitive = false): Node {
    const pace = operation === 'variable' ? Pace.perWindow : operation === 'state' ? Pace.perStage : Pace.perSample;
    const key = operation + index;
    return this.known.get(key) ?? this.add(key, operation, NO_ARGS, index, pace, isSensitive);
  }

  lookup(operation: Lookup, signal: number, time: Node): Node {
    const key = `${operation}${signal} ${time.id}`;
    const pace = Math.max(time.pace, Pace.perSample);
    return (
      this.known.get(key) ??
      this.add(key, operation, [time], signal, pace, time.isSensitive && operation === 'signalAt')
    );
  }

  /** `array` is a place in `arrays`. */
  arrayLookup(operation: ArrayLookup, array: number, argument: Node): Node {
    if (isConstant(argument))
      return this.constant(ARRAY_LOOKUPS[operation](this.arrays[array], this.givens.pin(argument)));
    const key = `${operation}${array} ${argument.id}`;
    return this.known.get(key) ?? this.add(key, operation, [argument], array, argument.pace, false);
  }

  /** For the entries of a chain of matrix products, whose derivatives would otherwise be written out in full. */
  keep(node: Node): Node {
    if (!node.isSensitive || node.operation === 'keep' || node.operation === 'state') return node;
    const key = keyFor('keep', node, undefined);
    return this.known.get(key) ?? this.add(key, 'keep', [node], 0, Pace.perStage, true);
  }

  detach(node: Node): Node {
    const key = keyFor('detach', node, undefined);
    return !node.isSensitive ? node : (this.known.get(key) ?? this.add(key, 'detach', [node], 0, node.pace, false));
  }

  countVisits(count: number): void {
    if ((this.visits += count) > MOST_VISITS) throw tooLarge();
  }

  apply(operation: Arithmetic, ...args: Node[]): Node {
    const simpler = this.simplify(operation, args[0], args[1], args[2]);
    if (simpler) return simpler;
    if ((operation === '+' || operation === '*') && args[0].id > args[1].id) args.reverse();
    const key = keyFor(operation, args[0], args[1], args[2]);
    const known = this.known.get(key);
    if (known) return known;
    let pace: number = Pace.never;
    let isSensitive = false;
    for (const arg of args) {
      pace = Math.max(pace, arg.pace);
      isSensitive ||= arg.isSensitive;
    }
    return pace === Pace.never ? this.fold(key, operation, args) : this.add(key, operation, args, 0, pace, isSensitive);
  }

  private fold(key: string | number, operation: Arithmetic, args: readonly Node[]): Node {
    const [a, b = a, c = a] = args;
    const value = compute(operation, a.value, b.value, c.value);
    if (!args.some((arg) => this.givens.has(arg))) return this.constant(value);
    return this.addGiven(key, value, (_, valueOf) => compute(operation, valueOf(a), valueOf(b), valueOf(c)));
  }

  /** A given gets a node of its own even if another constant happens to be equal, since the two may later differ. */
  private addGiven(key: string | number, value: number, recipe: Recipe): Node {
    const node = isSpecial(value) ? this.constant(value) : this.create('constant', NO_ARGS, value, Pace.never, false);
    this.givens.record(node, recipe);
    this.known.set(key, node);
    return node;
  }

  private simplify(operation: Arithmetic, a: Node, b: Node, c: Node): Node | undefined {
    const { zero, one } = this;
    switch (operation) {
      case '+':
        if (b.operation === 'negate') return this.apply('-', a, b.args[0]);
        if (a.operation === 'negate') return this.apply('-', b, a.args[0]);
        return a === zero ? b : b === zero ? a : undefined;
      case '-':
        return b === zero ? a : a === zero ? this.apply('negate', b) : undefined;
      case '*':
        if (a === zero || b === zero) return zero;
        if (isConstant(a, -1) || isConstant(b, -1)) return this.apply('negate', isConstant(a, -1) ? b : a);
        return a === one ? b : b === one ? a : undefined;
      case '/':
        return a === zero || b === one ? a : undefined;
      case '^':
        if (isConstant(b, 2)) return this.apply('*', a, a);
        return b === zero ? one : b === one ? a : undefined;
      case 'negate':
        return a.operation === 'negate' ? a.args[0] : undefined;
      case 'and':
        return a === zero || b === zero ? zero : undefined;
      case 'or':
        return (isConstant(a) && a !== zero) || (isConstant(b) && b !== zero) ? one : undefined;
      case 'if':
        return a === zero ? c : isConstant(a) || b === c ? b : undefined;
      default:
        return undefined;
    }
  }

  private add(
    key: string | number,
    operation: Node['operation'],
    args: readonly Node[],
    value: number,
    pace: number,
    isSensitive: boolean,
  ): Node {
    const node = this.create(operation, args, value, pace, isSensitive);
    this.known.set(key, node);
    return node;
  }

  private create(
    operation: Node['operation'],
    args: readonly Node[],
    value: number,
    pace: number,
    isSensitive: boolean,
  ): Node {
    if (this.size >= MOST_NODES) throw tooLarge();
    return { id: this.size++, operation, args, value, pace, isSensitive, origin: this.origin };
  }
}

export const ARRAY_LOOKUPS: Record<ArrayLookup, (array: Float64Array, argument: number) => number> = {
  /** The interval of a rising array that holds x. The first and the last interval extend without end. */
  intervalOf(array, x) {
    let [low, high] = [0, array.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (array[middle] <= x) low = middle;
      else high = middle;
    }
    return low;
  },
  entryAt: (array, index) => array[index],
};

export function compute(operation: Arithmetic, a: number, b: number, c: number): number {
  if (operation === 'if') return a !== 0 ? b : c;
  return operation === 'keep' || operation === 'detach' ? a : OPERATIONS[operation].value(a, b);
}

/** For `reachable`, by id: the place at which it found a node, counted from 1. All zero between calls. */
const places = new Int32Array(MOST_NODES);
const foundIds = new Int32Array(MOST_NODES);

/**
 * `roots` and what they need, arguments first. The search does not go behind a node for which `stopsAt` holds, which
 * must not start a search of its own.
 */
export function reachable(roots: readonly Node[], stopsAt?: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  try {
    addUnseen(found, roots);
    for (let i = 0; i < found.length; i++) if (!stopsAt?.(found[i])) addUnseen(found, found[i].args);
    const ids = foundIds.subarray(0, found.length).sort();
    return found.map((_, i) => found[places[ids[i]] - 1]);
  } finally {
    for (let i = 0; i < found.length; i++) places[found[i].id] = 0;
  }
}

function addUnseen(found: Node[], nodes: readonly Node[]): void {
  for (let i = 0; i < nodes.length; i++) {
    const { id } = nodes[i];
    if (places[id] > 0) continue;
    foundIds[found.length] = id;
    places[id] = found.push(nodes[i]);
  }
}
