/** Gives every definition of a model its node, for one configuration. */
import { indicesWhere } from '../../base/lists.ts';
import { keyOf } from '../../base/names.ts';
import type { Definition, Equations } from '../../model/model.ts';
import type { ModelOutline } from '../../model/outline.ts';
import type { Binding } from '../forms.ts';
import type { Configuration, SignalUse } from '../kernel.ts';
import { Graph, type Node } from './graph.ts';
import { lowerExpression, type Meanings } from './lower-expression.ts';

export interface LoweringContext {
  readonly graph: Graph;
  readonly outline: ModelOutline;
  readonly equations: Equations;
  readonly configuration: Configuration;
  signalId(name: string, role: SignalUse['role']): number;
}

/** What an active state stands for: itself while integrating, its `init` at a window's start, or its measurement. */
type StateReading = 'integrated' | 'initial' | 'measured';

export class Lowering implements Meanings {
  private readonly values: Record<Definition['kind'], Node[]> = {
    let: [],
    output: [],
    der: [],
    init: [],
    update: [],
    lag: [],
  };
  private readonly shared: LoweringContext;
  private readonly graph: Graph;
  private readonly isStart: boolean;
  private readonly isMeasured: boolean;
  private readonly heldDelay: number;
  private readonly stateSlots: number[] = [];

  /** With `heldDelay`, a held input is read as a line between its samples, so many seconds late. */
  constructor(shared: LoweringContext, states: StateReading, heldDelay = 0) {
    const isStart = states === 'initial';
    this.isMeasured = states === 'measured';
    this.heldDelay = heldDelay;
    this.shared = shared;
    this.graph = shared.graph;
    this.isStart = isStart;
    indicesWhere(shared.configuration.activeStates).forEach((state, slot) => (this.stateSlots[state] = slot));
    for (const definition of isStart ? shared.equations.startDefinitions : shared.equations.definitions) {
      if (!this.isNeeded(definition)) continue;
      this.graph.origin = definition;
      this.values[definition.kind][definition.index] = lowerExpression(definition.expression, this.graph, this);
    }
    this.graph.origin = undefined;
  }

  valueOf(kind: Definition['kind'], index: number): Node | undefined {
    return this.values[kind][index];
  }

  state(index: number): Node {
    const { outline, equations, configuration } = this.shared;
    const { name } = outline.states[index];
    if (!configuration.activeStates[index] || this.isMeasured) return this.measured(name);
    if (!this.isStart) return this.graph.leaf('state', this.stateSlots[index], true);
    return (
      this.valueOf('init', index) ?? (equations.responseIndex.has(keyOf(name)) ? this.measured(name) : this.graph.zero)
    );
  }

  updateOf(index: number): Node {
    const { graph, shared } = this;
    const { observer, activeResponses, parameters, constants } = shared.configuration;
    const state = this.state(index);
    if (!observer) return this.valueOf('update', index) ?? state;
    if (!observer.states[index]) return state;
    const { name } = shared.outline.states[index];
    const response = this.responseIndex(name);
    const error = this.errorOf(name, (activeResponses[response] && this.valueOf('output', response)) || state);
    return graph.apply(
      '+',
      state,
      graph.apply('*', graph.given(parameters.length + constants.length, observer.gain), error),
    );
  }

  measured(name: string, role: SignalUse['role'] = 'input', delay = this.graph.zero): Node {
    const { graph, shared } = this;
    const value = this.shifted(name, role, delay);
    const isMasked = role === 'target' && shared.configuration.masked.includes(keyOf(name));
    return isMasked ? graph.apply('+', value, graph.leaf('signal', shared.signalId(name, 'mask'))) : value;
  }

