/**
 * A system's slopes about one point, [x'; y] = E [x; u], and their exact derivatives by the free variables. Each way in
 * which a measured signal is read, with its own delay, is one input u.
 */
import type { OperatingPoint } from '../kernel.ts';
import { gradientsOf } from './differentiate.ts';
import { evaluate } from './evaluate.ts';
import { ownValue } from './givens.ts';
import { type Arithmetic, ARRAY_LOOKUPS, type ArrayLookup, type Node, reachable, readsSignal } from './graph.ts';
import type { System } from './system.ts';

interface Varying {
  readonly value: number;
  /** Each free variable on which it depends, and the derivative. */
  readonly slopes: readonly (readonly [column: number, slope: number])[];
}

/** An entry of E, whose columns are the states and then the inputs. */
interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

type NodeSlopes = (readonly [column: number, slope: Node])[];

export interface LinearValues {
  /** Those that are not zero by construction. */
  readonly entries: readonly (Entry & Varying)[];
  /** Seconds by which each input, and each response's measurement, is read later than the present. */
  readonly inputShifts: readonly Varying[];
  readonly targetShifts: readonly Varying[];
}

export class LinearForm {
  /** For each input, the signal's place among the system's. */
  readonly slots: readonly number[];
  private readonly system: System;
  private readonly entries: { row: number; column: number; node: Node }[];
  private readonly shifts: Node[][];
  private slopes: Map<Node, NodeSlopes> | undefined;

  constructor(system: System) {
    const { graph, rates, responses, targets } = system;
    this.system = system;
    const reads = reachable([...rates, ...responses], readsSignal).filter(readsSignal);
    const replaced = new Map(reads.map((node, i) => [node, graph.leaf('state', rates.length + i, true)]));
    for (const node of reachable([...rates, ...responses], readsSignal)) {
      if (!node.args.some((arg) => replaced.has(arg)) || replaced.has(node)) continue;
      const args = node.args.map((arg) => replaced.get(arg) ?? arg);
      replaced.set(
        node,
        node.operation in ARRAY_LOOKUPS
          ? graph.arrayLookup(node.operation as ArrayLookup, node.value, args[0])
          : graph.apply(node.operation as Arithmetic, ...args),
      );
    }
    const gradients = gradientsOf(
      graph,
      [...rates, ...responses].map((node) => replaced.get(node) ?? node),
    );
    this.entries = gradients.flatMap((gradient, row) =>
      [...gradient].flatMap(([leaf, node]) => (leaf.operation === 'state' ? { row, column: leaf.value, node } : [])),
    );
    const shiftOf = (read: Node | undefined) =>
      read?.args[0] ? graph.apply('-', read.args[0], graph.leaf('time', 0)) : graph.zero;
    this.slots = reads.map(system.slotOf);
    this.shifts = [
      reads.map(shiftOf),
      targets.map((target) => shiftOf(reachable([target]).find(({ operation }) => operation === 'signalAt'))),
    ];
  }

  /** Whether the slopes change with this state. Those of a linear model change with none. */
  variesWith(state: number): boolean {
    return reachable(this.nodes).some(({ operation, value }) => operation === 'state' && value === state);
  }

  entriesAt(variables: Float64Array, point: OperatingPoint): Entry[] {
    const valueOf = this.evaluated(this.nodes, variables, point);
    return this.entries.map(({ row, column, node }) => ({ row, column, value: valueOf(node) }));
  }

  /** With the derivatives by the free variables. */
  at(variables: Float64Array, point: OperatingPoint): LinearValues {
    const slopes = (this.slopes ??= this.slopesByVariables());
    const roots = [...slopes].flatMap(([node, own]) => [node, ...own.map(([, slope]) => slope)]);
    const valueOf = this.evaluated(roots, variables, point);
    const varying = (node: Node): Varying => ({
      value: valueOf(node),
      slopes: (slopes.get(node) ?? []).map(([column, slope]) => [column, valueOf(slope)]),
    });
    const [inputShifts, targetShifts] = this.shifts.map((nodes) => nodes.map(varying));
    return {
      inputShifts,
      targetShifts,
      entries: this.entries.map(({ row, column, node }) => ({ row, column, ...varying(node) })),
    };
  }

  private get nodes(): Node[] {
    return [...this.entries.map(({ node }) => node), ...this.shifts.flat()];
  }

  private slopesByVariables(): Map<Node, NodeSlopes> {
    const { nodes } = this;
    return new Map(
      gradientsOf(this.system.graph, nodes).map((gradient, i) => [
        nodes[i],
        [...gradient].flatMap(([leaf, node]) => (leaf.operation === 'variable' ? [[leaf.value, node] as const] : [])),
      ]),
    );
  }

  private evaluated(roots: readonly Node[], variables: Float64Array, { state, signals, time }: OperatingPoint) {
    const { graph, slotOf } = this.system;
    return evaluate(graph, roots, {
      constants: ownValue,
      variables,
      time,
      state: [...state, ...this.slots.map((slot) => signals[slot])],
      signal: (node) => signals[slotOf(node)],
    });
  }
}
