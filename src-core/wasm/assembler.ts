/** The little of the WebAssembly binary format that the kernels need. Only numbers ever reach it, never names. */

export const Type = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;
type ValueType = (typeof Type)[keyof typeof Type];

export const Op = {
  else: 0x05, end: 0x0b, return: 0x0f, select: 0x1b,
  i32IsZero: 0x45, i32Less: 0x48, i32Add: 0x6a, i32Subtract: 0x6b, i32Multiply: 0x6c, i32And: 0x71, i32Or: 0x72,
  equal: 0x61, notEqual: 0x62, less: 0x63, greater: 0x64, atMost: 0x65, atLeast: 0x66,
  abs: 0x99, negate: 0x9a, nearest: 0x9e, sqrt: 0x9f, add: 0xa0, subtract: 0xa1, multiply: 0xa2, divide: 0xa3,
  min: 0xa4, max: 0xa5, toInteger: 0xaa, fromInteger: 0xb7,
} as const; // prettier-ignore

/** Operations on a pair of doubles. */
export const PairOp = {
  splat: 0x14,
  add: 0xf0,
  subtract: 0xf1,
  multiply: 0xf2,
  divide: 0xf3,
  multiplyAdd: 0x107,
} as const;

export const DOUBLE = 8;
export const PAIR = 16;

const PAIR_PREFIX = 0xfd;
const NO_RESULT = 0x40;
const scratch = new DataView(new ArrayBuffer(DOUBLE));

