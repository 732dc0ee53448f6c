/** The terms that may be added to an equation, and the model's text with some of them. */
import { isName } from '../base/characters.ts';
import { UserError } from '../base/errors.ts';
import { keyOf, unknownName } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import { isCondition } from './expression.ts';
import type { Model } from './model.ts';
import { readStatements, type Statements } from './statements.ts';
import { coefficientUnits } from './term-units.ts';
import { Tokens } from './tokens.ts';
import { LONGEST_NAME } from './vocabulary.ts';

export interface Term {
  /** As `attack^2*elevator`. */
  readonly text: string;
  /** Of its coefficient. */
  readonly parameter: string;
}

type Source = Pick<Model, 'text' | 'file'>;

const MOST_TERMS = 200;
const PRODUCT = /^[\p{L}\p{N}_*^]+$/u;

/** Every product of up to `order` of the variables, lower orders first. */
export function candidateTerms(model: Model, target: string, variables: readonly string[], order: number): Term[] {
  const products: number[][] = [];
  for (let level: number[][] = [[]], degree = 1; degree <= order; degree++) {
    level = level.flatMap((factors) =>
      [...variables.keys()].slice(factors.at(-1) ?? 0).map((next) => [...factors, next]),
    );
    products.push(...level);
    if (products.length > MOST_TERMS)
      throw new UserError(`That makes over ${MOST_TERMS} terms: give fewer variables, or a lower order.`);
  }
  const taken = new Set('equations' in model ? model.equations.names.keys() : []);
  return products.map((factors) => {
    const powers = [...new Set(factors)].map((i) => ({
      variable: variables[i],
      power: factors.filter((other) => other === i).length,
    }));
    const text = powers
      .map(
        ({ variable, power }) =>
          ((power > 1 ? isName(variable) : PRODUCT.test(variable)) ? variable : `(${variable})`) +
          (power > 1 ? `^${power}` : ''),
      )
      .join('*');
    const stem = `${target}_${text
      .replaceAll('^', '')
      .replace(/[^\p{L}\p{N}_]+/gu, '_')
      .replace(/^_|_$/g, '')}`.slice(0, LONGEST_NAME - 4);
    let parameter = stem;
    for (let number = 2; taken.has(keyOf(parameter)); number++) parameter = `${stem}_${number}`;
    taken.add(keyOf(parameter));
    return { text, parameter };
  });
}

const knownStatements = new WeakMap<Source, Statements>();

function statementsOf(source: Source): Statements {
  const statements = knownStatements.get(source) ?? readStatements(new Tokens(source.text, source.file));
  knownStatements.set(source, statements);
  return statements;
}

/** `target` is a let, else a state's rate, else an output; `der(NAME)` and `output(NAME)` say which. */
export function findTarget(source: Source, target: string) {
  const { declarations, equations } = statementsOf(source);
  const [, kind, name = target] = /^(der|output)\((.*)\)$/i.exec(target) ?? [];
  const targets = ['let', 'der', 'output'].flatMap((wanted) =>
    [...declarations, ...equations].filter((each) => each.kind === wanted),
  );
  const found = targets.find((each) => keyOf(each.token.text) === keyOf(name) && (!kind || each.kind === keyOf(kind)));
  if (found) return found;
  throw new UserError(
    unknownName(
      'equation',
      target,
      targets.map(({ token }) => token.text),
    ),
  );
}

/** The unit of the coefficient of each of these terms. Empty where the model does not tell it. */
export function unitsOfTerms(model: Model, target: string, terms: readonly string[]): string[] {
  const { declarations } = statementsOf(model);
  return terms.map(coefficientUnits(model, declarations, findTarget(model, target)));
}

export function textWithTerms(
  model: Model,
  ...additions: readonly { readonly target: string; readonly terms: readonly (Term & { readonly value?: number })[] }[]
): string {
  const declarations: string[] = [];
  const insertions = additions.map(({ target, terms }) => {
    const { end, expression, token } = findTarget(model, target);
    if (expression && isCondition(expression))
      throw new UserError(`${token.text} is a condition, to which no term can be added.`);
    const units = unitsOfTerms(
      model,
      target,
      terms.map((term) => term.text),
    );
    for (const [i, term] of terms.entries())
      declarations.push(
        `param ${term.parameter}${units[i] && ` [${units[i]}]`} "${term.text} in ${token.text}" = ${formatNumber(term.value ?? 0)}`,
      );
    return { end, sum: terms.map((term) => ` + ${term.parameter}*${term.text}`).join('') };
  });
  const text = insertions
    .sort((a, b) => b.end - a.end)
    .reduce((text, { end, sum }) => text.slice(0, end) + sum + text.slice(end), model.text);
  return [text.trimEnd(), '', 'group "Further terms"', ...declarations, ''].join(/\r\n/.test(text) ? '\r\n' : '\n');
}
