/**
 * Equations as a graph of scalar operations. Equal subexpressions are one node, constants are folded, and a
 * product with a constant zero vanishes, which is how inactive equations and fixed zeros come to cost nothing.
 */
import { UserError } from '../../base/errors.ts';
import type { Definition } from '../../model/model.ts';
import { type OperationName, OPERATIONS } from '../../model/operators.ts';

/**
 * `keep` and `detach` have their argument's value. The sensitivities of the first are found once, as a row of their own
 * that later rows use, and the second has none.
 */
export type Arithmetic = OperationName | 'if' | 'keep' | 'detach';
/** At the time that the argument gives: a signal, its slope, and its latest sample. */
export type Lookup = 'signalAt' | 'slopeAt' | 'heldAt';
/** In an array of numbers: the interval that holds the argument, and the entry that it numbers. */
export type ArrayLookup = 'intervalOf' | 'entryAt';
export type Leaf = 'constant' | 'variable' | 'time' | 'signal' | 'state';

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
const COMMUTATIVE = new Set<string>(['+', '*']);

export const isConstant = (node: Node, value?: number): boolean =>
  node.operation === 'constant' && (value === undefined || node.value === value);

export class Graph {
  /** Recorded in each new node. */
  origin: Definition | undefined;
  private readonly known = new Map<string | number, Node>();
  readonly arrays: Float64Array[] = [];
  private visits = 0;
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(value: number): Node {
    return this.known.get(value) ?? this.add(value, 'constant', NO_ARGS, value, Pace.never, false);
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
    if (isConstant(argument)) return this.constant(ARRAY_LOOKUPS[operation](this.arrays[array], argument.value));
    const key = `${operation}${array} ${argument.id}`;
    return this.known.get(key) ?? this.add(key, operation, [argument], array, argument.pace, false);
  }

  /** For the entries of a chain of matrix products, whose derivatives would otherwise be written out in full. */
  keep(node: Node): Node {
    if (!node.isSensitive || node.operation === 'keep' || node.operation === 'state') return node;
    const key = `keep ${node.id}`;
    return this.known.get(key) ?? this.add(key, 'keep', [node], 0, Pace.perStage, true);
  }

  detach(node: Node): Node {
    const key = `detach ${node.id}`;
    return !node.isSensitive ? node : (this.known.get(key) ?? this.add(key, 'detach', [node], 0, node.pace, false));
  }

  countVisits(count: number): void {
    if ((this.visits += count) > MOST_VISITS) throw tooLarge();
  }

  apply(operation: Arithmetic, ...args: Node[]): Node {
    const simpler = this.simplify(operation, args[0], args[1], args[2]);
    if (simpler) return simpler;
    if (COMMUTATIVE.has(operation) && args[0].id > args[1].id) args.reverse();
    let key: string = operation;
    let pace: number = Pace.never;
    let isSensitive = false;
    for (const arg of args) {
      key += ` ${arg.id}`;
      pace = Math.max(pace, arg.pace);
      isSensitive ||= arg.isSensitive;
    }
    if (pace === Pace.never) return this.constant(compute(operation, args[0].value, args[1]?.value, args[2]?.value));
    return this.known.get(key) ?? this.add(key, operation, args, 0, pace, isSensitive);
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
    if (this.known.size >= MOST_NODES) throw tooLarge();
    const node = { id: this.known.size, operation, args, value, pace, isSensitive, origin: this.origin };
    this.known.set(key, node);
    return node;
  }
}

export const ARRAY_LOOKUPS: Record<ArrayLookup, (array: Float64Array, argument: number) => number> = {
  /** Of a rising array. The first and the last interval reach on without end. */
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

/** `roots` and what they need, arguments first. The search does not go behind a node for which `stopsAt` holds. */
export function reachable(roots: Iterable<Node>, stopsAt?: (node: Node) => boolean): Node[] {
  const found = new Set<Node>();
  const waiting = [...roots];
  for (let node; (node = waiting.pop());) {
    if (found.has(node)) continue;
    found.add(node);
    if (!stopsAt?.(node)) waiting.push(...node.args);
  }
  return [...found].sort((a, b) => a.id - b.id);
}
