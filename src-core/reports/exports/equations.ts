/** A model's active equations as terms. The names mean what they mean in `dynamics/graph/lowering.ts`. */
import { UserError } from '../../base/errors.ts';
import { keyOf } from '../../base/names.ts';
import { perSecond } from '../../base/wording.ts';
import type { Call, Expression } from '../../model/expression.ts';
import { type Definition, type Equations, measuredSignalsOf, type Model } from '../../model/model.ts';
import { isBinaryFunction, isUnaryFunction, type Operator } from '../../model/operators.ts';
import type { Declaration } from '../../model/outline.ts';
import { type DeclarationStatement, readStatements } from '../../model/statements.ts';
import { Tokens } from '../../model/tokens.ts';
import type { Status } from '../../status/status.ts';
import { type Comments, commentsOf } from './comments.ts';
import { isLookup, lookupTerm } from './lookups.ts';
import {
  chain,
  type Input,
  list,
  number,
  operation,
  type Parameter,
  PI,
  reference,
  type State,
  type Step,
  type Term,
  TIME,
  ZERO,
} from './term.ts';

export type WrittenModel = Model & {
  readonly equations: Equations;
  /** By key; all but the outputs. */
  readonly declarations: ReadonlyMap<string, DeclarationStatement>;
  readonly comments: Comments;
};

export function writtenModel(model: Model): WrittenModel {
  if (!('equations' in model))
    throw new UserError(`${model.file} is a program, so its equations cannot be exported; only a model file's can.`);
  const named = readStatements(new Tokens(model.text, model.file)).declarations.filter(({ kind }) => kind !== 'output');
  const declarations = new Map(named.map((each) => [keyOf(each.token.text), each]));
  return { ...model, declarations, comments: commentsOf(model.text) };
}

/** The parameters and then the constants, with the values that they have in one window, counted from 0. */
export function parametersOf({ outline }: Model, status: Status, window: number): Parameter[] {
  const maneuver = status.windows[window]?.maneuver ?? 1;
  const values = [
    ...status.parameters.map(({ value, each }) => each?.[window]?.value ?? value),
    ...status.constants.map(
      ({ value, byManeuver }) => byManeuver.find((own) => own.maneuver === maneuver)?.value ?? value,
    ),
  ];
  return [...outline.parameters, ...outline.constants].map(({ name, unit, description, group }, order) => {
    const [isFree, isConstant] = [status.parameters[order]?.active ?? false, order >= status.parameters.length];
    return { kind: 'parameter', name, unit, description, group, order, value: values[order], isFree, isConstant };
  });
}

/** MATLAB nests 32 brackets, and a level may take three. Python's compiler recurses along a sum. */
const DEEPEST = 9;
const LONGEST_CHAIN = 100;

export interface Reading {
  /** As a window starts, a state is its `init`. */
  readonly isStart?: boolean;
  /** By key: what takes the place of a state or a `let`. */
  readonly standIns?: ReadonlyMap<string, Term>;
  /** What takes the place of `residual()`. Without it that is 0, since an exported model has no measurements. */
  readonly residual?: Term;
  /** What takes the place of a measured signal. */
  readonly signal?: (input: Input) => Term;
}

export class ActiveEquations {
  readonly states: readonly State[];
  /** Each signal once for each delay at which a definition reads it, in the model's order. */
  private readonly signals = new Map<string, { declaration: Declaration; reads: Input[] }>();
  private readonly terms = new Map<string, Term>();
  private readonly definitions = new Map<string, Definition>();
  private readonly model: WrittenModel;
  private readonly status: Status;
  private readonly parameters: readonly Parameter[];
  private readonly reading: Reading;
  private steps = 0;
  private defining = '';

  constructor(model: WrittenModel, status: Status, parameters: readonly Parameter[], reading: Reading = {}) {
    const { outline, equations } = model;
    [this.model, this.status, this.parameters, this.reading] = [model, status, parameters, reading];
    this.states = outline.states.map(({ name, unit, description }) => ({ kind: 'state', name, unit, description }));
    const measured = measuredSignalsOf(outline);
    for (const kind of ['control', 'extra', 'response', 'state'])
      for (const declaration of measured.filter((each) => each.kind === kind))
        this.signals.set(keyOf(declaration.name), { declaration, reads: [] });
    for (const definition of reading.isStart ? equations.startDefinitions : equations.definitions) {
      const key = `${definition.kind} ${keyOf(definition.name)}`;
      this.definitions.set(key, definition);
      this.defining = definition.name;
      this.terms.set(key, this.define(definition));
    }
  }

  get inputs(): Input[] {
    return [...this.signals.values()].flatMap(({ reads }) => reads);
  }

  termOf(kind: Definition['kind'], name: string): Term | undefined {
    return this.terms.get(`${kind} ${keyOf(name)}`);
  }

  /** A step of its own for what a function returns. */
  result(kind: 'der' | 'output' | 'update', { name, unit, description }: State | Declaration): Step {
    const line = this.definitions.get(`${kind} ${keyOf(name)}`)?.line ?? null;
    const term = this.termOf(kind, name) ?? this.name(name);
    if (kind === 'der')
      return this.step({ name: `${name}_dot`, unit: unit && perSecond(unit), description: '' }, term, line);
    return this.step({ name: `${name}_${kind === 'output' ? 'out' : 'next'}`, unit, description }, term, line);
  }

