/** A model's equations for one configuration, as a graph over the active states and responses. */
import { indicesWhere } from '../../base/lists.ts';
import { keyOf } from '../../base/names.ts';
import type { Definition, Equations, Requirement } from '../../model/model.ts';
import type { ModelOutline } from '../../model/outline.ts';
import type { Binding, Configuration, Kernel, SignalUse } from '../kernel.ts';
import { Graph, type Node, reachable } from './graph.ts';
import { lowerExpression, type Meanings } from './lower-expression.ts';
import { findSwitches, type Switch } from './switches.ts';

export interface System {
  readonly graph: Graph;
  /** Only those that the equations below read. */
  readonly signals: readonly SignalUse[];
  /** The place in `signals` of a node's signal. */
  readonly slotOf: (node: Node) => number;
  readonly initial: readonly Node[];
  readonly rates: readonly Node[];
  readonly updates: readonly Node[];
  readonly responses: readonly Node[];
  readonly targets: readonly Node[];
  readonly switches: readonly Switch[];
  readonly starts: Kernel['starts'];
  readonly readsOutsideWindows: boolean;
  readonly requirements: readonly (Requirement & { readonly holds: Node })[];
}

export function buildSystem(outline: ModelOutline, equations: Equations, configuration: Configuration): System {
  const graph = new Graph();
  const mentioned: Omit<SignalUse, 'atStartOnly'>[] = [];
  const signalIds = new Map<string, number>();
  const signalId = (name: string, role: SignalUse['role']): number => {
    const id =
      signalIds.get(role + keyOf(name)) ??
      mentioned.push({ name, role, isHeld: role === 'input' && configuration.held.includes(keyOf(name)) }) - 1;
    signalIds.set(role + keyOf(name), id);
    return id;
  };
  const shared = { graph, outline, equations, configuration, signalId };
  const running = new Lowering(shared, false);
  const start = new Lowering(shared, true);
  const states = indicesWhere(configuration.activeStates);
  const responses = indicesWhere(configuration.activeResponses);
  const roots = {
    rates: states.map((state) => running.valueOf('der', state) ?? graph.zero),
    updates: states.map((state) => running.updateOf(state)),
    responses: responses.map((response) => running.valueOf('output', response) ?? graph.zero),
    targets: responses.map((response) => running.measured(outline.responses[response].name, 'target')),
  };
  const initial = states.map((state) => start.state(state));

  const runningReads = reachable(Object.values(roots).flat()).filter(readsSignal);
  const reads = [...runningReads, ...reachable(initial).filter(readsSignal)];
  const usedThroughout = new Set(runningReads.map(({ value }) => value));
  const slots = new Map([...new Set(reads.map(({ value }) => value))].map((id, slot) => [id, slot]));
  return {
    graph,
    ...roots,
    initial,
    signals: [...slots.keys()].map((id) => ({ ...mentioned[id], atStartOnly: !usedThroughout.has(id) })),
    switches: findSwitches(graph, roots.rates),
    starts: initial.map((node) => {
      const used = reachable([node]);
      return {
        signals: [...new Set(used.filter(readsSignal).map(({ value }) => mentioned[value].name))],
        variables: used.filter(({ operation }) => operation === 'variable').map(({ value }) => value),
      };
    }),
    readsOutsideWindows: reads.some(({ operation }) => operation !== 'signal'),
    slotOf: (node) => slots.get(node.value) ?? -1,
    requirements: equations.requirements.map((each) => ({
      ...each,
      holds: lowerExpression(each.condition, graph, running),
    })),
  };
}

const readsSignal = ({ operation }: Node): boolean =>
  operation === 'signal' || operation === 'signalAt' || operation === 'heldAt';

interface Shared {
  readonly graph: Graph;
  readonly outline: ModelOutline;
  readonly equations: Equations;
  readonly configuration: Configuration;
  signalId(name: string, role: SignalUse['role']): number;
}

/** The value of every definition, either while integrating or at a window's start, where a state is its `init`. */
class Lowering implements Meanings {
  private readonly values: Record<Definition['kind'], Node[]> = {
    let: [],
    output: [],
    der: [],
    init: [],
    update: [],
    lag: [],
  };
  private readonly shared: Shared;
  private readonly graph: Graph;
  private readonly isStart: boolean;
  private readonly stateSlots: number[] = [];

  constructor(shared: Shared, isStart: boolean) {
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
    if (!configuration.activeStates[index]) return this.measured(name);
    if (!this.isStart) return this.graph.leaf('state', this.stateSlots[index], true);
    return (
      this.valueOf('init', index) ?? (equations.responseIndex.has(keyOf(name)) ? this.measured(name) : this.graph.zero)
    );
  }

  updateOf(index: number): Node {
    const { graph, shared } = this;
    const { observer, activeResponses } = shared.configuration;
    const state = this.state(index);
    if (!observer) return this.valueOf('update', index) ?? state;
    if (!observer.states[index]) return state;
    const { name } = shared.outline.states[index];
    const response = this.responseIndex(name);
    const error = this.errorOf(name, (activeResponses[response] && this.valueOf('output', response)) || state);
    return graph.apply('+', state, graph.apply('*', graph.constant(observer.gain), error));
  }

  measured(name: string, role: SignalUse['role'] = 'input', delay = this.graph.zero): Node {
    const { graph } = this;
    const id = this.shared.signalId(name, role);
    const isOwnSignal = ['input', 'extra'].includes(this.shared.equations.names.get(keyOf(name))?.kind ?? '');
    const lag =
      (role === 'input' && isOwnSignal ? undefined : this.valueOf('lag', this.responseIndex(name))) ?? graph.zero;
    const shift = graph.apply('-', lag, delay);
    const { held, startShifts } = this.shared.configuration;
    const lookup = role === 'input' && held.includes(keyOf(name)) ? 'heldAt' : 'signalAt';
    const value =
      shift === graph.zero
        ? graph.leaf('signal', id)
        : graph.lookup(lookup, id, graph.apply('+', graph.leaf('time', 0), shift));
    const startShift = this.isStart ? startShifts.find(({ signal }) => signal === keyOf(name)) : undefined;
    return startShift ? graph.apply('+', value, this.nodeOf(startShift)) : value;
  }

  name(name: string): Node {
    const { graph, equations, configuration } = this.shared;
    const binding = equations.names.get(keyOf(name));
    switch (binding?.kind) {
      case undefined:
        return keyOf(name) === 'pi' ? graph.constant(Math.PI) : graph.leaf('time', 0);
      case 'param':
        return this.nodeOf(configuration.parameters[binding.index]);
      case 'const':
        return this.nodeOf(configuration.constants[binding.index]);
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
      return graph.constant(Number(configuration.activeStates[equations.names.get(keyOf(subject))?.index ?? -1]));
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

  private nodeOf(binding: Binding): Node {
    if (typeof binding === 'number') return this.graph.constant(binding);
    return this.graph.leaf('variable', binding.variable, binding.variable < this.shared.configuration.freeCount);
  }
}
