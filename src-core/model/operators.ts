/** What the language's operators and mathematical functions compute. True is 1 and false is 0. */

export const OPERATORS = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
  '^': (a: number, b: number) => a ** b,
  '<': (a: number, b: number) => Number(a < b),
  '<=': (a: number, b: number) => Number(a <= b),
  '>': (a: number, b: number) => Number(a > b),
  '>=': (a: number, b: number) => Number(a >= b),
  '==': (a: number, b: number) => Number(a === b),
  '!=': (a: number, b: number) => Number(a !== b),
  and: (a: number, b: number) => Number(a !== 0 && b !== 0),
  or: (a: number, b: number) => Number(a !== 0 || b !== 0),
};
export type Operator = keyof typeof OPERATORS;

const { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, exp, log, sqrt, abs, sign, atan2, min, max } = Math;

export const UNARY_FUNCTIONS = { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, exp, log, sqrt, abs, sign };
export type UnaryFunction = keyof typeof UNARY_FUNCTIONS;
export const isUnaryFunction = (name: string): name is UnaryFunction => Object.hasOwn(UNARY_FUNCTIONS, name);

/** `min` and `max` also take more than two arguments, from left to right. */
export const BINARY_FUNCTIONS = { atan2, min, max };
export type BinaryFunction = keyof typeof BINARY_FUNCTIONS;
export const isBinaryFunction = (name: string): name is BinaryFunction => Object.hasOwn(BINARY_FUNCTIONS, name);
