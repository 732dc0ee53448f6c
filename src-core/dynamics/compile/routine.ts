/** Emits the straight-line code that computes graph nodes and stores them. */
import { isOperation, type OperationName, OPERATIONS } from '../../model/operators.ts';
import type { Arena } from '../../wasm/arena.ts';
import { type Code, Op, type Signature, Type } from '../../wasm/assembler.ts';
import { Pieces } from '../../wasm/pieces.ts';
import { ARRAY_LOOKUPS, type Node, reachable } from '../graph/graph.ts';
import { setSineAndCosine } from './sine-cosine.ts';

/** `offset` bytes from the address in local `base`, or from 0. */
export interface Address {
  readonly base: number | null;
  readonly offset: number;
}

export interface Store {
  readonly node: Node;
  readonly to: Address;
}

const LOOKUPS = ['signalAt', 'slopeAt', 'heldAt', 'intervalOf', 'entryAt'];

const takes = (...parameters: Signature['parameters']): Signature => ({ parameters, results: [Type.f64] });

/** The operations that a kernel leaves to the runtime. It does so with sine and cosine for a very large angle. */
export const CALLED = (Object.keys(OPERATIONS) as OperationName[]).filter((name) =>
  ['call', 'sine', 'cosine'].includes(OPERATIONS[name].compiled.as),
);

/** What a kernel calls in the runtime. */
export const IMPORTS: ReadonlyMap<string, Signature> = new Map([
  ...CALLED.map((name): [string, Signature] => [name, takes(...OPERATIONS[name].slopes.map(() => Type.f64))]),
  ...LOOKUPS.map((name): [string, Signature] => [name, takes(Type.i32, Type.f64)]),
]);
const IMPORT_NAMES = [...IMPORTS.keys()];
export const importIndex = (name: string): number => IMPORT_NAMES.indexOf(name);

const compiledFormOf = ({ operation }: Node) => (isOperation(operation) ? OPERATIONS[operation].compiled : undefined);

/** A routine of more nodes is cut into pieces. */
const MOST_NODES_IN_ONE = 4000;
const MOST_INLINE_SINES = 8;

interface RoutineContext {
  readonly arena: Arena;
  readonly pieces: Pieces;
  readonly sineCosine: { readonly table: number; readonly routine: number };
  slotOf(node: Node): number;
}

export class Routine {
  private readonly main: Code;
  /** The main function, or the piece that is being written. */
  private code: Code;
  private readonly context: RoutineContext;
  private readonly homeOf: (node: Node) => Address | undefined;
  /** The local that holds each node, in the function that is being written. */
  private readonly locals = new Map<Node, number>();
  private readonly sinesAndCosines = new Map<Node, number[]>();
  /** Where each value is kept for later pieces. Null if the routine is in one piece. */
  private readonly kept: Map<Node, Address> | null;

  /** `roots` are all that it will compute. `homeOf` says where a node is found that it does not. */
  constructor(
    code: Code,
    context: RoutineContext,
    roots: readonly Node[],
    homeOf: (node: Node) => Address | undefined,
  ) {
    this.main = this.code = code;
    this.context = context;
    this.homeOf = homeOf;
    this.kept = reachable(roots, (node) => homeOf(node) !== undefined).length > MOST_NODES_IN_ONE ? new Map() : null;
  }

  /** Each value is stored as soon as it is known, which frees its register. No store may overwrite what is read. */
  emit(stores: readonly Store[]): void {
    const waiting = new Map<Node, Store[]>();
    for (const store of stores) waiting.set(store.node, [...(waiting.get(store.node) ?? []), store]);
    this.emitEach(this.neededFor([...waiting.keys()]), (node) => {
      this.define(node);
      waiting.get(node)?.forEach((store) => this.storeOne(store));
      waiting.delete(node);
    });
    this.store([...waiting.values()].flat());
  }

  compute(nodes: readonly Node[]): void {
    this.emitEach(this.neededFor(nodes), (node) => this.define(node));
  }

  store(stores: readonly Store[]): void {
    this.emitEach(stores, (store) => this.storeOne(store));
  }