  step({ name, unit, description }: Omit<Declaration, 'group'>, term: Term, line: number | null = null): Step {
    return { kind: 'step', name, unit, description, term, line, order: this.steps++ };
  }

  name(name: string): Term {
    const key = keyOf(name);
    const binding = this.model.equations.names.get(key);
    if (!binding) return key === 'pi' ? PI : TIME;
    const { kind, index } = binding;
    if (kind === 'param' || kind === 'const') {
      const parameter = this.parameters[kind === 'param' ? index : this.status.parameters.length + index];
      return parameter.value === 0 && !parameter.isFree ? ZERO : reference(parameter);
    }
    if (kind === 'flag') return number(Number(this.status.flags[index].active));
    if (kind === 'let') return this.termOf('let', name) ?? ZERO;
    if (kind !== 'state' || !this.status.states[index].active) return this.measured(name, ZERO);
    if (!this.reading.isStart) return this.reading.standIns?.get(key) ?? reference(this.states[index]);
    return (
      this.termOf('init', name) ?? (this.model.equations.responseIndex.has(key) ? this.measured(name, ZERO) : ZERO)
    );
  }

  private define({ kind, name, index, expression, line }: Definition): Term {
    const standIn = kind === 'let' && this.reading.standIns?.get(keyOf(name));
    const term = standIn || this.lower(expression);
    if (kind === 'init') return reference(this.step(this.states[index], term, line));
    // A `let` that is written as a number keeps its name. One that flags and zeros have reduced to a number is folded away.
    const isLeftOver = term.kind === 'number' && (term.value === 0 || expression.kind !== 'number');
    if (kind !== 'let' || isLeftOver) return term;
    const { unit = '', description = '' } = this.model.declarations.get(keyOf(name))?.declaration ?? {};
    return reference(this.step({ name, unit, description }, term, line));
  }

  private lower(expression: Expression): Term {
    const lowerAll = (items: readonly Expression[]) => items.map((item) => this.lower(item));
    switch (expression.kind) {
      case 'number':
        return number(expression.value);
      case 'name':
        return this.name(expression.name);
      case 'list':
        return list(lowerAll(expression.items));
      case 'chain':
        return this.lowerChain(expression.operators, lowerAll(expression.items));
      case 'call':
        return this.shallow(this.lowerCall(expression));
      case 'text':
        throw new Error("A text passed the model's check.");
    }
  }

  private lowerChain(operators: readonly Operator[], items: readonly Term[]): Term {
    if (!'+-*/'.includes(operators[0]))
      return items.reduce((a, b, i) => this.shallow(operation(operators[i - 1], a, b)));
    let term = items[0];
    for (let from = 0; from < operators.length; from += LONGEST_CHAIN) {
      const to = from + LONGEST_CHAIN;
      term = chain(operators.slice(from, to), [from > 0 ? this.part(term) : term, ...items.slice(from + 1, to + 1)]);
    }
    return this.shallow(term);
  }

  private lowerCall({ name, items }: Call): Term {
    const lowered = () => items.map((item) => this.lower(item));
    if (name === 'if' || isUnaryFunction(name)) return operation(name, ...lowered());
    if (isBinaryFunction(name)) return lowered().reduce((a, b) => this.shallow(operation(name, a, b)));
    if (isLookup(name)) return lookupTerm(name, lowered());
    const subject = items[0].kind === 'name' ? items[0].name : '';
    const { names, responseIndex } = this.model.equations;
    const isOn = (item?: { active: boolean }) => number(Number(item?.active));
    switch (name) {
      case 'measured':
      case 'delay':
        return this.measured(subject, items[1] ? this.lower(items[1]) : ZERO);
      case 'active':
        return isOn(this.status.states[names.get(keyOf(subject))?.index ?? -1]);
      case 'computed':
        return isOn(this.status.responses[responseIndex.get(keyOf(subject)) ?? -1]);
      case 'residual':
        return (this.status.responses[responseIndex.get(keyOf(subject)) ?? -1].active && this.reading.residual) || ZERO;
      default:
        throw new UserError(`The function ${name} cannot be exported.`);
    }
  }

  private shallow(term: Term): Term {
    return term.depth < DEEPEST ? term : this.part(term);
  }

  private part(term: Term): Term {
    if (term.kind === 'number') return term;
    return reference(this.step({ name: `${this.defining}_part`, unit: '', description: '' }, term));
  }

  private measured(name: string, ownDelay: Term): Term {
    const signal = this.signals.get(keyOf(name));
    if (!signal) throw new Error(`The signal ${name} passed the model's check.`);
    const isOwnSignal = ['input', 'extra'].includes(this.model.equations.names.get(keyOf(name))?.kind ?? '');
    const delay = operation('-', ownDelay, (!isOwnSignal && this.termOf('lag', name)) || ZERO);
    let input = signal.reads.find((each) => delay.fixed !== null && each.delay.fixed === delay.fixed);
    if (!input) {
      const { name, unit, description } = signal.declaration;
      signal.reads.push((input = { kind: 'input', name, unit, description, delay }));
    }
    return this.reading.signal?.(input) ?? reference(input);
  }
}
