/** A system's WebAssembly, with its memory and the signals that it reads. */
import { OPERATIONS } from '../model/operators.ts';
import { DOUBLE } from '../wasm/assembler.ts';
import { memoryFor, SharedMemory } from '../wasm/shared-memory.ts';
import { type Layout, layOut } from './compile/layout.ts';
import { compileProgram, functionIndex, type FunctionName, FUNCTIONS } from './compile/program.ts';
import { CALLED } from './compile/routine.ts';
import { SINE_COSINE_TABLE } from './compile/sine-cosine.ts';
import type { ConstantValues } from './graph/givens.ts';
import { ARRAY_LOOKUPS, Graph, type Node } from './graph/graph.ts';
import type { System } from './graph/system.ts';
import type { Configuration } from './kernel.ts';
import { SignalReader } from './signal-reader.ts';

type Exported = (...args: number[]) => number;

export class CompiledEquations {
  readonly system: System;
  readonly layout: Layout;
  readonly memory: WebAssembly.Memory;
  /** All of the memory. */
  readonly cells: Float64Array;
  readonly run: Record<FunctionName, Exported>;
  readonly reader = new SignalReader();
  private readonly shared: SharedMemory;
  private readonly constants: ReadonlyMap<Node, number>;

  constructor(system: System, configuration: Configuration) {
    this.system = system;
    const layout = (this.layout = layOut(system, configuration));
    const { module, constants } = compileProgram(system, layout);
    this.constants = constants;
    this.shared = memoryFor(layout.arena.size);
    const memory = (this.memory = this.shared.memory);
    const { exports } = new WebAssembly.Instance(module, {
      host: { ...importsFor(this.reader, system.graph), memory },
    });
    this.run = Object.fromEntries(FUNCTIONS.map((name) => [name, exports[functionIndex(name)]])) as typeof this.run;
    this.cells = new Float64Array(memory.buffer);
  }

  /** To be called before each pass, since another kernel may have used the memory. */
  occupy(kernel: object, valueOf: ConstantValues): void {
    if (!this.shared.occupy(kernel, this.layout.arena.size)) return;
    this.cells.set(SINE_COSINE_TABLE, this.layout.sineCosineTable / DOUBLE);
    for (const [node, address] of this.constants) this.cells[address / DOUBLE] = valueOf(node);
  }

  view(address: number, length: number): Float64Array {
    return this.cells.subarray(address / DOUBLE, address / DOUBLE + length);
  }

  /** Writes the time and then each signal, a fraction of the way from a sample to the next, as a point. */
  writeSignals(address: number, sample: number, fraction: number, time: number): void {
    const { cells, reader } = this;
    const { signals } = this.system;
    const first = address / DOUBLE;
    cells[first] = time;
    for (let slot = 0; slot < signals.length; slot++)
      cells[first + 1 + slot] = reader.valueAfter(slot, sample, signals[slot].isHeld ? 0 : fraction);
  }
}

function importsFor(reader: SignalReader, { arrays }: Graph): WebAssembly.ModuleImports {
  return {
    ...Object.fromEntries(CALLED.map((name) => [name, OPERATIONS[name].value])),
    signalAt: (slot: number, time: number) => reader.valueAt(slot, time),
    slopeAt: (slot: number, time: number) => reader.slopeAt(slot, time),
    heldAt: (slot: number, time: number) => reader.heldAt(slot, time),
    intervalOf: (array: number, x: number) => ARRAY_LOOKUPS.intervalOf(arrays[array], x),
    entryAt: (array: number, index: number) => ARRAY_LOOKUPS.entryAt(arrays[array], index),
  };
}
