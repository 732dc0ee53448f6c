/** Each operation of the language: its value, its derivatives, and how it is compiled. True is 1 and false is 0. */
import { Op } from '../wasm/assembler.ts';

export type Operator = '+' | '-' | '*' | '/' | '^' | '<' | '<=' | '>' | '>=' | '==' | '!=' | 'and' | 'or';
export type UnaryFunction =
  | 'sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'sinh' | 'cosh' | 'tanh' | 'exp' | 'log' | 'sqrt' | 'abs' | 'sign'; // prettier-ignore
export type BinaryFunction = 'atan2' | 'min' | 'max';
export type OperationName = Operator | UnaryFunction | BinaryFunction | 'negate';

/** An expression in an operation's arguments, `a` and `b`, and its result. */
export type Formula = number | 'a' | 'b' | 'result' | readonly [OperationName | 'if', ...Formula[]];

type Compiled =
  /** One WebAssembly instruction: on doubles, from doubles to a truth value, or on truth values. */
  | { readonly as: 'arithmetic' | 'comparison' | 'logic'; readonly opcode: number }
  /** A call to `value`, outside the kernel. */
  | { readonly as: 'call' }
  /** The kernel's own routine, which finds both together. */
  | { readonly as: 'sine' | 'cosine' };

interface Unary {
  readonly value: (a: number) => number;
  readonly slopes: readonly [byA: Formula];
  readonly compiled: Compiled;
}

interface Binary {
  readonly value: (a: number, b: number) => number;
  readonly slopes: readonly [byA: Formula, byB: Formula];
  readonly compiled: Compiled;
}

const CALL: Compiled = { as: 'call' };
const arithmetic = (opcode: number): Compiled => ({ as: 'arithmetic', opcode });

/** It is flat wherever it has a slope. */
const truth = (as: 'comparison' | 'logic', opcode: number, value: Binary['value']): Binary => ({
  value,
  slopes: [0, 0],
  compiled: { as, opcode },
});

const square = (x: Formula): Formula => ['*', x, x];
const inverse = (x: Formula): Formula => ['/', 1, x];
/** Where a slope is infinite at zero, as for sqrt, it counts as 0: a state at rest there must not end a fit. */
const overUnlessZero = (above: Formula, below: Formula): Formula => ['if', below, ['/', above, below], 0];

const OTHER_SIDE: Formula = ['sqrt', ['-', 1, square('a')]];
const RADIUS_SQUARED: Formula = ['+', square('a'), square('b')];

const INFIX: Record<Operator, Binary> = {
  '+': { value: (a, b) => a + b, slopes: [1, 1], compiled: arithmetic(Op.add) },
  '-': { value: (a, b) => a - b, slopes: [1, -1], compiled: arithmetic(Op.subtract) },
  '*': { value: (a, b) => a * b, slopes: ['b', 'a'], compiled: arithmetic(Op.multiply) },
  '/': {
    value: (a, b) => a / b,
    slopes: [inverse('b'), ['negate', ['*', 'result', inverse('b')]]],
    compiled: arithmetic(Op.divide),
  },
  '^': {
    value: Math.pow,
    slopes: [
      ['if', ['or', ['>=', 'b', 1], 'a'], ['*', 'b', ['^', 'a', ['-', 'b', 1]]], 0],
      ['if', 'result', ['*', 'result', ['log', 'a']], 0],
    ],
    compiled: CALL,
  },
  '<': truth('comparison', Op.less, (a, b) => Number(a < b)),
  '<=': truth('comparison', Op.atMost, (a, b) => Number(a <= b)),
  '>': truth('comparison', Op.greater, (a, b) => Number(a > b)),
  '>=': truth('comparison', Op.atLeast, (a, b) => Number(a >= b)),
  '==': truth('comparison', Op.equal, (a, b) => Number(a === b)),
  '!=': truth('comparison', Op.notEqual, (a, b) => Number(a !== b)),
  and: truth('logic', Op.i32And, (a, b) => Number(a !== 0 && b !== 0)),
  or: truth('logic', Op.i32Or, (a, b) => Number(a !== 0 || b !== 0)),
};

const UNARY: Record<UnaryFunction, Unary> = {
  sin: { value: Math.sin, slopes: [['cos', 'a']], compiled: { as: 'sine' } },
  cos: { value: Math.cos, slopes: [['negate', ['sin', 'a']]], compiled: { as: 'cosine' } },
  tan: { value: Math.tan, slopes: [['+', 1, square('result')]], compiled: CALL },
  asin: { value: Math.asin, slopes: [overUnlessZero(1, OTHER_SIDE)], compiled: CALL },
  acos: { value: Math.acos, slopes: [overUnlessZero(-1, OTHER_SIDE)], compiled: CALL },
  atan: { value: Math.atan, slopes: [inverse(['+', 1, square('a')])], compiled: CALL },
  sinh: { value: Math.sinh, slopes: [['cosh', 'a']], compiled: CALL },
  cosh: { value: Math.cosh, slopes: [['sinh', 'a']], compiled: CALL },
  tanh: { value: Math.tanh, slopes: [['-', 1, square('result')]], compiled: CALL },
  exp: { value: Math.exp, slopes: ['result'], compiled: CALL },
  log: { value: Math.log, slopes: [inverse('a')], compiled: CALL },
  sqrt: { value: Math.sqrt, slopes: [overUnlessZero(0.5, 'result')], compiled: arithmetic(Op.sqrt) },
  abs: { value: Math.abs, slopes: [['sign', 'a']], compiled: arithmetic(Op.abs) },
  sign: { value: Math.sign, slopes: [0], compiled: CALL },
};

/** `min` and `max` also take more than two arguments, from left to right. */
const BINARY: Record<BinaryFunction, Binary> = {
  atan2: {
    value: Math.atan2,
    slopes: [overUnlessZero('b', RADIUS_SQUARED), overUnlessZero(['negate', 'a'], RADIUS_SQUARED)],
    compiled: CALL,
  },
  min: {
    value: Math.min,
    slopes: [
      ['<=', 'a', 'b'],
      ['>', 'a', 'b'],
    ],
    compiled: arithmetic(Op.min),
  },
  max: {
    value: Math.max,
    slopes: [
      ['>=', 'a', 'b'],
      ['<', 'a', 'b'],
    ],
    compiled: arithmetic(Op.max),
  },
};

export const OPERATIONS: Record<OperationName, Unary | Binary> = {
  ...INFIX,
  ...UNARY,
  ...BINARY,
  negate: { value: (a: number) => -a, slopes: [-1], compiled: arithmetic(Op.negate) },
};

function valuesOf<Name extends string, Value>(table: Record<Name, { readonly value: Value }>): Record<Name, Value> {
  const names = Object.keys(table) as Name[];
  return Object.fromEntries(names.map((name) => [name, table[name].value])) as Record<Name, Value>;
}

export const OPERATORS = valuesOf(INFIX);
export const UNARY_FUNCTIONS = valuesOf(UNARY);
export const BINARY_FUNCTIONS = valuesOf(BINARY);

export const isOperation = (name: string): name is OperationName => Object.hasOwn(OPERATIONS, name);
export const isUnaryFunction = (name: string): name is UnaryFunction => Object.hasOwn(UNARY, name);
export const isBinaryFunction = (name: string): name is BinaryFunction => Object.hasOwn(BINARY, name);
