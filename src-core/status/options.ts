/** The program variables that a status holds. A new one is a line in this table, and a page of help. */
import { isName } from '../base/characters.ts';
import { UserError } from '../base/errors.ts';
import { candidatesFor, type Keyword, matchKeyword } from '../base/keywords.ts';
import { keyOf } from '../base/names.ts';
import { parseNumber } from '../base/numbers.ts';
import { listed, quoted } from '../base/wording.ts';
import { quoteWord } from '../base/words.ts';
import { MINIMIZER_TABLE } from '../least-squares/table.ts';
import { parseBand } from './band.ts';

/** What a change of an option puts out of date. */
type Effect =
  /** Only how values are shown. */
  | 'display'
  /** Only how a later fit goes about its work. */
  | 'nothing'
  /** The computed responses, the cost and the bounds. */
  | 'results'
  /** The maneuvers, and with them everything. */
  | 'data';

interface Traits extends Omit<Keyword, 'name'> {
  /** For the window's table. */
  readonly label: string;
  readonly changes: Effect;
  /** Its name in an `option` record of version 2.1. Any other is stored as a `setting`, unless it is at its default. */
  readonly record?: string;
}

interface Values<Value> {
  readonly initial: Value;
  readonly choices?: readonly Keyword[];
  /** Whether a value may be several words. `parse` then gets them with commas between. */
  readonly isList?: boolean;
  /** Whether a value may be any text, and so needs quotes. */
  readonly isFreeText?: boolean;
  /** What completes a value that is not one of `choices`. */
  readonly words?: readonly string[];
  /** As it is shown, where that differs from how it is stored. */
  readonly shown?: (value: string) => string;
  /** The same for a command and a status file. */
  readonly parse: (text: string, option: string) => Value;
}

/** The first choice is the default. */
function oneOf<const Name extends string>(choices: readonly (Keyword & { name: Name })[]): Values<Name> {
  const names = choices.map(({ name }) => name);
  return {
    choices,
    initial: names[0],
    parse(text, option) {
      if (candidatesFor(text, choices).length > 0) return matchKeyword(option, text, choices).name;
      throw new UserError(`${option} cannot be ${quoted(text)}; use ${listed(names, 'or')}.`);
    },
  };
}

function aNumber(initial: number, range: string, isValid: (value: number) => boolean): Values<number> {
  return {
    initial,
    parse(text, option) {
      const value = parseNumber(text);
      if (value === undefined || !isValid(value))
        throw new UserError(`${option} must be ${range}, not ${quoted(text)}.`);
      return value;
    },
  };
}

/** `none`, `all`, or names with commas between. */
const someInputs: Values<string> = {
  initial: 'none',
  words: ['none', 'all'],
  isList: true,
  parse(text, option) {
    const names = text.split(',').filter(Boolean);
    const group = names.map(keyOf).find((key) => key === 'none' || key === 'all');
    if (names.length === 0 || !names.every(isName) || (group && names.length > 1))
      throw new UserError(`${option} must be none, all, or names of inputs, not ${quoted(text)}.`);
    return group ?? names.join(',');
  },
};

export const MINIMIZERS = Object.keys(MINIMIZER_TABLE) as readonly (keyof typeof MINIMIZER_TABLE)[];

