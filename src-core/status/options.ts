/** How each program variable's value is read, from a command or a status file alike. */
import { replaceControls } from '../base/characters.ts';
import { UserError } from '../base/errors.ts';
import { candidatesFor, type Keyword, matchKeyword } from '../base/keywords.ts';
import { listed, quoted } from '../base/names.ts';
import { parseNumber } from '../base/numbers.ts';
import { MINIMIZER_TABLE } from '../least-squares/table.ts';
import { MINIMIZERS, type Options } from './status.ts';

export interface OptionDefinition<Name extends keyof Options = keyof Options> extends Keyword {
  readonly name: Name;
  readonly choices?: readonly Keyword[];
  readonly parse: (text: string) => Options[Name];
}

function choice<Name extends keyof Options>(
  word: Keyword & { name: Name },
  choices: readonly (Keyword & { name: Options[Name] })[],
): OptionDefinition<Name> {
  return {
    ...word,
    choices,
    parse(text) {
      if (candidatesFor(text, choices).length > 0) return matchKeyword(word.name, text, choices).name;
      throw new UserError(
        `${word.name} cannot be ${quoted(text)}; use ${listed(
          choices.map(({ name }) => name),
          'or',
        )}.`,
      );
    },
  };
}

type NumericOption = 'gradDelta' | 'bound' | 'msgLevel' | 'gap';

function number(
  word: Keyword & { name: NumericOption },
  range: string,
  isValid: (value: number) => boolean,
): OptionDefinition {
  return {
    ...word,
    parse(text) {
      const value = parseNumber(text);
      if (value === undefined || !isValid(value))
        throw new UserError(`${word.name} must be ${range}, not ${quoted(text)}.`);
      return value;
    },
  };
}

export const MINIMIZER_OPTION = choice(
  { name: 'minMeth', synonyms: ['minMethod'] },
  MINIMIZERS.map((name) => ({ name, ...MINIMIZER_TABLE[name] })),
);

export const OPTION_DEFINITIONS: readonly OptionDefinition[] = [
  choice({ name: 'integMeth', synonyms: ['integMethod'] }, [
    { name: 'runge-kutta', synonyms: ['rk', 'rk4'] },
    { name: 'euler' },
  ]),
  MINIMIZER_OPTION,
  choice({ name: 'gradMeth', synonyms: ['gradMethod'] }, [
    { name: 'exact', since: 1 },
    { name: 'single-sided', synonyms: ['1', 'forward'] },
    { name: 'double-sided', synonyms: ['2', 'central'] },
  ]),
  number({ name: 'gradDelta' }, 'a positive number', (value) => value > 0),
  number({ name: 'bound' }, 'a number that is not negative', (value) => value >= 0),
  number(
    { name: 'msgLevel' },
    'a whole number from 0 to 100',
    (value) => Number.isInteger(value) && value >= 0 && value <= 100,
  ),
  choice({ name: 'weights', since: 1 }, [{ name: 'fixed' }, { name: 'auto', synonyms: ['automatic'] }]),
  number({ name: 'gap', since: 1 }, 'a positive number of seconds', (value) => value > 0),
];

const TITLE_LENGTH = 40;

/** A title is one line of at most 40 characters. */
export const asTitle = (text: string): string => [...replaceControls(text, ' ')].slice(0, TITLE_LENGTH).join('').trim();
