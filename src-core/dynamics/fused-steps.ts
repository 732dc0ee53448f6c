/** The fast path: a block of Runge-Kutta or Euler steps in one call to WebAssembly, and their sensitivities in another. */
import { DOUBLE } from '../wasm/assembler.ts';
import { MOST_SAMPLES } from './compile/layout.ts';
import { CompiledEquations } from './compiled-equations.ts';

/** As `Kernel.advance`, with one step to each sample. At the window's end the last sample stands in for the one after. */
export function advanceBySamples(
  equations: CompiledEquations,
  first: number,
  count: number,
  withSensitivities: boolean,
): number {
  const { cells, layout, run } = equations;
  const { data, window } = equations.reader;
  const after = Math.min(first + count, window.last);
  for (let slot = 0; slot <= data.columns.length; slot++) {
    const column = slot === 0 ? data.time : data.columns[slot - 1];
    const start = layout.columns / DOUBLE + slot * (layout.block.capacity + 1);
    cells.set(column.subarray(first, first + count), start);
    cells[start + count] = column[after];
  }
  cells.fill(1, layout.isSample / DOUBLE, layout.isSample / DOUBLE + count);
  run.preparePoints(count, data.time[window.first]);
  return takeSteps(equations, count, 0, withSensitivities);
}

/** Where each step of one call starts, and the step after: after which sample, and how far toward the next. */
const [samples, fractions] = [new Int32Array(MOST_SAMPLES + 1), new Float64Array(MOST_SAMPLES + 1)];

/** As `Kernel.advance`. The steps of a block of samples take as many calls as they need. */
export function advanceBySubSteps(
  equations: CompiledEquations,
  first: number,
  count: number,
  withSensitivities: boolean,
  stepEnds: (sample: number) => readonly number[],
): number {
  const { capacity } = equations.layout.block;
  const { last } = equations.reader.window;
  let [length, firstPlace] = [0, 0];
  const takeWaiting = (): number | null => {
    writeColumns(equations, length);
    equations.run.preparePoints(length, 0);
    const done = takeSteps(equations, length, firstPlace, withSensitivities);
    return done < length ? samples[done] - first : null;
  };
  for (let sample = first; sample < first + count; sample++) {
    const ends = stepEnds(sample);
    for (let i = 0; i < (sample < last ? ends.length : 1); i++) {
      samples[length] = sample;
      fractions[length] = i === 0 ? 0 : ends[i - 1];
      if (length === capacity) {
        const reached = takeWaiting();
        if (reached !== null) return reached;
        samples[0] = sample;
        fractions[0] = fractions[length];
        firstPlace = sample - first + Math.ceil(fractions[0]);
        length = 0;
      }
      length++;
    }
  }
  samples[length] = Math.min(first + count, last);
  fractions[length] = 0;
  return (length > 0 ? takeWaiting() : null) ?? count;
}

/** For `length` steps, and the one after. */
function writeColumns({ cells, layout, reader, system }: CompiledEquations, length: number): void {
  const { data, window } = reader;
  for (let slot = 0; slot <= data.columns.length; slot++) {
    const column = slot === 0 ? data.time : data.columns[slot - 1];
    const origin = slot === 0 ? data.time[window.first] : 0;
    const isHeld = slot > 0 && system.signals[slot - 1].isHeld;
    const start = layout.columns / DOUBLE + slot * (layout.block.capacity + 1);
    for (let i = 0; i <= length; i++) {
      const sample = samples[i];
      const fraction = fractions[i];
      const rise = isHeld || fraction === 0 ? 0 : fraction * (column[sample + 1] - column[sample]);
      cells[start + i] = column[sample] - origin + rise;
    }
  }
  for (let i = 0; i < length; i++) cells[layout.isSample / DOUBLE + i] = fractions[i] === 0 ? 1 : 0;
}

function takeSteps({ run }: CompiledEquations, count: number, firstPlace: number, withSensitivities: boolean): number {
  const done = run.integrate(count, Number(withSensitivities), firstPlace);
  if (withSensitivities && done > 0) run.propagate(done, firstPlace);
  return done;
}
