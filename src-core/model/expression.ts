import { LIMITS } from '../base/limits.ts';
import { keyOf } from '../base/names.ts';
import { parseNumber } from '../base/numbers.ts';
import { quoted } from '../base/wording.ts';
import type { Operator } from './operators.ts';
import { type Place, type Token, Tokens } from './tokens.ts';

/**
 * A run of operators of one precedence is one `chain`, applied left to right. A sum of a thousand terms is
 * then wide and not deep, so the bracket limit alone bounds the recursion of whatever walks the tree.
 * `-x` is the chain `-1 * x`, and `not x` is `x == 0`.
 */
export type Expression = { readonly place: Place } & (
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly Expression[] }
  /** `bend` is the penalty of a table or a curve: see `bends.ts`. */
  | { readonly kind: 'call'; readonly name: string; readonly items: readonly Expression[]; readonly bend?: number }
  | { readonly kind: 'chain'; readonly operators: readonly Operator[]; readonly items: readonly Expression[] }
);
export type Call = Extract<Expression, { kind: 'call' }>;

export const childrenOf = (expression: Expression): readonly Expression[] =>
  'items' in expression ? expression.items : [];

export const isSum = (expression: Expression): boolean =>
  expression.kind === 'chain' && '+-'.includes(expression.operators[0]);

/** Whether it is a comparison, an `and` or an `or`. */
export const isCondition = (expression: Expression): boolean =>
  expression.kind === 'chain' && !'+-*/^'.includes(expression.operators[0]);

export const isTabulated = (name: string): boolean => name === 'table' || name === 'curve';

/** By key. */
export const namesIn = (expression: Expression): string[] =>
  expression.kind === 'name' ? [keyOf(expression.name)] : childrenOf(expression).flatMap(namesIn);

/** Whether it calls `measured()`, as an initial condition does that starts from a window's first sample. */
export const readsSample = (expression: Expression): boolean =>
  (expression.kind === 'call' && expression.name === 'measured') || childrenOf(expression).some(readsSample);

/** Parses a text that is one expression and nothing else. `origin` stands for the file name in errors. */
export function parseExpression(source: string, origin: string): Expression {
  const tokens = new Tokens(source, origin);
  const expression = readExpression(tokens);
  tokens.expectKind('fileEnd', 'an operator');
  return expression;
}

export const readExpression = (tokens: Tokens): Expression => readLevel(tokens, 0, 0);

const LEVELS: readonly (readonly Operator[])[] = [
  ['or'],
  ['and'],
  ['<', '<=', '>', '>=', '==', '!='],
  ['+', '-'],
  ['*', '/'],
];
const COMPARISON_LEVEL = 2;

function readLevel(tokens: Tokens, level: number, depth: number): Expression {
  if (level === LEVELS.length) return readSigned(tokens, depth);
  const place = tokens.peek();
  if (level === COMPARISON_LEVEL && tokens.accept('not')) {
    const operand = readLevel(tokens, level, deeper(tokens, place, depth));
    return { kind: 'chain', operators: ['=='], items: [operand, { kind: 'number', value: 0, place }], place };
  }
  const items = [readLevel(tokens, level + 1, depth)];
  const operators: Operator[] = [];
  for (let operator; (operator = tokens.accept(...LEVELS[level]));) {
    operators.push(operator);
    items.push(readLevel(tokens, level + 1, depth));
  }
  if (level === COMPARISON_LEVEL && operators.length > 1) {
    tokens.fail(place, 'Comparisons do not chain; write "a < b and b < c".');
  }
  return operators.length === 0 ? items[0] : { kind: 'chain', operators, items, place };
}

function readSigned(tokens: Tokens, depth: number): Expression {
  const place = tokens.peek();
  let isNegative = false;
  for (let sign; (sign = tokens.accept('-', '+'));) isNegative = isNegative !== (sign === '-');
  let operand = readAtom(tokens, depth);
  if (tokens.accept('^')) {
    const exponent = readSigned(tokens, deeper(tokens, place, depth));
    operand = { kind: 'chain', operators: ['^'], items: [operand, exponent], place };
  }
  if (!isNegative) return operand;
  if (operand.kind === 'number') return { kind: 'number', value: -operand.value, place };
  return { kind: 'chain', operators: ['*'], items: [{ kind: 'number', value: -1, place }, operand], place };
}

function readAtom(tokens: Tokens, depth: number): Expression {
  const place = tokens.peek();
  if (place.kind === 'number') return { kind: 'number', value: numberOf(tokens, tokens.next()), place };
  if (place.kind === 'text') return { kind: 'text', text: tokens.next().text, place };
  if (tokens.accept('[')) return { kind: 'list', items: readItems(tokens, ']', deeper(tokens, place, depth)), place };
  if (tokens.accept('(')) {
    const inner = readLevel(tokens, 0, deeper(tokens, place, depth));
    tokens.expect(')');
    return inner;
  }
  const name = tokens.expectKind('name', 'a number, a name or "("').text;
  if (!tokens.accept('(')) return { kind: 'name', name, place };
  const items = readItems(tokens, ')', deeper(tokens, place, depth));
  const call: Call = { kind: 'call', name: keyOf(name), items, place };
  return isTabulated(call.name) ? plainTable(call, tokens) : call;
}

/**
 * A table or curve with three arguments, if it was written in a longer form. One of two variables becomes one of the first
 * whose values are tables of the second, so nothing past the parser knows of it.
 */
function plainTable(call: Call, tokens: Tokens): Call {
  const last = call.items.at(-1);
  if (last?.kind === 'number' && call.items.at(-2)?.kind === 'list') {
    if (!(last.value > 0)) tokens.fail(last.place, 'The bend that is expected must be positive.');
    return plainTable({ ...call, items: call.items.slice(0, -1), bend: last.value }, tokens);
  }
  if (call.items.length !== 5) return call;
  const [x, y, xBreaks, yBreaks, rows] = call.items;
  if (rows.kind !== 'list' || rows.items.some(({ kind }) => kind !== 'list'))
    tokens.fail(rows.place, `Write ${call.name}(x, y, [x1, ...], [y1, ...], [[values at x1], [values at x2], ...]).`);
  const items = rows.items.map((row) => ({ ...call, items: [y, yBreaks, row], place: row.place }));
  return { ...call, items: [x, xBreaks, { ...rows, items }] };
}

function readItems(tokens: Tokens, closer: string, depth: number): Expression[] {
  const items: Expression[] = [];
  if (tokens.accept(closer)) return items;
  do items.push(readLevel(tokens, 0, depth));
  while (tokens.accept(','));
  tokens.expect(closer);
  return items;
}

export function numberOf(tokens: Tokens, token: Token): number {
  return parseNumber(token.text) ?? tokens.fail(token, `The number ${quoted(token.text)} is too large.`);
}

function deeper(tokens: Tokens, place: Place, depth: number): number {
  if (depth >= LIMITS.bracketDepth) {
    tokens.fail(place, `Nested more than ${LIMITS.bracketDepth} levels deep; name a part with "let".`);
  }
  return depth + 1;
}
