/** The fast path: a block of Runge-Kutta or Euler steps in one call to WebAssembly, and their sensitivities in another. */
import { DOUBLE } from '../wasm/assembler.ts';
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
    for (let i = 0; i < count; i++) cells[start + i] = column[first + i];
    cells[start + count] = column[after];
  }
  cells.fill(1, layout.isSample / DOUBLE, layout.isSample / DOUBLE + count);
  run.preparePoints(count, data.time[window.first]);
  return takeSteps(equations, count, 0, withSensitivities);
}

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
  // Where each step starts: after which sample, and how far toward the next.
  const samples: number[] = [];
  const fractions: number[] = [];
  for (let sample = first; sample < first + count; sample++) {
    const ends = stepEnds(sample);
    for (let i = 0; i < (sample < last ? ends.length : 1); i++) {
      samples.push(sample);
      fractions.push(i === 0 ? 0 : ends[i - 1]);
    }
  }
  const stepCount = samples.length;
  samples.push(Math.min(first + count, last));
  fractions.push(0);
  for (let step = 0; step < stepCount; step += capacity) {
    const length = Math.min(capacity, stepCount - step);
    writeColumns(equations, samples, fractions, step, length);
    equations.run.preparePoints(length, 0);
    const done = takeSteps(equations, length, samples[step] - first + Math.ceil(fractions[step]), withSensitivities);
    if (done < length) return samples[step + done] - first;
  }
  return count;
}

/** For `length` steps from `firstStep`, and the one after. */
function writeColumns(
  { cells, layout, reader, system }: CompiledEquations,
  samples: readonly number[],
  fractions: readonly number[],
  firstStep: number,
  length: number,
): void {
  const { data, window } = reader;
  for (let slot = 0; slot <= data.columns.length; slot++) {
    const column = slot === 0 ? data.time : data.columns[slot - 1];
    const origin = slot === 0 ? data.time[window.first] : 0;
    const isHeld = slot > 0 && system.signals[slot - 1].isHeld;
    const start = layout.columns / DOUBLE + slot * (layout.block.capacity + 1);
    for (let i = 0; i <= length; i++) {
      const sample = samples[firstStep + i];
      const fraction = fractions[firstStep + i];
      const rise = isHeld || fraction === 0 ? 0 : fraction * (column[sample + 1] - column[sample]);
      cells[start + i] = column[sample] - origin + rise;
    }
  }
  for (let i = 0; i < length; i++) cells[layout.isSample / DOUBLE + i] = fractions[firstStep + i] === 0 ? 1 : 0;
}

function takeSteps({ run }: CompiledEquations, count: number, firstPlace: number, withSensitivities: boolean): number {
  const done = run.integrate(count, Number(withSensitivities), firstPlace);
  if (withSensitivities && done > 0) run.propagate(done, firstPlace);
  return done;
}
