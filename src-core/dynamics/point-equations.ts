/** A model's equations at single points, with nothing integrated: for trims, and for charts of one `let` against another. */
import { UserError } from '../base/errors.ts';
import { indicesWhere } from '../base/lists.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import type { Definition, Equations, Model } from '../model/model.ts';
import type { Status } from '../status/status.ts';
import type { Binding } from './forms.ts';
import { gradientsOf } from './graph/differentiate.ts';
import { ARRAY_LOOKUPS, compute, Graph, type Node, reachable, readsSignal } from './graph/graph.ts';
import { lowerExpression } from './graph/lower-expression.ts';
import { Lowering } from './graph/lowering.ts';
import type { Configuration } from './kernel.ts';

/** A `let` may be any name of the model: a state or an input too. */
export interface Quantity {
  readonly kind: 'let' | 'der' | 'output' | 'init';
  readonly name: string;
}

/** By key, the values of states, signals and whatever was left open. What is absent is zero. */
export type Point = ReadonlyMap<string, number>;

type PointFunction = (point: Point) => number[];

/** An active state is read from a point by its key, and so is its measurement, unless that has a key of its own. */
export const measuredKey = (name: string): string => `measured(${keyOf(name)})`;

export class PointEquations {
  private readonly graph = new Graph();
  private readonly equations: Equations;
  private readonly lowerings: Record<'running' | 'start', Lowering>;
  /** For each kind of leaf, the keys by its index. */
  private readonly keys: Record<'state' | 'variable' | 'signal', string[]>;

  /** The parameters, constants and lets in `open` are read from the point, in place of the status or the model. */
  constructor(model: Model, status: Status, open: readonly string[] = []) {
    if (!('equations' in model)) throw new UserError('That needs a model file, not functions.');
    const openKeys = open.map(keyOf);
    const activeStates = status.states.map(({ active }) => active);
    this.keys = {
      state: indicesWhere(activeStates).map((i) => keyOf(status.states[i].name)),
      variable: openKeys,
      signal: [],
    };
    const bindingOf = ({ name, value }: { name: string; value: number }): Binding =>
      openKeys.includes(keyOf(name)) ? { variable: openKeys.indexOf(keyOf(name)) } : value;
    const opened = (definition: Definition): Definition => {
      const { kind, name, expression } = definition;
      if (kind !== 'let' || !openKeys.includes(keyOf(name))) return definition;
      const { place } = expression;
      return {
        ...definition,
        expression: { kind: 'call', name: 'measured', items: [{ kind: 'name', name, place }], place },
      };
    };
    this.equations = { ...model.equations, definitions: model.equations.definitions.map(opened) };
    const configuration: Configuration = {
      form: { kind: 'output-error' },
      parameters: status.parameters.map(bindingOf),
      constants: status.constants.map(bindingOf),
      flags: status.flags.map(({ active }) => active),
      activeStates,
      activeResponses: status.responses.map(({ active }) => active),
      freeCount: open.length,
      variableCount: open.length,
      fusedMethod: 'runge-kutta',
      held: [],
      masked: [],
      startShifts: [],
      offsets: [],
      observer: null,
    };
    const { signal } = this.keys;
    const signalId = (name: string) =>
      signal.includes(keyOf(name)) ? signal.indexOf(keyOf(name)) : signal.push(keyOf(name)) - 1;
    const shared = { graph: this.graph, outline: model.outline, equations: this.equations, configuration, signalId };
    this.lowerings = { running: new Lowering(shared, 'integrated'), start: new Lowering(shared, 'initial') };
  }

  has({ kind, name }: Quantity): boolean {
    return kind === 'output' ? this.equations.responseIndex.has(keyOf(name)) : this.equations.names.has(keyOf(name));
  }

  /** The messages of the `require` statements that do not hold. */
  unmetRequirements(point: Point): string[] {
    const { requirements } = this.equations;
    const holds = this.compile(
      requirements.map(({ condition }) => lowerExpression(condition, this.graph, this.lowerings.running)),
    )(point);
    return requirements.filter((_, i) => holds[i] === 0).map(({ message }) => message);
  }

  /** The keys that a quantity reads, once all that is multiplied by zero has gone. */
  keysOf(quantity: Quantity): string[] {
    return reachable([this.nodeOf(quantity)]).flatMap((node) => this.keyOfLeaf(node) ?? []);
  }

  functionOf(quantities: readonly Quantity[]): PointFunction {
    return this.compile(quantities.map((quantity) => this.nodeOf(quantity)));
  }

  /** A quantity's exact slopes by parameters or constants that are open. */
  slopesOf(quantity: Quantity, names: readonly string[]): PointFunction {
    const [gradient] = gradientsOf(this.graph, [this.nodeOf(quantity)]);
    return this.compile(names.map((name) => gradient.get(this.lowerings.running.name(name)) ?? this.graph.zero));
  }

  private nodeOf({ kind, name }: Quantity): Node {
    const { running, start } = this.lowerings;
    if (kind === 'let') return running.name(name);
    if (kind === 'init') return start.name(name);
    const definitions = this.equations.definitions.filter((definition) => definition.kind === kind);
    return lowerExpression(definitions[indexOfName(definitions, name)].expression, this.graph, running);
  }

  private keyOfLeaf(node: Node): string | undefined {
    const { operation, value } = node;
    if (operation === 'state' || operation === 'variable') return this.keys[operation][value];
    return readsSignal(node) ? this.keys.signal[value] : undefined;
  }

  private compile(roots: readonly Node[]): PointFunction {
    const values = new Float64Array(this.graph.size);
    const steps = reachable(roots).flatMap((node) => {
      const step = this.stepOf(node, values);
      return step ? { id: node.id, step } : [];
    });
    return (point) => {
      for (const { id, step } of steps) values[id] = step(point);
      return roots.map(({ id }) => values[id]);
    };
  }

  /** Undefined for what never changes. A single point has no time, so a delayed signal is the signal. */
  private stepOf(node: Node, values: Float64Array): ((point: Point) => number) | undefined {
    const { operation } = node;
    const [a, b = a, c = a] = node.args.map(({ id }) => id);
    const key = this.keyOfLeaf(node) ?? '';
    const ownKey = measuredKey(key);
    switch (operation) {
      case 'constant':
        values[node.id] = node.value;
        return undefined;
      case 'time':
      case 'slopeAt':
        return undefined;
      case 'state':
      case 'variable':
        return (point) => point.get(key) ?? 0;
      case 'signal':
      case 'signalAt':
      case 'heldAt':
        return (point) => point.get(ownKey) ?? point.get(key) ?? 0;
      case 'intervalOf':
      case 'entryAt':
        return () => ARRAY_LOOKUPS[operation](this.graph.arrays[node.value], values[a]);
      default:
        return () => compute(operation, values[a], values[b], values[c]);
    }
  }
}
