/**
 * Each operation of the language: its value, its derivatives, how it is compiled, and how other languages write it.
 * True is 1 and false is 0.
 */
import { Op } from '../wasm/assembler.ts';

export type Operator = '+' | '-' | '*' | '/' | '^' | '<' | '<=' | '>' | '>=' | '==' | '!=' | 'and' | 'or';
export type UnaryFunction =
  | 'sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'sinh' | 'cosh' | 'tanh' | 'exp' | 'log' | 'sqrt' | 'abs' | 'sign'; // prettier-ignore
type BinaryFunction = 'atan2' | 'min' | 'max';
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

export type SourceLanguage = 'python' | 'matlab' | 'c';

/** A symbol or a function's name, which may be that of a helper in `reports/exports`. JSBSim has an element, or else a formula. */
type Printed = Readonly<Record<SourceLanguage, string>> & {
  readonly jsbsim: { readonly element: string } | { readonly formula: Formula };
};

interface Unary {
  readonly value: (a: number) => number;
  readonly slopes: readonly [byA: Formula];
  readonly compiled: Compiled;
  readonly printed: Printed;
}

interface Binary {
  readonly value: (a: number, b: number) => number;
  readonly slopes: readonly [byA: Formula, byB: Formula];
  readonly compiled: Compiled;
  readonly printed: Printed;
}

const CALL: Compiled = { as: 'call' };
const arithmetic = (opcode: number): Compiled => ({ as: 'arithmetic', opcode });

/** The usual spelling, JSBSim's, and any that differ from the usual. */
const written = (
  usual: string,
  jsbsim: string | Exclude<Formula, string>,
  others: Partial<Record<SourceLanguage, string>> = {},
): Printed => ({
  python: usual,
  matlab: usual,
  c: usual,
  jsbsim: typeof jsbsim === 'string' ? { element: jsbsim } : { formula: jsbsim },
  ...others,
});

/** A comparison or a logical operator. Its slopes are zero wherever they exist. */
const truth = (as: 'comparison' | 'logic', opcode: number, value: Binary['value'], printed: Printed): Binary => ({
  value,
  slopes: [0, 0],
  compiled: { as, opcode },
  printed,
});

const square = (x: Formula): Formula => ['*', x, x];
const inverse = (x: Formula): Formula => ['/', 1, x];
/** Where a slope is infinite at zero, as for sqrt, it counts as 0: a state at rest there must not end a fit. */
const overUnlessZero = (above: Formula, below: Formula): Formula => ['if', below, ['/', above, below], 0];

const OTHER_SIDE: Formula = ['sqrt', ['-', 1, square('a')]];
const GROWING: Formula = ['exp', 'a'];
const FADING: Formula = ['exp', ['negate', 'a']];
const RADIUS_SQUARED: Formula = ['+', square('a'), square('b')];

const INFIX: Record<Operator, Binary> = {
  '+': { value: (a, b) => a + b, slopes: [1, 1], compiled: arithmetic(Op.add), printed: written('+', 'sum') },
  '-': {
    value: (a, b) => a - b,
    slopes: [1, -1],
    compiled: arithmetic(Op.subtract),
    printed: written('-', 'difference'),
  },
  '*': {
    value: (a, b) => a * b,
    slopes: ['b', 'a'],
    compiled: arithmetic(Op.multiply),
    printed: written('*', 'product'),
  },
  '/': {
    value: (a, b) => a / b,
    slopes: [inverse('b'), ['negate', ['*', 'result', inverse('b')]]],
    compiled: arithmetic(Op.divide),
    printed: written('/', 'quotient'),
  },
  '^': {
    value: Math.pow,
    slopes: [
      ['if', ['or', ['>=', 'b', 1], 'a'], ['*', 'b', ['^', 'a', ['-', 'b', 1]]], 0],
      ['if', 'result', ['*', 'result', ['log', 'a']], 0],
    ],
    compiled: CALL,
    printed: written('pow', 'pow', { python: 'power', matlab: 'powerOrNaN' }),
  },
  '<': truth('comparison', Op.less, (a, b) => Number(a < b), written('<', 'lt')),
  '<=': truth('comparison', Op.atMost, (a, b) => Number(a <= b), written('<=', 'le')),
  '>': truth('comparison', Op.greater, (a, b) => Number(a > b), written('>', 'gt')),
  '>=': truth('comparison', Op.atLeast, (a, b) => Number(a >= b), written('>=', 'ge')),
  '==': truth('comparison', Op.equal, (a, b) => Number(a === b), written('==', 'eq')),
  '!=': truth('comparison', Op.notEqual, (a, b) => Number(a !== b), written('!=', 'nq', { matlab: '~=' })),
  and: truth('logic', Op.i32And, (a, b) => Number(a !== 0 && b !== 0), written('&&', 'and', { python: 'and' })),
  or: truth('logic', Op.i32Or, (a, b) => Number(a !== 0 || b !== 0), written('||', 'or', { python: 'or' })),
};

