/** Emits the straight-line code that computes graph nodes and stores them. */
import type { Arena } from '../../wasm/arena.ts';
import { type Code, Op, type Signature, Type } from '../../wasm/assembler.ts';
import { isConstant, type Node, reachable } from '../graph/graph.ts';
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

const takes = (...parameters: Signature['parameters']): Signature => ({ parameters, results: [Type.f64] });

/** What a kernel calls in the runtime. */
export const IMPORTS: ReadonlyMap<string, Signature> = new Map([
  ...['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'exp', 'log', 'sign'].map(
    (name) => [name, takes(Type.f64)] as const,
  ),
  ...['atan2', 'pow'].map((name) => [name, takes(Type.f64, Type.f64)] as const),
  ...['signalAt', 'slopeAt'].map((name) => [name, takes(Type.i32, Type.f64)] as const),
]);
const IMPORT_NAMES = [...IMPORTS.keys()];
export const importIndex = (name: string): number => IMPORT_NAMES.indexOf(name);

const NATIVE: Partial<Record<Node['operation'], number>> = {
  '+': Op.add,
  '-': Op.subtract,
  '*': Op.multiply,
  '/': Op.divide,
  negate: Op.negate,
  abs: Op.abs,
  sqrt: Op.sqrt,
  min: Op.min,
  max: Op.max,
};

const COMPARISONS: Partial<Record<Node['operation'], number>> = {
  '<': Op.less,
  '<=': Op.atMost,
  '>': Op.greater,
  '>=': Op.atLeast,
  '==': Op.equal,
  '!=': Op.notEqual,
};

/** Engines allow a function only so many locals; a huge model keeps the rest of its values in memory. */
const MOST_LOCALS = 2000;
const MOST_INLINE_SINES = 8;

export interface RoutineContext {
  readonly arena: Arena;
  readonly sineCosine: { readonly table: number; readonly routine: number };
  slotOf(node: Node): number;
}

export class Routine {
  private readonly code: Code;
  private readonly context: RoutineContext;
  private readonly homeOf: (node: Node) => Address | undefined;
  private readonly held = new Map<Node, number | Address>();
  private readonly sinesAndCosines = new Map<Node, (number | Address)[]>();
  private spill: number | undefined;

  /** `homeOf` says where a node is found that this routine does not compute. */
  constructor(code: Code, context: RoutineContext, homeOf: (node: Node) => Address | undefined) {
    this.code = code;
    this.context = context;
    this.homeOf = homeOf;
  }

  emit(stores: readonly Store[]): void {
    this.compute(stores.map(({ node }) => node));
    this.store(stores);
  }

  compute(nodes: readonly Node[]): void {
    const isReady = (node: Node) => this.held.has(node) || this.homeOf(node) !== undefined;
    for (const node of reachable(nodes, isReady)) {
      // Constants are loaded where they are used, which leaves the registers to what changes.
      if (!this.held.has(node) && !isConstant(node)) this.define(node);
    }
  }

  store(stores: readonly Store[]): void {
    for (const { node, to } of stores) {
      this.pushBase(to);
      this.push(node);
      this.code.store(to.offset);
    }
  }

  private define(node: Node): void {
    const home = this.homeOf(node);
    if (!home && (node.operation === 'sin' || node.operation === 'cos')) {
      const pair = this.sinesAndCosines.get(node.args[0]) ?? this.defineSineAndCosine(node.args[0]);
      return void this.held.set(node, pair[node.operation === 'sin' ? 0 : 1]);
    }
    if (home) this.pushFrom(home);
    else this.pushResult(node);
    this.held.set(node, this.keep());
  }

  private defineSineAndCosine(angle: Node): (number | Address)[] {
    const { code, context } = this;
    this.push(angle);
    let pair: (number | Address)[];
    if (this.sinesAndCosines.size < MOST_INLINE_SINES) {
      const [local, sine, cosine] = Array.from({ length: 3 }, () => code.local(Type.f64));
      setSineAndCosine(code.set(local), context.sineCosine, local, sine, cosine);
      pair = [sine, cosine];
    } else {
      code.call(context.sineCosine.routine);
      pair = [this.keep(), this.keep()].reverse();
    }
    this.sinesAndCosines.set(angle, pair);
    return pair;
  }

  /** Takes the value off the stack, and returns where it went. */
  private keep(): number | Address {
    const { code } = this;
    if (this.held.size < MOST_LOCALS) {
      const local = code.local(Type.f64);
      code.set(local);
      return local;
    }
    const offset = this.context.arena.takeOne();
    this.spill ??= code.local(Type.f64);
    code.set(this.spill).integer(0).get(this.spill).store(offset);
    return { base: null, offset };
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
    if (operation === 'and' || operation === 'or') {
      for (const arg of args) this.pushIsTrue(arg);
      return void code.op(operation === 'and' ? Op.i32And : Op.i32Or).op(Op.fromInteger);
    }
    if (operation === 'signalAt' || operation === 'slopeAt') code.integer(this.context.slotOf(node));
    for (const arg of args) this.push(arg);
    const [native, comparison] = [NATIVE[operation], COMPARISONS[operation]];
    if (native) code.op(native);
    else if (comparison) code.op(comparison).op(Op.fromInteger);
    else code.call(importIndex(operation === '^' ? 'pow' : operation));
  }

  private pushIsTrue(node: Node): void {
    this.push(node);
    this.code.double(0).op(Op.notEqual);
  }

  private push(node: Node): void {
    const place = this.held.get(node) ?? this.homeOf(node);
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
