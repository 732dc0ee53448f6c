/** The WebAssembly routines for long runs of rows, and the one memory into which their operands are copied. */
import { PAGE } from '../wasm/arena.ts';
import { assemble, type Code, DOUBLE } from '../wasm/assembler.ts';

/** The memory starts this large, so that a thread seldom has to replace it. */
const FEWEST_CELLS = 2 ** 19;

interface Engine {
  readonly memory: WebAssembly.Memory;
  readonly cells: Float64Array;
  readonly routines: Map<() => Code, (...bytes: number[]) => void>;
}

let engine: Engine | undefined;

/** At least `length` cells. Their contents last until the next call. */
export function rowCells(length: number): Float64Array {
  return engineFor(length).cells;
}

/** Runs a routine on the cells, compiling it at first use. Its arguments count cells, and reach it as bytes. */
export function runOnRows(codeOf: () => Code, ...cells: number[]): void {
  const { memory, routines } = engineFor(0);
  let routine = routines.get(codeOf);
  if (!routine) {
    const { exports } = new WebAssembly.Instance(assemble(new Map(), [codeOf()]), { host: { memory } });
    routines.set(codeOf, (routine = exports[0] as (...bytes: number[]) => void));
  }
  routine(...cells.map((cell) => cell * DOUBLE));
}

function engineFor(length: number): Engine {
  if (engine && engine.cells.length >= length) return engine;
  // A new memory, since growing one slows every typed array in the program.
  const memory = new WebAssembly.Memory({ initial: Math.ceil((2 * Math.max(length, FEWEST_CELLS) * DOUBLE) / PAGE) });
  return (engine = { memory, cells: new Float64Array(memory.buffer), routines: new Map() });
}
