/** The names that a model declares, and the check of an expression against them. */
import { SourceError } from '../base/errors.ts';
import { keyOf, unknownName } from '../base/names.ts';
import { counted, listed, quoted } from '../base/wording.ts';
import { type Call, type Expression, isTabulated } from './expression.ts';
import type { NameBinding } from './model.ts';
import { isUnaryFunction } from './operators.ts';
import type { DeclarationStatement } from './statements.ts';
import type { Place } from './tokens.ts';
import { FUNCTION_NAMES } from './vocabulary.ts';

type Kind = DeclarationStatement['kind'];

/** What an expression reads directly. */
export interface Uses {
  /** Keys of definitions, which need not exist: a state need have no `init`. */
  readonly definitions: Set<string>;
  readonly constants: string[];
  variesInTime: boolean;
  residual: Place | null;
}

export const definitionKey = (kind: string, name: string): string => `${kind} ${keyOf(name)}`;

const ARGUMENT_COUNTS = new Map(Object.entries({ atan2: 2, if: 3, table: 3, curve: 3, delay: 2 }));

export class Scope {
  readonly names = new Map<string, NameBinding>();
  readonly responseIndex = new Map<string, number>();
  readonly declared: Record<Kind, DeclarationStatement[]> = {
    param: [],
    const: [],
    flag: [],
    input: [],
    extra: [],
    state: [],
    output: [],
    let: [],
  };
  private readonly file: string;

  constructor(statements: readonly DeclarationStatement[], file: string) {
    this.file = file;
    for (const statement of statements) {
      const { kind, token } = statement;
      const earlier = this.find(token.text, kind === 'output');
      if (earlier)
        this.fail(token, `${token.text} is already declared on line ${earlier.token.line} (names ignore case).`);
      const index = this.declared[kind].push(statement) - 1;
      if (kind === 'output') this.responseIndex.set(keyOf(token.text), index);
      else this.names.set(keyOf(token.text), { kind, index });
    }
  }

  fail(place: Place, reason: string): never {
    throw new SourceError(this.file, place, reason);
  }

  /** The index of a declaration of this kind; an error if there is none. */
  indexOf(kind: Kind, name: string, place: Place): number {
    const binding = this.names.get(keyOf(name));
    const index = kind === 'output' ? this.responseIndex.get(keyOf(name)) : binding?.kind === kind && binding.index;
    return typeof index === 'number' ? index : this.fail(place, unknownName(kind, name, this.namesOf(kind)));
  }

  /** The name as it was declared, as one of these kinds. */
  nameOf(kinds: readonly NameBinding['kind'][], name: string, place: Place): string {
    const binding = this.names.get(keyOf(name));
    if (binding && kinds.includes(binding.kind)) return this.declared[binding.kind][binding.index].token.text;
    return this.fail(place, unknownName(listed(kinds, 'or'), name, this.namesOf(...kinds)));
  }

  checkSignal(name: string, place: Place): void {
    const kind = this.names.get(keyOf(name))?.kind;
    if (kind === 'input' || kind === 'extra' || kind === 'state' || this.responseIndex.has(keyOf(name))) return;
    this.fail(place, unknownName('measured signal', name, this.namesOf('input', 'extra', 'output')));
  }

  check(expression: Expression): Uses {
    const uses: Uses = { definitions: new Set(), constants: [], variesInTime: false, residual: null };
    this.visit(expression, uses);
    return uses;
  }

  private find(name: string, isResponse: boolean): DeclarationStatement | undefined {
    if (isResponse) return this.declared.output[this.responseIndex.get(keyOf(name)) ?? -1];
    const binding = this.names.get(keyOf(name));
    return binding && this.declared[binding.kind][binding.index];
  }

  private namesOf(...kinds: Kind[]): string[] {
    return kinds.flatMap((kind) => this.declared[kind].map(({ token }) => token.text));
  }

