/** A model's equations for one configuration, as a graph over the active states and responses. */
import { indicesWhere } from '../../base/lists.ts';
import { keyOf } from '../../base/names.ts';
import type { Equations, Requirement } from '../../model/model.ts';
import type { ModelOutline } from '../../model/outline.ts';
import type { EquationErrorForm } from '../forms.ts';
import type { Configuration, Kernel, SignalUse } from '../kernel.ts';
import { Graph, type Node, reachable, readsSignal } from './graph.ts';
import { kalmanRoots } from './kalman-filter.ts';
import { lowerExpression } from './lower-expression.ts';
import { Lowering, type LoweringContext } from './lowering.ts';
import type { Roots } from './roots.ts';
import { findSwitches, type Switch } from './switches.ts';

export interface System extends Roots {
  readonly graph: Graph;
  /** Only those that the roots read. */
  readonly signals: readonly SignalUse[];
  /** The place in `signals` of a node's signal. */
  readonly slotOf: (node: Node) => number;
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
  const running = new Lowering(shared, 'integrated');
  const { form } = configuration;
  const plain = form.kind === 'equation-error' ? equationErrorRoots(shared, form) : outputErrorRoots(shared, running);
  const interval = () => graph.leaf('signal', signalId('', 'interval'));
  const { initial, ...roots } =
    form.kind === 'filter-error'
      ? kalmanRoots(graph, plain, form, {
          ...configuration,
          interval: interval(),
          nodeOf: (binding) => running.nodeOf(binding),
        })
      : plain;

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
    starts: plain.initial.map((node) => {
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

function outputErrorRoots(context: LoweringContext, running: Lowering): Roots {
  const { graph, outline, configuration } = context;
  const start = new Lowering(context, 'initial');
  const [states, outputs] = [configuration.activeStates, configuration.activeResponses].map((list) =>
    indicesWhere(list),
  );
  return {
    rates: states.map((state) => running.valueOf('der', state) ?? graph.zero),
    updates: states.map((state) => running.updateOf(state)),
    ...compared(
      graph,
      outputs.map((output) => running.valueOf('output', output) ?? graph.zero),
      outputs.map((output) => running.measured(outline.responses[output].name, 'target')),
    ),
    initial: states.map((state) => start.state(state)),
  };
}

/** Nothing is integrated: each state's rate is one more response. */
function equationErrorRoots(context: LoweringContext, { rates, outputs, heldDelay }: EquationErrorForm): Roots {
  const { graph, outline } = context;
  const [atSample, aboutSample] = [0, heldDelay].map((delay) => new Lowering(context, 'measured', delay));
  const responses = [
    // A measured slope spans the intervals on both sides of a sample, so its equation must see the held inputs of both.
    ...rates.map(({ state, role }) => (role === 'slope' ? aboutSample : atSample).valueOf('der', state) ?? graph.zero),
    ...outputs.map((output) => atSample.valueOf('output', output) ?? graph.zero),
  ];
  const targets = [
    ...rates.map(({ signal, role }) => atSample.measured(signal, role)),
    ...outputs.map((output) => atSample.measured(outline.responses[output].name, 'target')),
  ];
  return { initial: [], updates: [], rates: [], ...compared(graph, responses, targets) };
}

const compared = (graph: Graph, responses: readonly Node[], targets: readonly Node[]) => ({
  responses,
  targets,
  reports: [],
  channels: responses.map((response, i) => graph.apply('-', response, targets[i])),
});