const TABLE = {
  integMeth: {
    label: 'Integration',
    changes: 'results',
    record: 'integ',
    synonyms: ['integMethod'],
    ...oneOf([
      { name: 'auto', synonyms: ['automatic'], since: 2 },
      { name: 'runge-kutta', synonyms: ['rk', 'rk4'] },
      { name: 'euler' },
      { name: 'stiff', since: 2 },
    ]),
  },
  minMeth: {
    label: 'Minimizer',
    changes: 'nothing',
    record: 'min',
    synonyms: ['minMethod'],
    ...oneOf(MINIMIZERS.map((name) => ({ name, ...MINIMIZER_TABLE[name] }))),
  },
  gradMeth: {
    label: 'Gradients',
    changes: 'nothing',
    record: 'gradMeth',
    synonyms: ['gradMethod'],
    ...oneOf([
      { name: 'exact', since: 1 },
      { name: 'single-sided', synonyms: ['1', 'forward'] },
      { name: 'double-sided', synonyms: ['2', 'central'] },
    ]),
  },
  gradDelta: {
    label: 'Relative step of difference gradients',
    changes: 'nothing',
    record: 'gradDelt',
    ...aNumber(1e-7, 'a positive number', (value) => value > 0),
  },
  bound: {
    label: 'Converged below this change in cost, %',
    changes: 'nothing',
    record: 'bound',
    ...aNumber(1e-4, 'a number that is not negative', (value) => value >= 0),
  },
  msgLevel: {
    label: 'Detail in the console, 0 to 100',
    changes: 'nothing',
    record: 'msgLevel',
    ...aNumber(50, 'a whole number from 0 to 100', (value) => Number.isInteger(value) && value >= 0 && value <= 100),
  },
  weights: {
    label: 'Weights',
    changes: 'nothing',
    since: 1,
    ...oneOf([{ name: 'fixed' }, { name: 'auto', synonyms: ['automatic'] }]),
  },
  gap: {
    label: 'Gap that starts a new maneuver, s',
    changes: 'data',
    since: 1,
    ...aNumber(1, 'a positive number of seconds', (value) => value > 0),
  },
  estimator: {
    label: 'Estimator',
    changes: 'results',
    since: 2,
    ...oneOf([{ name: 'output-error' }, { name: 'filter-error' }, { name: 'equation-error' }, { name: 'frequency' }]),
  },
  hold: { label: 'Inputs held between samples', changes: 'results', since: 2, ...someInputs },
  loss: { label: 'Loss', changes: 'results', since: 2, ...oneOf([{ name: 'squares' }, { name: 'robust' }]) },
  band: {
    label: 'Band of frequencies, rad/s',
    changes: 'results',
    since: 2,
    initial: 'auto',
    isList: true,
    shown: (band: string) => band.replace(',', ' '),
    parse: parseBand,
  },
  reference: {
    label: 'Column injected into a closed loop',
    changes: 'data',
    since: 2,
    initial: 'none',
    isFreeText: true,
    parse: (text: string) => (keyOf(text) === 'none' ? 'none' : text),
  },
  effort: {
    label: 'Effort of a review',
    changes: 'nothing',
    since: 3,
    ...oneOf([{ name: 'normal' }, { name: 'quick' }, { name: 'thorough' }]),
  },
  units: {
    label: 'Units shown',
    changes: 'display',
    since: 2,
    ...oneOf([{ name: 'model' }, { name: 'SI' }, { name: 'US' }]),
  },
  derivatives: {
    label: 'Derivatives shown',
    changes: 'display',
    since: 2,
    ...oneOf([{ name: 'model' }, { name: 'per-degree' }, { name: 'per-radian' }]),
  },
} satisfies Record<string, Traits & Values<unknown>>;

/** Under the names that `set` and `show` use. */
export type Options = { readonly [Name in keyof typeof TABLE]: (typeof TABLE)[Name]['initial'] };

export interface OptionDefinition extends Traits, Values<string | number> {
  readonly name: keyof Options;
}

export const OPTION_DEFINITIONS: readonly OptionDefinition[] = Object.entries(TABLE).map(([name, definition]) => ({
  ...definition,
  name: name as keyof Options,
}));

export const DEFAULT_OPTIONS = Object.fromEntries(
  OPTION_DEFINITIONS.map(({ name, initial }) => [name, initial]),
) as Options;

export const parseOption = <Name extends keyof Options>(name: Name, text: string): Options[Name] =>
  TABLE[name].parse(text, name) as Options[Name];

/** As a command or a status file gives it. */
export function optionText({ name, isFreeText }: OptionDefinition, options: Options): string {
  return isFreeText ? quoteWord(String(options[name])) : String(options[name]);
}

export const optionsThatChange = (effect: Effect, options: Options): Partial<Options> =>
  Object.fromEntries(
    OPTION_DEFINITIONS.filter(({ changes }) => changes === effect).map(({ name }) => [name, options[name]]),
  );
