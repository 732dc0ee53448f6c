import { BINARY_FUNCTIONS, UNARY_FUNCTIONS } from './operators.ts';

export const DECLARATION_WORDS = ['param', 'const', 'flag', 'input', 'extra', 'state', 'output', 'let'] as const;
export const EQUATION_WORDS = ['der', 'init', 'update', 'lag'] as const;
export const PHYSICS_WORDS = ['range', 'usual', 'sensor', 'conditions', 'trim', 'covered'] as const;
export const STATEMENT_WORDS: readonly string[] = [
  ...DECLARATION_WORDS,
  ...EQUATION_WORDS,
  ...['model', 'require', 'group', 'default', 'preset'],
  ...PHYSICS_WORDS,
];

export const FUNCTION_NAMES: readonly string[] = [
  ...Object.keys(UNARY_FUNCTIONS),
  ...Object.keys(BINARY_FUNCTIONS),
  ...['if', 'table', 'curve', 'delay', 'measured', 'active', 'computed', 'residual'],
];

/** Words that an expression reads before it looks for a declared name. */
export const RESERVED_NAMES: readonly string[] = ['pi', 'time', 'and', 'or', 'not'];

/** Status files give a name 16 columns. Longer ones are written in a free form, which this bounds. */
export const LONGEST_NAME = 64;
