/** The kernel of a model file: its equations compiled to WebAssembly, with exact sensitivities. */
import { takeStep } from '../integrate/methods.ts';
import { describeDefinition, type Equations, type Model } from '../model/model.ts';
import { DOUBLE } from '../wasm/assembler.ts';
import { createBlock } from './compile/block.ts';
import { layOut, type Layout } from './compile/layout.ts';
import { compileProgram, functionIndex, type FunctionName } from './compile/program.ts';
import { IMPORTS } from './compile/routine.ts';
import { SINE_COSINE_TABLE } from './compile/sine-cosine.ts';
import { evaluate, type Point, sourceOfFault } from './graph/evaluate.ts';
import type { Node } from './graph/graph.ts';
import { buildSystem, type System } from './graph/system.ts';
import type { Block, Configuration, Kernel, KernelData, KernelWindow } from './kernel.ts';
import { SignalReader } from './signal-reader.ts';

type Exported = (...args: number[]) => number;

export class CompiledKernel implements Kernel {
  readonly hasExactSensitivities = true;
  readonly signals: Kernel['signals'];
  readonly readsOutsideWindows: boolean;
  readonly hasFeedback: boolean;
  readonly block: Block;
  readonly state: Float64Array;
  private readonly file: string;
  private readonly system: System;
  private readonly layout: Layout;
  private readonly memory: Float64Array;
  private readonly variables: Float64Array;
  private readonly sensitivities: Float64Array;
  private readonly run: Record<'atWindow' | 'atStart' | 'preparePoints' | 'integrate' | 'propagate', Exported>;
  private readonly reader = new SignalReader();

  constructor(model: Model & { equations: Equations }, configuration: Configuration) {
    this.file = model.file;
    const system = (this.system = buildSystem(model.outline, model.equations, configuration));
    const layout = (this.layout = layOut(system, configuration));
    const { module, constants } = compileProgram(system, layout);
    const memory = layout.arena.createMemory();
    const { exports } = new WebAssembly.Instance(module, { host: { ...importsFor(this.reader), memory } });
    const exported = (name: FunctionName) => exports[functionIndex(name)] as Exported;
    this.run = {
      atWindow: exported('atWindow'),
      atStart: exported('atStart'),
      preparePoints: exported('preparePoints'),
      integrate: exported('integrate'),
      propagate: exported('propagate'),
    };

    this.memory = new Float64Array(memory.buffer);
    this.memory.set(SINE_COSINE_TABLE, layout.sineCosineTable / DOUBLE);
    for (const [node, address] of constants) this.memory[address / DOUBLE] = node.value;
    const view = (address: number, length: number) => new Float64Array(memory.buffer, address, length);
    const { stateCount, width } = layout.block;
    this.signals = system.signals;
    this.hasFeedback = system.updates.some(({ operation }) => operation !== 'state');
    this.readsOutsideWindows = system.readsOutsideWindows;
    this.state = view(layout.state, stateCount);
    this.variables = view(layout.variables, configuration.variableCount);
    this.sensitivities = view(layout.sensitivities, stateCount * width);
    this.block = createBlock(memory, layout.block);
  }

  unmetRequirements(variables: Float64Array): ReturnType<Kernel['unmetRequirements']> {
    const { requirements } = this.system;
    const valueOf = evaluate(
      requirements.map(({ holds }) => holds),
      { variables, state: [], time: 0, signal: () => NaN },
    );
    return requirements.filter(({ holds }) => valueOf(holds) === 0);
  }

  setVariables(variables: Float64Array): void {
    this.variables.set(variables);
    this.run.atWindow();
  }

  begin(data: KernelData, window: KernelWindow): void {
    this.reader.begin(data, window);
    // An infinite state must fail even where there is no limit.
    data.limits.forEach(
      (limit, i) => (this.memory[this.layout.limits / DOUBLE + i] = Math.min(limit, Number.MAX_VALUE)),
    );
    this.sensitivities.fill(0);
    this.loadPoints(window.first, 0);
    this.run.atStart(this.layout.points);
  }

  end(): void {
    this.reader.end();
  }

  advance(first: number, count: number, withSensitivities: boolean): number {
    this.loadPoints(first, count);
    const done = this.run.integrate(count, Number(withSensitivities));
    if (withSensitivities && done > 0) this.run.propagate(done);
    return done;
  }

  blame(sample: number, stateThere: Float64Array | null): string | undefined {
    const { system, reader } = this;
    const start = reader.timeOf(sample);
    let culprit: Node | undefined;
    const valuesOf = (roots: readonly Node[], state: ArrayLike<number>, time: number): number[] => {
      const signal = (node: Node, at: number) => reader.valueAt(system.slotOf(node), at);
      const valueOf = evaluate(roots, { variables: this.variables, state, time, signal });
      const faulty = roots.find((root) => !Number.isFinite(valueOf(root)));
      culprit ??= faulty && sourceOfFault(faulty, valueOf);
      return roots.map(valueOf);
    };
    const state = stateThere ?? valuesOf(system.initial, [], 0);
    valuesOf(system.responses, state, start);
    const step = reader.timeOf(Math.min(sample + 1, reader.window.last)) - start;
    const corrected = valuesOf(system.updates, state, start);
    takeStep(this.layout.stages, corrected, step, (staged, reach) =>
      valuesOf(system.rates, staged, start + reach * step),
    );
    return culprit?.origin && describeDefinition(culprit.origin, this.file);
  }

  probe(state: ArrayLike<number>, signals: ArrayLike<number>, time: number): ReturnType<Kernel['probe']> {
    const { rates, responses, slotOf } = this.system;
    const point: Point = { variables: this.variables, state, time, signal: (node) => signals[slotOf(node)] };
    const valueOf = evaluate([...rates, ...responses], point);
    return { rates: rates.map(valueOf), responses: responses.map(valueOf) };
  }

  /** For `count` samples and the one after. At the window's end the last sample stands in for that. */
  private loadPoints(first: number, count: number): void {
    const { data, window } = this.reader;
    const { memory, layout } = this;
    const after = Math.min(first + count, window.last);
    for (let slot = 0; slot <= data.columns.length; slot++) {
      const column = slot === 0 ? data.time : data.columns[slot - 1];
      const start = layout.columns / DOUBLE + slot * (layout.block.capacity + 1);
      memory.set(column.subarray(first, first + count), start);
      memory[start + count] = column[after];
    }
    this.run.preparePoints(count, data.time[window.first]);
  }
}

function importsFor(reader: SignalReader): WebAssembly.ModuleImports {
  const mathematics = Math as unknown as Record<string, Exported>;
  return {
    ...Object.fromEntries([...IMPORTS.keys()].map((name) => [name, mathematics[name]])),
    signalAt: (slot: number, time: number) => reader.valueAt(slot, time),
    slopeAt: (slot: number, time: number) => reader.slopeAt(slot, time),
  };
}
