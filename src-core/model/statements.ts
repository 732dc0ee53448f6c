/** The syntax of a model file: text in, a list of statements out. Names are not looked up here. */
import { keyOf, unknownName } from '../base/names.ts';
import { quoted } from '../base/wording.ts';
import { type Expression, numberOf, readExpression } from './expression.ts';
import type { Declaration, Defaults } from './outline.ts';
import { PHYSICS_READERS, type PhysicsStatement } from './physics.ts';
import type { Token, Tokens } from './tokens.ts';
import {
  DECLARATION_WORDS,
  EQUATION_WORDS,
  LONGEST_NAME,
  PHYSICS_WORDS,
  RESERVED_NAMES,
  STATEMENT_WORDS,
} from './vocabulary.ts';

export interface DeclarationStatement {
  readonly kind: (typeof DECLARATION_WORDS)[number];
  readonly token: Token;
  readonly declaration: Declaration;
  readonly value: number;
  readonly meanOf: Token | null;
  readonly expression: Expression | null;
  /** The offset in the text just after its expression. */
  readonly end: number;
}

export interface EquationStatement {
  readonly kind: (typeof EQUATION_WORDS)[number];
  readonly token: Token;
  readonly expression: Expression;
  readonly end: number;
}

const DEFAULT_LISTS = ['states', 'outputs', 'params'] as const;
const PRESET_LISTS = [...DEFAULT_LISTS, 'filterParams', 'flags', 'controls'] as const;

export interface PresetStatement {
  readonly token: Token;
  readonly description: string;
  readonly items: { list: (typeof PRESET_LISTS)[number]; token: Token; value: number | null }[];
}

export interface Statements {
  title: string;
  defaults: Defaults;
  readonly declarations: DeclarationStatement[];
  readonly equations: EquationStatement[];
  readonly requirements: { condition: Expression; message: string }[];
  readonly presets: PresetStatement[];
  readonly physics: PhysicsStatement[];
}

export const ALL_ACTIVE: Defaults = {
  parametersActive: true,
  statesActive: true,
  responsesActive: true,
  stateLimit: null,
  weight: 1,
};

export function readStatements(tokens: Tokens): Statements {
  const found: Statements = {
    title: '',
    defaults: ALL_ACTIVE,
    declarations: [],
    equations: [],
    requirements: [],
    presets: [],
    physics: [],
  };
  let group = '';
  for (;;) {
    while (tokens.peek().kind === 'lineEnd') tokens.next();
    if (tokens.peek().kind === 'fileEnd') return found;
    const declarationWord = tokens.accept(...DECLARATION_WORDS);
    const equationWord = declarationWord ? undefined : tokens.accept(...EQUATION_WORDS);
    if (declarationWord) found.declarations.push(readDeclaration(tokens, declarationWord, group));
    else if (equationWord) found.equations.push(readEquation(tokens, equationWord));
    else if (tokens.accept('model')) found.title = readText(tokens, 'a title');
    else if (tokens.accept('group')) group = readText(tokens, 'a heading');
    else if (tokens.accept('default')) found.defaults = { ...found.defaults, ...readDefault(tokens) };
    else if (tokens.accept('preset')) found.presets.push(readPreset(tokens));
    else if (tokens.accept('require')) {
      found.requirements.push({ condition: readExpression(tokens), message: readText(tokens, 'a message') });
    } else {
      const word = tokens.peek();
      const physicsWord =
        tokens.accept(...PHYSICS_WORDS) ??
        tokens.fail(word, unknownName('statement', tokens.expectKind('name', 'a statement').text, STATEMENT_WORDS));
      found.physics.push(PHYSICS_READERS[physicsWord](tokens));
    }
    if (tokens.peek().kind !== 'fileEnd') tokens.expectKind('lineEnd', 'the end of the line');
  }
}

