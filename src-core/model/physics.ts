/** What a model declares to be physical: the statements `range`, `usual`, `sensor`, `conditions`, `trim` and `covered`. */
import { keyOf } from '../base/names.ts';
import { type Expression, readExpression } from './expression.ts';
import { type Token, Tokens } from './tokens.ts';
import { NO_TRIM, readTrim, type TrimDeclaration, type TrimNames } from './trim.ts';
import { PHYSICS_WORDS } from './vocabulary.ts';

/** Its ends may depend on constants. `hint` says what a value outside it usually means. */
interface Range {
  readonly name: string;
  readonly from: Expression | null;
  readonly to: Expression | null;
  readonly hint: string;
}

/** The other sign is no fault, but another convention. */
interface UsualSign {
  readonly name: string;
  readonly sign: 1 | -1;
  readonly hint: string;
}

const SENSOR_PARTS = ['bias', 'scale', 'skew', 'position'] as const;

/** A parameter that describes the sensor of a signal. */
export interface SensorPart {
  readonly name: string;
  readonly part: (typeof SENSOR_PARTS)[number];
  readonly signal: string;
}

/** How far a state, a signal or a `let` went in the data that the model was made from. */
export interface Covered {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

export interface Physics {
  readonly ranges: readonly Range[];
  readonly signs: readonly UsualSign[];
  readonly sensors: readonly SensorPart[];
  /** The signals whose means a campaign records. */
  readonly conditions: readonly string[];
  readonly trim: TrimDeclaration;
  readonly covered: readonly Covered[];
}

export const NO_PHYSICS: Physics = { ranges: [], signs: [], sensors: [], conditions: [], trim: NO_TRIM, covered: [] };

/** What checks a statement's names, once all the declarations have been read. */
export interface Names extends TrimNames {
  parameter(token: Token): string;
  signal(token: Token): string;
}

export type PhysicsStatement = (physics: Physics, names: Names) => Physics;

function readNames(tokens: Tokens): Token[] {
  const names: Token[] = [];
  do names.push(tokens.expectKind('name', 'a name'));
  while (tokens.accept(','));
  return names;
}

const readHint = (tokens: Tokens): string => (tokens.peek().kind === 'text' ? tokens.next().text : '');

export const PHYSICS_READERS: Record<(typeof PHYSICS_WORDS)[number], (tokens: Tokens) => PhysicsStatement> = {
  /** `range cmq from -150 to 0 "Check the sign of q."` */
  range(tokens) {
    const listed = readNames(tokens);
    const [from, to] = ['from', 'to'].map((word) => (tokens.accept(word) ? readExpression(tokens) : null));
    if (!from && !to) tokens.failExpecting('from or to');
    const hint = readHint(tokens);
    return (physics, names) => {
      const ends = { from: from && names.constantExpression(from), to: to && names.constantExpression(to) };
      return {
        ...physics,
        ranges: [...physics.ranges, ...listed.map((token) => ({ name: names.parameter(token), ...ends, hint }))],
      };
    };
  },
  /** `usual cmde negative "the elevator (de)"` */
  usual(tokens) {
    const listed = readNames(tokens);
    const word = tokens.accept('positive', 'negative') ?? tokens.failExpecting('positive or negative');
    const own = { sign: word === 'positive' ? 1 : -1, hint: readHint(tokens) } as const;
    return (physics, names) => ({
      ...physics,
      signs: [...physics.signs, ...listed.map((token) => ({ name: names.parameter(token), ...own }))],
    });
  },
  /** `sensor alpha (bias(alphaBias), scale(ka), position(xa, ya, za))` */
  sensor(tokens) {
    const signal = tokens.expectKind('name', 'a name');
    const parts: { part: SensorPart['part']; token: Token }[] = [];
    tokens.expect('(');
    do {
      const part = tokens.accept(...SENSOR_PARTS) ?? tokens.failExpecting('bias, scale, skew or position');
      tokens.expect('(');
      parts.push(...readNames(tokens).map((token) => ({ part, token })));
      tokens.expect(')');
    } while (tokens.accept(','));
    tokens.expect(')');
    return (physics, names) => ({
      ...physics,
      sensors: [
        ...physics.sensors,
        ...parts.map(({ part, token }) => ({ name: names.parameter(token), part, signal: names.signal(signal) })),
      ],
    });
  },
  conditions(tokens) {
    const listed = readNames(tokens);
    return (physics, names) => ({
      ...physics,
      conditions: [...physics.conditions, ...listed.map((token) => names.signal(token))],
    });
  },
  trim(tokens) {
    const addition = readTrim(tokens);
    return (physics, names) => ({ ...physics, trim: { ...physics.trim, ...addition(physics.trim, names) } });
  },
  /** `covered alpha from -2 to 13` */
  covered(tokens) {
    const token = tokens.expectKind('name', 'a name');
    const [from, to] = ['from', 'to'].map((word) => {
      tokens.expect(word);
      const end = readExpression(tokens);
      return end.kind === 'number' ? end.value : tokens.fail(end.place, 'The ends of what is covered must be numbers.');
    });
    if (from > to) tokens.fail(token, `The lower end, ${from}, is above the upper, ${to}.`);
    return (physics, names) => ({
      ...physics,
      covered: [...physics.covered, { name: names.oneOf(token, ['state', 'input', 'extra', 'let']), from, to }],
    });
  },
};

/** The parameter that is this part of a signal's sensor. */
export const sensorPartOf = ({ sensors }: Physics, signal: string, part: SensorPart['part']): string | undefined =>
  sensors.find((each) => each.part === part && keyOf(each.signal) === keyOf(signal))?.name;