function pushUnsigned(bytes: number[], value: number): void {
  for (; value > 0x7f; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
}

export interface Signature {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
}

/** One function's body. Parameters are the first locals. A load or store takes its base address from the stack. */
export class Code implements Signature {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
  private readonly locals: ValueType[] = [];
  private readonly bytes: number[] = [];

  constructor(parameters: readonly ValueType[], results: readonly ValueType[] = []) {
    this.parameters = parameters;
    this.results = results;
  }

  /** In bytes, so far. */
  get length(): number {
    return this.bytes.length;
  }

  local(type: ValueType): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  op(opcode: number): this {
    this.bytes.push(opcode);
    return this;
  }

  pairOp(opcode: number): this {
    return this.withOperand(PAIR_PREFIX, opcode);
  }

  get(local: number): this {
    return this.withOperand(0x20, local);
  }

  set(local: number): this {
    return this.withOperand(0x21, local);
  }

  call(index: number): this {
    return this.withOperand(0x10, index);
  }

  /** Not negative. The encoding is signed, so the last byte must have a clear sign bit. */
  integer(value: number): this {
    this.op(0x41);
    for (; value > 0x3f; value >>>= 7) this.op((value & 0x7f) | 0x80);
    return this.op(value);
  }

  double(value: number): this {
    scratch.setFloat64(0, value, true);
    this.op(0x44);
    for (let i = 0; i < DOUBLE; i++) this.op(scratch.getUint8(i));
    return this;
  }

  load(offset: number): this {
    return this.op(0x2b).address(offset);
  }

  store(offset: number): this {
    return this.op(0x39).address(offset);
  }

  loadPair(offset: number): this {
    return this.pairOp(0x00).address(offset);
  }

  /** One double into both halves of a pair. */
  loadSplat(offset: number): this {
    return this.pairOp(0x0a).address(offset);
  }

  storePair(offset: number): this {
    return this.pairOp(0x0b).address(offset);
  }

  /** With two pairs on the stack, begins `a * b + c`. Push c, and then call `addProduct`. */
  product(): this {
    return canFuse() ? this : this.pairOp(PairOp.multiply);
  }

  addProduct(): this {
    return this.pairOp(canFuse() ? PairOp.multiplyAdd : PairOp.add);
  }

  half(lane: 0 | 1): this {
    return this.pairOp(0x21).op(lane);
  }

  increase(local: number, amount: number): this {
    return this.get(local).integer(amount).op(Op.i32Add).set(local);
  }

  /** As `increase`, by the value of the local `step`. */
  advance(local: number, step: number): this {
    return this.get(local).get(step).op(Op.i32Add).set(local);
  }

  /** Runs `body` if the integer on the stack is not 0. */
  when(body: () => void): this {
    this.op(0x04).op(NO_RESULT);
    body();
    return this.op(Op.end);
  }

  either(ifTrue: () => void, ifFalse: () => void): this {
    return this.when(() => {
      ifTrue();
      this.op(Op.else);
      ifFalse();
    });
  }

  /** Runs `body` once, and again for as long as local `counter` is below what `pushEnd` leaves on the stack. */
  repeat(counter: number, pushEnd: () => void, body: () => void): this {
    this.op(0x03).op(NO_RESULT);
    body();
    this.get(counter);
    pushEnd();
    return this.op(Op.i32Less).op(0x0d).op(0).op(Op.end);
  }

  encode(): Bytes {
    const locals = unsigned(this.locals.length);
    for (const type of this.locals) locals.push(1, type);
    return sized(joined([locals, this.bytes, [Op.end]]));
  }

  private withOperand(opcode: number, value: number): this {
    if (value <= 0x7f) this.bytes.push(opcode, value);
    else pushUnsigned(this.op(opcode).bytes, value);
    return this;
  }

  private address(offset: number): this {
    return this.withOperand(3, offset);
  }
}

let hasFusedMultiplyAdd: boolean | undefined;

/** Node 20 has no fused multiply-add. With or without it, results differ only by rounding. */
function canFuse(): boolean {
  return (hasFusedMultiplyAdd ??= WebAssembly.validate(
    moduleBytes(new Map(), [new Code([Type.v128], [Type.v128]).get(0).get(0).get(0).pairOp(PairOp.multiplyAdd)]),
  ));
}

type Bytes = Uint8Array<ArrayBuffer>;

function joined(parts: readonly ArrayLike<number>[]): Bytes {
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  return bytes;
}

function unsigned(value: number): number[] {
  const bytes: number[] = [];
  pushUnsigned(bytes, value);
  return bytes;
}

const sized = (bytes: ArrayLike<number>): Bytes => joined([unsigned(bytes.length), bytes]);
const vector = (items: readonly ArrayLike<number>[]): Bytes => joined([unsigned(items.length), ...items]);
const name = (text: string): number[] => [text.length, ...text.split('').map((character) => character.charCodeAt(0))];

/**
 * Functions are numbered imports first, then bodies. The module imports `host.memory` and `host.NAME` for each
 * import, and exports the bodies, each under its number.
 */
export function assemble(imports: ReadonlyMap<string, Signature>, bodies: readonly Code[]): WebAssembly.Module {
  return new WebAssembly.Module(moduleBytes(imports, bodies));
}

function moduleBytes(imports: ReadonlyMap<string, Signature>, bodies: readonly Code[]): Bytes {
  const section = (id: number, items: readonly ArrayLike<number>[]) => joined([[id], sized(vector(items))]);
  const listOf = (types: readonly ValueType[]) => [...unsigned(types.length), ...types];
  const types = [...imports.values(), ...bodies].map((each) => [
    0x60,
    ...listOf(each.parameters),
    ...listOf(each.results),
  ]);
  const imported = [...imports.keys()].map((key, i) => [...name('host'), ...name(key), 0, ...unsigned(i)]);
  const indices = bodies.map((_, i) => imports.size + i);
  // To export a function with two results would make the runtime compile a special entry for it.
  const exported = indices.filter((_, i) => bodies[i].results.length < 2);
  return joined([
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, types),
    section(2, [...imported, [...name('host'), ...name('memory'), 2, 0, 0]]),
    section(3, indices.map(unsigned)),
    section(
      7,
      exported.map((index) => [...name(String(index)), 0, ...unsigned(index)]),
    ),
    section(
      10,
      bodies.map((body) => body.encode()),
    ),
  ]);
}