  /** What is yet to be defined, in order. Sines go first, since all that is live across their branches is spilled. */
  private neededFor(nodes: readonly Node[]): Node[] {
    const isDone = (node: Node) => (this.kept ?? this.locals).has(node);
    const isKnown = (node: Node) => isDone(node) || this.homeOf(node) !== undefined;
    const needed = reachable(nodes, isKnown);
    const sines = needed.filter(({ operation }) => operation === 'sin' || operation === 'cos');
    const ordered = sines.length > 0 ? [...new Set([...reachable(sines, isKnown), ...needed])] : needed;
    // A node that is already in memory is loaded where it is used, which leaves the registers free. Only a state is
    // loaded early, since an update may overwrite it.
    return ordered.filter((node) => (node.operation === 'state' ? !isDone(node) : !isKnown(node)));
  }

  private storeOne({ node, to }: Store): void {
    this.pushBase(to);
    this.push(node);
    this.code.store(to.offset);
  }

  private emitEach<Item>(items: readonly Item[], emit: (item: Item) => void): void {
    if (!this.kept) return items.forEach((item) => emit(item));
    this.context.pieces.emitEach(this.main, this.main.parameters.length, items, (item, piece) => {
      if (piece !== this.code) {
        this.code = piece;
        this.locals.clear();
        this.sinesAndCosines.clear();
      }
      emit(item);
    });
  }

  private define(node: Node): void {
    const { code, kept } = this;
    const home = this.homeOf(node);
    let local: number;
    const form = home ? undefined : compiledFormOf(node)?.as;
    if (form === 'sine' || form === 'cosine') {
      const pair = this.sinesAndCosines.get(node.args[0]) ?? this.defineSineAndCosine(node.args[0]);
      local = pair[form === 'sine' ? 0 : 1];
    } else {
      if (home) this.pushFrom(home);
      else this.pushResult(node);
      code.set((local = code.local(Type.f64)));
    }
    this.locals.set(node, local);
    if (!kept) return;
    const offset = this.context.arena.takeOne();
    code.integer(0).get(local).store(offset);
    kept.set(node, { base: null, offset });
  }

  private defineSineAndCosine(angle: Node): number[] {
    const { code, context } = this;
    const [local, sine, cosine] = Array.from({ length: 3 }, () => code.local(Type.f64));
    this.push(angle);
    if (this.sinesAndCosines.size < MOST_INLINE_SINES && !this.kept)
      setSineAndCosine(code.set(local), context.sineCosine, local, sine, cosine);
    else code.call(context.sineCosine.routine).set(cosine).set(sine);
    this.sinesAndCosines.set(angle, [sine, cosine]);
    return [sine, cosine];
  }

  private pushResult(node: Node): void {
    const { code } = this;
    const { operation, args } = node;
    if (operation === 'if') {
      this.push(args[1]);
      this.push(args[2]);
      this.pushIsTrue(args[0]);
      return void code.op(Op.select);
    }
    if (operation === 'keep' || operation === 'detach') return this.push(args[0]);
    const compiled = compiledFormOf(node);
    if (!compiled) code.integer(operation in ARRAY_LOOKUPS ? node.value : this.context.slotOf(node));
    for (const arg of args) {
      if (compiled?.as === 'logic') this.pushIsTrue(arg);
      else this.push(arg);
    }
    if (!compiled || !('opcode' in compiled)) return void code.call(importIndex(operation));
    code.op(compiled.opcode);
    if (compiled.as !== 'arithmetic') code.op(Op.fromInteger);
  }

  private pushIsTrue(node: Node): void {
    this.push(node);
    this.code.double(0).op(Op.notEqual);
  }

  private push(node: Node): void {
    const place = this.locals.get(node) ?? this.kept?.get(node) ?? this.homeOf(node);
    if (place === undefined) throw new Error(`A ${node.operation} was used before it was computed.`);
    if (typeof place === 'number') this.code.get(place);
    else this.pushFrom(place);
  }

  private pushFrom(address: Address): void {
    this.pushBase(address);
    this.code.load(address.offset);
  }

  private pushBase({ base }: Address): void {
    if (base === null) this.code.integer(0);
    else this.code.get(base);
  }
}
