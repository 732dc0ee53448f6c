/** What a fit matches: the lines of frequency in the band, from each stretch of its windows or from a table. */
import { indexOfName } from '../../base/names.ts';
import type { FrequencyTable } from '../../data/frequency-table.ts';
import { turnedBy } from '../../linalg/complex.ts';
import { binWidth, spectrumOf } from '../../signal/fourier.ts';
import { type SampleRange, tabulate } from '../../signal/series.ts';
import type { Band } from '../../status/band.ts';
import { columnOf } from '../problem/columns.ts';
import type { Problem, ProblemWindow } from '../problem/problem.ts';
import { bandOf, Instrument, rowsIn, stretchesOf } from './bins.ts';

export interface Lines {
  readonly window: ProblemWindow;
  /** Null for a table, which has no transients. */
  readonly stretch: SampleRange | null;
  readonly firstBin: number;
  readonly frequencies: Float64Array;
  /** For each response, a complex vector; and how many lines it has, since a slow one lacks the highest. */
  readonly measured: readonly Float64Array[];
  readonly counts: readonly number[];
  /** By its place among the kernel's signals. */
  readonly inputAt: (slot: number) => Float64Array;
  readonly instrument: Instrument | null;
}

const known = new WeakMap<Problem['kernelData'], Lines[]>();

export function linesOf(problem: Problem): Lines[] {
  const { setup, windows, kernelData } = problem;
  const found = known.get(kernelData);
  if (found) return found;
  const [band, table] = [bandOf(setup) ?? ([0, Infinity] as const), setup.data.frequencyTable];
  const lines = windows.flatMap((window) =>
    table ? linesOfTable(problem, window, table, band) : linesOfWindow(problem, window, band),
  );
  known.set(kernelData, lines);
  return lines;
}

function linesOfWindow({ setup, responses, kernelData }: Problem, window: ProblemWindow, band: Band): Lines[] {
  const { time, reference } = setup.data;
  return stretchesOf(setup, window, band).map(({ stretch, bins, counts }) => {
    const binsOf = (values: Float64Array) =>
      spectrumOf(time, values, stretch).subarray(2 * bins.first, 2 * bins.last + 2);
    const width = binWidth(time, stretch);
    return {
      window,
      stretch,
      counts,
      firstBin: bins.first,
      frequencies: tabulate(bins.last - bins.first + 1, (k) => (bins.first + k) * width),
      measured: responses.map(({ name }) => binsOf(columnOf(setup.data, name, false))),
      inputAt: (slot) => binsOf(kernelData.columns[slot]),
      instrument: reference ? new Instrument(binsOf(reference), bins.first) : null,
    };
  });
}

/** The places among the kernel's signals of the controls that drive the active equations. */
export const drivingSlots = ({ kernel, setup }: Problem): number[] =>
  kernel.signals.flatMap(({ name, role, atStartOnly }, slot) =>
    role === 'input' && !atStartOnly && indexOfName(setup.model.outline.controls, name) >= 0 ? slot : [],
  );

/** A table's coherence is capped here. It has only two or three digits, so a 1 does not mean a perfect row. */
const HIGHEST_COHERENCE = 0.99;

/** Each row is the input that would give a response of the row's weight, so that the residual is a relative error. */
function linesOfTable(problem: Problem, window: ProblemWindow, table: FrequencyTable, band: Band): Lines {
  const rows = rowsIn(table, window, band);
  const byBounds = rows.map((row) => 20 / Math.LN10 / table.gainBound[row]);
  const byCoherence = rows.map((row) => (1 / Math.min(table.coherence[row], HIGHEST_COHERENCE) - 1) ** -0.5);
  const weights = [byBounds, byCoherence].find((each) => each.every(Number.isFinite)) ?? rows.map(() => 1);
  const input = Float64Array.from(
    rows.flatMap((row, k) =>
      turnedBy((-table.phase[row] * Math.PI) / 180).map((part) => weights[k] * 10 ** (-table.gain[row] / 20) * part),
    ),
  );
  return {
    window,
    stretch: null,
    firstBin: 0,
    frequencies: Float64Array.from(rows, (row) => table.frequency[row]),
    measured: [Float64Array.from(weights.flatMap((weight) => [weight, 0]))],
    counts: [rows.length],
    inputAt: (slot) => (drivingSlots(problem).includes(slot) ? input : input.map(() => 0)),
    instrument: null,
  };
}
