/** The statement `trim`: what steady motion holds, and what it solves for. */
import { type Expression, readExpression } from './expression.ts';
import type { Token, Tokens } from './tokens.ts';

/** An unknown, and the rate or `let` that it brings to zero, or to its given value. */
export interface TrimPair {
  readonly unknown: string;
  readonly from: Expression | null;
  readonly to: Expression | null;
  readonly target: { readonly kind: 'der' | 'let'; readonly name: string };
}

export interface TrimDeclaration {
  /** With no value, the command must give one, or else the data's mean is taken. */
  readonly given: readonly { readonly name: string; readonly value: Expression | null }[];
  readonly pairs: readonly TrimPair[];
  /** Flags that have these values in a trim, whatever they have in a fit. */
  readonly flags: readonly { readonly name: string; readonly active: boolean }[];
}

export const NO_TRIM: TrimDeclaration = { given: [], pairs: [], flags: [] };

/** What checks the names of a `trim`, once all the declarations have been read. */
export interface TrimNames {
  oneOf(token: Token, kinds: readonly ('param' | 'flag' | 'input' | 'extra' | 'state' | 'let')[]): string;
  constantExpression(expression: Expression): Expression;
}

type Addition = (trim: TrimDeclaration, names: TrimNames) => Partial<TrimDeclaration>;

export function readTrim(tokens: Tokens): Addition {
  if (tokens.accept('given')) return readGiven(tokens);
  return tokens.accept('flags') ? readFlags(tokens) : readPair(tokens);
}

function readList<Value>(tokens: Tokens, readValue: () => Value): { token: Token; value: Value }[] {
  const items = [];
  do items.push({ token: tokens.expectKind('name', 'a name'), value: readValue() });
  while (tokens.accept(','));
  return items;
}

/** `trim given v, gamma = 0` */
function readGiven(tokens: Tokens): Addition {
  const items = readList(tokens, () => (tokens.accept('=') ? readExpression(tokens) : null));
  return ({ given }, names) => ({
    given: [
      ...given,
      ...items.map(({ token, value }) => ({
        name: names.oneOf(token, ['state', 'input', 'extra', 'let']),
        value: value && names.constantExpression(value),
      })),
    ],
  });
}

/** `trim flags qbar_follows_v on, use_avg_v off` */
function readFlags(tokens: Tokens): Addition {
  const items = readList(tokens, () => (tokens.accept('on', 'off') ?? tokens.failExpecting('on or off')) === 'on');
  return ({ flags }, names) => ({
    flags: [...flags, ...items.map(({ token, value }) => ({ name: names.oneOf(token, ['flag']), active: value }))],
  });
}

/** `trim de from -25 to 25 for der(q)` */
function readPair(tokens: Tokens): Addition {
  const token = tokens.expectKind('name', 'given, flags or a name');
  const [from, to] = ['from', 'to'].map((word) => (tokens.accept(word) ? readExpression(tokens) : null));
  tokens.expect('for');
  const kind = tokens.accept('der') ?? 'let';
  if (kind === 'der') tokens.expect('(');
  const target = tokens.expectKind('name', 'der(STATE) or the name of a let');
  if (kind === 'der') tokens.expect(')');
  return ({ pairs }, names) => {
    const pair: TrimPair = {
      unknown: names.oneOf(token, ['state', 'input', 'extra', 'param']),
      from: from && names.constantExpression(from),
      to: to && names.constantExpression(to),
      target: { kind, name: names.oneOf(target, [kind === 'der' ? 'state' : 'let']) },
    };
    if (pairs.some(({ unknown }) => unknown === pair.unknown))
      tokens.fail(token, `trim already solves for ${pair.unknown}.`);
    if (pairs.some((other) => other.target.name === pair.target.name))
      tokens.fail(target, `Another unknown of trim is already for ${pair.target.name}.`);
    return { pairs: [...pairs, pair] };
  };
}