const readText = (tokens: Tokens, what: string): string => tokens.expectKind('text', `${what} in double quotes`).text;
const readOptionalText = (tokens: Tokens): string => (tokens.peek().kind === 'text' ? tokens.next().text : '');

function readNumber(tokens: Tokens): number {
  const sign = tokens.accept('-', '+') === '-' ? -1 : 1;
  return sign * numberOf(tokens, tokens.expectKind('number', 'a number'));
}

function readNameInBrackets(tokens: Tokens): Token {
  tokens.expect('(');
  const token = tokens.expectKind('name', 'a name');
  tokens.expect(')');
  return token;
}

function readDeclaration(tokens: Tokens, kind: DeclarationStatement['kind'], group: string): DeclarationStatement {
  const token = tokens.expectKind('name', 'a name');
  if (RESERVED_NAMES.includes(keyOf(token.text))) {
    tokens.fail(token, `${quoted(token.text)} is built into the language; choose another name.`);
  }
  if (token.text.length > LONGEST_NAME) tokens.fail(token, `A name may have at most ${LONGEST_NAME} characters.`);
  const declaration = { name: token.text, unit: tokens.acceptUnit(), description: readOptionalText(tokens), group };
  const statement = { kind, token, declaration, value: 0, meanOf: null, expression: null, end: tokens.takenTo };
  if (kind === 'let' || kind === 'output') {
    tokens.expect('=');
    return { ...statement, expression: readExpression(tokens), end: tokens.takenTo };
  }
  if (kind === 'input' || kind === 'extra' || kind === 'state' || !tokens.accept('=')) return statement;
  if (kind === 'flag') {
    const word = tokens.accept('true', 'false') ?? tokens.failExpecting('true or false');
    return { ...statement, value: Number(word === 'true') };
  }
  if (kind === 'const' && tokens.accept('mean')) return { ...statement, meanOf: readNameInBrackets(tokens) };
  return { ...statement, value: readNumber(tokens) };
}

function readEquation(tokens: Tokens, kind: EquationStatement['kind']): EquationStatement {
  const token = readNameInBrackets(tokens);
  tokens.expect('=');
  return { kind, token, expression: readExpression(tokens), end: tokens.takenTo };
}

/** `default states off limit = 10000` */
function readDefault(tokens: Tokens): Partial<Defaults> {
  const list = tokens.accept(...DEFAULT_LISTS) ?? tokens.failExpecting('params, states or outputs');
  const isActive = (tokens.accept('on', 'off') ?? tokens.failExpecting('on or off')) === 'on';
  const readSetting = (key: string): number | undefined => {
    if (!tokens.accept(key)) return undefined;
    tokens.expect('=');
    return numberOf(tokens, tokens.expectKind('number', 'a number that is not negative'));
  };
  if (list === 'params') return { parametersActive: isActive };
  if (list === 'states') return { statesActive: isActive, stateLimit: readSetting('limit') ?? null };
  return { responsesActive: isActive, weight: readSetting('weight') ?? ALL_ACTIVE.weight };
}

/** `preset pitch "text" (states(q), outputs(q = 150), params(cmq = -10, qBias))` */
function readPreset(tokens: Tokens): PresetStatement {
  const token = tokens.expectKind('name', 'a name');
  const preset: PresetStatement = { token, description: readOptionalText(tokens), items: [] };
  tokens.expect('(');
  do {
    const list =
      tokens.accept(...PRESET_LISTS) ??
      tokens.failExpecting('params, states, outputs, filterParams, flags or controls');
    tokens.expect('(');
    do {
      const token = tokens.expectKind('name', 'a name');
      const value = (list === 'outputs' || list === 'params') && tokens.accept('=') ? readNumber(tokens) : null;
      if (list === 'outputs' && value !== null && value < 0) tokens.fail(token, 'A weight cannot be negative.');
      preset.items.push({ list, token, value });
    } while (tokens.accept(','));
    tokens.expect(')');
  } while (tokens.accept(','));
  tokens.expect(')');
  return preset;
}