const UNARY: Record<UnaryFunction, Unary> = {
  sin: { value: Math.sin, slopes: [['cos', 'a']], compiled: { as: 'sine' }, printed: written('sin', 'sin') },
  cos: {
    value: Math.cos,
    slopes: [['negate', ['sin', 'a']]],
    compiled: { as: 'cosine' },
    printed: written('cos', 'cos'),
  },
  tan: { value: Math.tan, slopes: [['+', 1, square('result')]], compiled: CALL, printed: written('tan', 'tan') },
  asin: {
    value: Math.asin,
    slopes: [overUnlessZero(1, OTHER_SIDE)],
    compiled: CALL,
    printed: written('asin', 'asin', { matlab: 'asinOrNaN' }),
  },
  acos: {
    value: Math.acos,
    slopes: [overUnlessZero(-1, OTHER_SIDE)],
    compiled: CALL,
    printed: written('acos', 'acos', { matlab: 'acosOrNaN' }),
  },
  atan: {
    value: Math.atan,
    slopes: [inverse(['+', 1, square('a')])],
    compiled: CALL,
    printed: written('atan', 'atan', { python: 'math.atan' }),
  },
  sinh: {
    value: Math.sinh,
    slopes: [['cosh', 'a']],
    compiled: CALL,
    printed: written('sinh', ['/', ['-', GROWING, FADING], 2]),
  },
  cosh: {
    value: Math.cosh,
    slopes: [['sinh', 'a']],
    compiled: CALL,
    printed: written('cosh', ['/', ['+', GROWING, FADING], 2]),
  },
  tanh: {
    value: Math.tanh,
    slopes: [['-', 1, square('result')]],
    compiled: CALL,
    printed: written('tanh', ['-', 1, ['/', 2, ['+', ['exp', ['*', 2, 'a']], 1]]], { python: 'math.tanh' }),
  },
  exp: { value: Math.exp, slopes: ['result'], compiled: CALL, printed: written('exp', 'exp') },
  log: {
    value: Math.log,
    slopes: [inverse('a')],
    compiled: CALL,
    printed: written('log', 'ln', { matlab: 'logOrNaN' }),
  },
  sqrt: {
    value: Math.sqrt,
    slopes: [overUnlessZero(0.5, 'result')],
    compiled: arithmetic(Op.sqrt),
    printed: written('sqrt', 'sqrt', { matlab: 'sqrtOrNaN' }),
  },
  abs: {
    value: Math.abs,
    slopes: [['sign', 'a']],
    compiled: arithmetic(Op.abs),
    printed: written('abs', 'abs', { c: 'fabs' }),
  },
  sign: {
    value: Math.sign,
    slopes: [0],
    compiled: CALL,
    printed: written('sign', ['-', ['>', 'a', 0], ['<', 'a', 0]]),
  },
};

/** `min` and `max` also take more than two arguments, from left to right. */
const BINARY: Record<BinaryFunction, Binary> = {
  atan2: {
    value: Math.atan2,
    slopes: [overUnlessZero('b', RADIUS_SQUARED), overUnlessZero(['negate', 'a'], RADIUS_SQUARED)],
    compiled: CALL,
    printed: written('atan2', 'atan2', { python: 'math.atan2' }),
  },
  min: {
    value: Math.min,
    slopes: [
      ['<=', 'a', 'b'],
      ['>', 'a', 'b'],
    ],
    compiled: arithmetic(Op.min),
    printed: written('min', 'min', { c: 'fmin' }),
  },
  max: {
    value: Math.max,
    slopes: [
      ['>=', 'a', 'b'],
      ['<', 'a', 'b'],
    ],
    compiled: arithmetic(Op.max),
    printed: written('max', 'max', { c: 'fmax' }),
  },
};

export const OPERATIONS: Record<OperationName, Unary | Binary> = {
  ...INFIX,
  ...UNARY,
  ...BINARY,
  negate: {
    value: (a: number) => -a,
    slopes: [-1],
    compiled: arithmetic(Op.negate),
    printed: written('-', ['*', -1, 'a']),
  },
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