  private visit(expression: Expression, uses: Uses): void {
    const { place } = expression;
    if (expression.kind === 'name') this.visitName(expression.name, place, uses);
    if (expression.kind === 'call') this.visitCall(expression, uses);
    if (expression.kind === 'chain') for (const item of expression.items) this.visit(item, uses);
    if (expression.kind === 'text')
      this.fail(place, `Expected a number or a name, but found ${quoted(expression.text)}.`);
    if (expression.kind === 'list') this.fail(place, 'A list in square brackets belongs in table(x, [...], [...]).');
  }

  private visitName(name: string, place: Place, uses: Uses): void {
    const key = keyOf(name);
    if (key === 'pi') return;
    const kind = key === 'time' ? 'input' : (this.names.get(key)?.kind ?? this.failOnName(name, place));
    if (kind === 'const') uses.constants.push(name);
    if (kind === 'let') uses.definitions.add(definitionKey('let', name));
    if (kind === 'state') uses.definitions.add(definitionKey('init', name)).add(definitionKey('lag', name));
    if (kind === 'state' || kind === 'input' || kind === 'extra') uses.variesInTime = true;
  }

  private failOnName(name: string, place: Place): never {
    if (this.responseIndex.has(keyOf(name))) {
      this.fail(place, `${name} is an output; use measured(${name}), or give its expression a name with "let".`);
    }
    const known = this.namesOf('param', 'const', 'flag', 'input', 'extra', 'state', 'let');
    return this.fail(place, unknownName('name', name, [...known, 'pi', 'time']));
  }

  private visitCall(call: Call, uses: Uses): void {
    const { name, items, place } = call;
    if (!FUNCTION_NAMES.includes(name)) this.fail(place, unknownName('function', name, FUNCTION_NAMES));
    const takesMany = name === 'min' || name === 'max';
    const count = takesMany ? Math.max(items.length, 2) : (ARGUMENT_COUNTS.get(name) ?? 1);
    if (items.length !== count) this.fail(place, `${name} takes ${counted(count, 'argument')}, not ${items.length}.`);
    if (isTabulated(name)) return this.visitTable(call, uses);
    const takesName = !(takesMany || isUnaryFunction(name) || name === 'atan2' || name === 'if');
    if (takesName) this.visitNamed(call, uses);
    for (const item of items.slice(takesName ? 1 : 0)) this.visit(item, uses);
  }

  /** A function whose first argument names a signal or a state. */
  private visitNamed({ name: functionName, items: [subject] }: Call, uses: Uses): void {
    if (subject.kind !== 'name') this.fail(subject.place, `${functionName} takes a name here, not an expression.`);
    const { name, place } = subject;
    if (functionName === 'active') this.indexOf('state', name, place);
    else if (functionName === 'computed') this.indexOf('output', name, place);
    else {
      uses.variesInTime = true;
      uses.definitions.add(definitionKey('lag', name));
      if (functionName !== 'residual') return this.checkSignal(name, place);
      this.indexOf('output', name, place);
      uses.definitions.add(definitionKey('output', name));
      uses.residual = place;
    }
  }

  private visitTable({ name, items: [x, breaks, values], place }: Call, uses: Uses): void {
    if (breaks.kind !== 'list' || values.kind !== 'list')
      this.fail(place, `Write ${name}(x, [x1, x2, ...], [y1, y2, ...]).`);
    const [breakCount, valueCount] = [breaks.items.length, values.items.length];
    if (breakCount === 0 || breakCount !== valueCount) {
      this.fail(place, `This ${name} has ${counted(breakCount, 'breakpoint')} and ${counted(valueCount, 'value')}.`);
    }
    breaks.items.forEach((item, i) => {
      const before = breaks.items[i - 1];
      if (item.kind === 'number' && before?.kind === 'number' && item.value <= before.value) {
        this.fail(item.place, `Breakpoints must rise, but ${item.value} follows ${before.value}.`);
      }
    });
    for (const item of [x, ...breaks.items, ...values.items]) this.visit(item, uses);
  }
}
