/** Terms as the expressions of a language, with no more brackets than it and its compilers' warnings ask for. */
import { OPERATIONS } from '../../../model/operators.ts';
import { isSum, isTruth, itemsOf, type Quantity, type Step, type Term } from '../term.ts';
import type { Language } from './language.ts';

/** How tightly an expression holds together. */
const Binding = { choice: 0, logic: 1, comparison: 2, sum: 3, signed: 4, product: 5, power: 6, atom: 7 } as const;

interface Printed {
  readonly text: string;
  readonly binding: number;
}

const atom = (text: string): Printed => ({ text, binding: Binding.atom });
const bracketed = ({ text, binding }: Printed, least: number): string => (binding < least ? `(${text})` : text);

/** Whether an infinity or a NaN in one of its items might vanish in it, as in `atan(1/0)` or a branch not taken. */
function absorbs(term: Term, item: number): boolean {
  if (term.kind === 'chain') return term.operators[item - 1] === '/';
  if (term.kind !== 'operation') return true;
  const condition = term.name === 'if' ? term.items[0].fixed : null;
  return condition === null ? term.name !== 'negate' : item !== (condition !== 0 ? 1 : 2);
}

export class Printer {
  /** The functions that it has printed. */
  readonly called = new Set<string>();
  private readonly absorbed = new Set<Quantity>();
  private readonly language: Language;
  private readonly nameOf: (quantity: Quantity) => string;

  constructor(language: Language, steps: readonly Step[], nameOf: (quantity: Quantity) => string) {
    this.language = language;
    this.nameOf = nameOf;
    const mark = (term: Term, isAbsorbed: boolean): void => {
      if (term.kind === 'quantity' && isAbsorbed) this.absorbed.add(term.quantity);
      itemsOf(term).forEach((item, i) => mark(item, isAbsorbed || absorbs(term, i)));
    };
    for (const step of steps.toReversed()) mark(step.term, this.absorbed.has(step));
  }

  code(step: Step): string {
    return this.asNumber(step.term, this.absorbed.has(step)).text;
  }

  private asNumber(term: Term, isAbsorbed: boolean): Printed {
    const printed = this.print(term, isAbsorbed);
    return isTruth(term) ? atom(this.language.truthAsNumber(printed.text)) : printed;
  }

  private print(term: Term, isAbsorbed: boolean): Printed {
    const { language } = this;
    const item = (i: number) => this.asNumber(itemsOf(term)[i], isAbsorbed || absorbs(term, i));
    const all = () => itemsOf(term).map((_, i) => item(i).text);
    switch (term.kind) {
      case 'number':
        return { text: language.number(term.value), binding: term.value < 0 ? Binding.signed : Binding.atom };
      case 'pi':
        return atom(language.pi);
      case 'time':
        return atom('t');
      case 'quantity':
        return atom(this.nameOf(term.quantity));
      case 'list':
        return atom(language.list(all()));
      case 'lookup':
        return this.call(term.name, all());
      case 'chain':
        return this.printChain(term, isAbsorbed, item);
      case 'operation':
        return this.printOperation(term, item);
    }
  }

  private printChain(
    { operators, items }: Term & { kind: 'chain' },
    isAbsorbed: boolean,
    item: (i: number) => Printed,
  ): Printed {
    const { key, safeDivision } = this.language;
    return operators.reduce((left, operator, i) => {
      const [right, symbol] = [item(i + 1), OPERATIONS[operator].printed[key]];
      if (isSum(operators))
        return {
          text: `${bracketed(left, Binding.sum)} ${symbol} ${bracketed(right, Binding.product)}`,
          binding: Binding.sum,
        };
      const mayVanish = isAbsorbed && operator === '/' && !items[i + 1].fixed;
      if (mayVanish && safeDivision) return this.call(safeDivision, [left.text, right.text]);
      return {
        text: bracketed(left, Binding.product) + symbol + bracketed(right, Binding.power),
        binding: Binding.product,
      };
    }, item(0));
  }

  private printOperation({ name, items }: Term & { kind: 'operation' }, item: (i: number) => Printed): Printed {
    const { language } = this;
    const condition = (i: number, least: number) => bracketed(this.print(items[i], true), least);
    if (name === 'if') {
      const [test, ifTrue, ifFalse] = [
        condition(0, Binding.logic),
        ...[1, 2].map((i) => bracketed(item(i), Binding.sum)),
      ];
      if (typeof language.choice === 'string') return this.call(language.choice, [test, ifTrue, ifFalse]);
      return { text: language.choice(test, ifTrue, ifFalse), binding: Binding.choice };
    }
    const { printed, compiled } = OPERATIONS[name];
    const symbol = printed[language.key];
    if (compiled.as === 'logic')
      return {
        text: `${condition(0, Binding.comparison)} ${symbol} ${condition(1, Binding.comparison)}`,
        binding: Binding.logic,
      };
    if (compiled.as === 'comparison')
      return {
        text: `${bracketed(item(0), Binding.sum)} ${symbol} ${bracketed(item(1), Binding.sum)}`,
        binding: Binding.comparison,
      };
    if (name === 'negate') return { text: symbol + bracketed(item(0), Binding.product), binding: Binding.signed };
    const power = name === '^' && items[1].kind === 'number' ? items[1].value : NaN;
    if (language.wholePower && [2, 3, 4].includes(power))
      return { text: `${bracketed(item(0), Binding.atom)}${language.wholePower}${power}`, binding: Binding.power };
    return this.call(
      symbol,
      items.map((_, i) => item(i).text),
    );
  }

  private call(name: string, items: readonly string[]): Printed {
    this.called.add(name);
    return atom(`${name}(${items.join(', ')})`);
  }
}