  private shifted(name: string, role: SignalUse['role'], delay: Node): Node {
    const { graph } = this;
    const id = this.shared.signalId(name, role);
    const isOwnSignal = ['input', 'extra'].includes(this.shared.equations.names.get(keyOf(name))?.kind ?? '');
    const lag =
      (role === 'input' && isOwnSignal ? undefined : this.valueOf('lag', this.responseIndex(name))) ?? graph.zero;
    const { held, startShifts, form } = this.shared.configuration;
    const isHeld = role === 'input' && held.includes(keyOf(name));
    const shift = graph.apply('-', lag, graph.apply('+', delay, graph.constant(isHeld ? this.heldDelay : 0)));
    const at = (offset: Node) => graph.apply('+', graph.leaf('time', 0), offset);
    const anchor =
      role === 'target' && form.kind === 'filter-error' && form.anchors.find(({ signal }) => signal === keyOf(name));
    if (anchor && shift !== graph.zero) {
      const whole = this.nodeOf(anchor);
      const slope = graph.lookup('signalAt', this.shared.signalId(name, 'slope'), at(whole));
      // With slightly uneven times, this reading falls just beside its sample. It must not become missing merely
      // because the neighbouring sample is.
      const read = graph.lookup('signalAt', id, at(whole));
      const halfStep = graph.apply(
        '*',
        graph.constant(0.5),
        graph.leaf('signal', this.shared.signalId('', 'interval')),
      );
      const nearest = graph.lookup('heldAt', id, at(graph.apply('+', whole, halfStep)));
      return graph.apply(
        '+',
        graph.apply('if', graph.apply('==', read, read), read, nearest),
        graph.apply('*', graph.apply('-', shift, whole), slope),
      );
    }
    const value =
      shift === graph.zero
        ? graph.leaf('signal', id)
        : graph.lookup(isHeld && !this.heldDelay ? 'heldAt' : 'signalAt', id, at(shift));
    const startShift = this.isStart ? startShifts.find(({ signal }) => signal === keyOf(name)) : undefined;
    return startShift ? graph.apply('+', value, graph.leaf('variable', startShift.variable, true)) : value;
  }

  name(name: string): Node {
    const { graph, equations, configuration } = this.shared;
    const binding = equations.names.get(keyOf(name));
    switch (binding?.kind) {
      case undefined:
        return keyOf(name) === 'pi' ? graph.constant(Math.PI) : graph.leaf('time', 0);
      case 'param':
        return this.givenOrVariable(binding.index, configuration.parameters[binding.index]);
      case 'const':
        return this.givenOrVariable(
          configuration.parameters.length + binding.index,
          configuration.constants[binding.index],
        );
      case 'flag':
        return graph.constant(Number(configuration.flags[binding.index]));
      case 'state':
        return this.state(binding.index);
      case 'let':
        return this.values.let[binding.index];
      default:
        return this.measured(name);
    }
  }

  named(functionName: string, subject: string, argument: Node | undefined): Node {
    const { graph, equations, configuration } = this.shared;
    if (functionName === 'measured' || functionName === 'delay') return this.measured(subject, 'input', argument);
    if (functionName === 'active') {
      return graph.constant(
        Number(!this.isMeasured && configuration.activeStates[equations.names.get(keyOf(subject))?.index ?? -1]),
      );
    }
    const computed = this.valueOf('output', this.responseIndex(subject));
    if (functionName === 'residual') return computed ? this.errorOf(subject, computed) : graph.zero;
    return graph.constant(Number(configuration.activeResponses[this.responseIndex(subject)]));
  }

  private isNeeded({ kind, index }: Definition): boolean {
    const { activeStates, activeResponses } = this.shared.configuration;
    if (kind === 'let' || kind === 'lag') return true;
    if (kind === 'output') return activeResponses[index];
    return activeStates[index] && (kind === 'init') === this.isStart;
  }

  /** Measured less computed; 0 where the measurement is missing. */
  private errorOf(name: string, computed: Node): Node {
    const { graph } = this;
    const target = this.measured(name, 'target');
    return graph.apply('if', graph.apply('==', target, target), graph.apply('-', target, computed), graph.zero);
  }

  private responseIndex(name: string): number {
    return this.shared.equations.responseIndex.get(keyOf(name)) ?? -1;
  }

  /** `index` is its place in `givensOf`. */
  private givenOrVariable(index: number, binding: Binding): Node {
    return typeof binding === 'number' ? this.graph.given(index, binding) : this.nodeOf(binding);
  }

  nodeOf(binding: Binding): Node {
    if (typeof binding === 'number') return this.graph.constant(binding);
    return this.graph.leaf('variable', binding.variable, binding.variable < this.shared.configuration.freeCount);
  }
}
