/** The measured frequency response of a pair of signals, beside the model's. */
import { unlessBadInput, UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import { finiteOrNull } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import { bridgeGaps } from '../data/gaps.ts';
import type { FrequencyTable } from '../data/frequency-table.ts';
import { columnOf } from '../estimators/problem/columns.ts';
import { bandOf, rowsIn } from '../estimators/frequency/bins.ts';
import { FrequencyModel } from '../estimators/frequency/linear-model.ts';
import { drivingSlots } from '../estimators/frequency/lines.ts';
import { openLoopOf } from '../estimators/problem/open-loop.ts';
import { controlsOf, type Problem, type Setup } from '../estimators/problem/problem.ts';
import type { Complex } from '../linalg/complex.ts';
import { sumOf } from '../linalg/vectors.ts';
import type { FrequencyResponse } from '../protocol/frequency.ts';
import { unwrap } from '../signal/filters.ts';
import { FEWEST_SAMPLES, latticeOver, MeasuredResponse, spreadOf } from '../signal/measured-response.ts';
import { partOf, travelOf } from '../signal/series.ts';
import { heldInputs } from '../status/hold.ts';
import { samplesOfEach } from '../status/windows.ts';
import { transferFunctionOf } from './transfer-function.ts';

interface Named {
  readonly name: string;
  readonly values: Float64Array;
}

interface Pair {
  readonly response: Named;
  readonly input: Named;
}

type Measured = Required<Omit<FrequencyResponse, 'model'>>;

/** In degrees. A point that is less sure says nothing about a model. */
const WIDEST_PHASE_BOUND = 10;
const [DECIBELS, DEGREES] = [20 / Math.LN10, 180 / Math.PI];

/** By response. */
const known = new WeakMap<Float64Array, { key: readonly unknown[]; measured: MeasuredResponse }[]>();
const MOST_KEPT = 4;

function keptFor(response: Float64Array, key: readonly unknown[], make: () => MeasuredResponse): MeasuredResponse {
  const kept = known.get(response) ?? [];
  const entry = kept.find((each) => each.key.length === key.length && each.key.every((part, i) => part === key[i])) ?? {
    key,
    measured: make(),
  };
  known.set(response, [entry, ...kept.filter((each) => each !== entry)].slice(0, MOST_KEPT));
  return entry.measured;
}

function measuredResponseOf({ data, status, model }: Setup, problem: Problem | null, { response, input }: Pair) {
  const windows = samplesOfEach(status.windows, data);
  if (status.options.reference !== 'none' && !data.reference)
    throw new UserError('The data lack the reference: use set reference COLUMN, or none.');
  const moves = (values: Float64Array) => windows.some((window) => travelOf(partOf(values, window)) > 0);
  const still = [response, input].find(({ values }) => !moves(values));
  if (still) throw new UserError(`${still.name} does not move in the windows, so there is no frequency response.`);
  const active = problem ? controlsOf(problem) : [];
  const controls = active.includes(input.name) ? active : model.outline.controls.map(({ name }) => name);
  const others = (controls.includes(input.name) ? controls : [])
    .filter((name) => name !== input.name && name !== response.name)
    .map((name) => columnOf(data, name, true))
    .filter(moves);
  const isHeld = heldInputs(status.options.hold, model.outline).includes(input.name);
  const key = [input.values, isHeld, data.reference, JSON.stringify(windows), ...others];
  return keptFor(response.values, key, () => {
    const filled = isHeld ? bridgeGaps(data, input.values, true).values : input.values;
    return new MeasuredResponse(
      { time: data.time, response: response.values, input: filled, others, reference: data.reference ?? null },
      windows,
    );
  });
}

/** Over the band, or with `isWide` over all that the windows can show. */
export function frequencyResponseOf(
  setup: Setup,
  problem: Problem | null,
  pair: Pair,
  isWide: boolean,
  progress: Progress,
): FrequencyResponse {
  const { response, input } = pair;
  const measured = measuredResponseOf(setup, problem, pair);
  if (measured.stretches.length === 0)
    throw new UserError(`A frequency response needs a window of more than ${FEWEST_SAMPLES} samples with no hole.`);
  const [lowest, highest] = measured.reach;
  const [low, high] = bandOf(setup, [input.values]) ?? measured.reach;
  const band = [Math.max(low, lowest), Math.min(high, highest)] as const;
  if (!(band[1] > band[0]))
    throw new UserError(
      `These windows only reach from ${lowest.toPrecision(3)} to ${highest.toPrecision(3)} rad/s: use set band auto.`,
    );
  const span = isWide ? measured.reach : band;
  const found = measured.pointsBetween(span[0], span[1], progress);
  if (found.length === 0)
    throw new UserError(
      `From ${span[0].toPrecision(3)} to ${span[1].toPrecision(3)} rad/s, the response of ${response.name} to ${input.name} cannot be told from noise or from that to other inputs.`,
    );
  const spreads = found.map(spreadOf);
  const values = found.map(({ value }) => value);
  return withModel(problem, {
    response: response.name,
    input: input.name,
    frequency: found.map(({ frequency }) => frequency),
    band,
    span,
    ...polarOf(values, spreads.indexOf(Math.min(...spreads)), 0),
    coherence: found.map(({ coherence }) => coherence),
    // Two bounds span a circle of two deviations about the value, which in dB reaches farther down than up.
    gainBound: spreads.map((spread) => (-DECIBELS * Math.log1p(-2 * spread)) / 2),
    phaseBound: spreads.map((spread) => (DEGREES * Math.asin(2 * spread)) / 2),
  });
}

/** A table is taken to be of the model's one response to its one input. */
export const pairOfTable = (problem: Problem | null): { response: string; input: string } => ({
  response: problem?.responses[0].name ?? 'response',
  input: problem?.kernel.signals[drivingSlots(problem)[0]].name ?? 'input',
});

/** Where the table does not say, the coherence is 1 and the bounds are 0. */
export function tabledResponseOf(
  setup: Setup,
  problem: Problem | null,
  table: FrequencyTable,
  isWide: boolean,
): FrequencyResponse {
  const [low, high] = bandOf(setup) ?? [0, Infinity];
  const rows = samplesOfEach(setup.status.windows, setup.data)
    .flatMap((window) => rowsIn(table, window, isWide ? [0, Infinity] : [low, high]))
    .sort((a, b) => table.frequency[a] - table.frequency[b]);
  if (rows.length === 0) throw new UserError('The table has no complete row in the band: use set band auto.');
  const column = (values: Float64Array, otherwise = 0) =>
    rows.map((row) => (Number.isFinite(values[row]) ? values[row] : otherwise));
  const frequency = column(table.frequency);
  const span = [frequency[0], frequency[frequency.length - 1]] as const;
  const inSpan = (edge: number) => Math.min(Math.max(edge, span[0]), span[1]);
  return withModel(problem, {
    ...pairOfTable(problem),
    frequency,
    band: [inSpan(low), inSpan(high)],
    span,
    gain: column(table.gain),
    phase: [...unwrap(Float64Array.from(column(table.phase)), 360)],
    coherence: column(table.coherence, 1),
    gainBound: column(table.gainBound),
    phaseBound: column(table.phaseBound),
  });
}

function withModel(problem: Problem | null, measured: Measured): FrequencyResponse {
  const { frequency, span, phase, phaseBound } = measured;
  const all = [...new Set([...frequency, ...latticeOver(...span)])].sort((a, b) => a - b);
  const linear = problem && modelResponse(problem, measured.response, measured.input, all);
  if (!linear) return { ...measured, model: null };
  const places = new Map(all.map((each, i) => [each, i]));
  const surest = phaseBound.reduce((best, bound, i) => (bound < phaseBound[best] ? i : best), 0);
  const curve = polarOf(linear.gains, places.get(frequency[surest]) ?? 0, phase[surest]);
  const atPoints = (values: readonly number[]) => frequency.map((each) => values[places.get(each) ?? 0]);
  const computed = { gain: atPoints(curve.gain), phase: atPoints(curve.phase) };
  return {
    ...measured,
    model: {
      ...computed,
      cost: costOf(measured, computed),
      transferFunction: linear.transferFunction,
      ...(all.length > frequency.length && { curve: { frequency: all, ...curve } }),
    },
  };
}

/** The phase has no jumps, and at one point lies within half a turn of `near`. */
function polarOf(values: readonly Complex[], point: number, near: number) {
  const phase = unwrap(
    Float64Array.from(values, ([re, im]) => DEGREES * Math.atan2(im, re)),
    360,
  );
  const turns = Math.round((phase[point] - near) / 360);
  return {
    gain: values.map((value) => DECIBELS * Math.log(Math.hypot(...value))),
    phase: Array.from(phase, (angle) => angle - 360 * turns),
  };
}

function modelResponse(posed: Problem, response: string, input: string, frequencies: readonly number[]) {
  if (!('equations' in posed.setup.model)) return null;
  const problem = posed.traits.matchesSpectra ? posed : openLoopOf(posed);
  const row = indexOfName(problem.responses, response);
  const slot = problem.kernel.signals.findIndex(({ name, role }) => role === 'input' && keyOf(name) === keyOf(input));
  if (row < 0 || slot < 0) return null;
  const model = new FrequencyModel(
    problem,
    problem.windows[0],
    problem.start,
    problem.setup.data.frequencyTable ? null : problem.windows[0],
  );
  const gains = frequencies.map((frequency) => (model.tuneTo(frequency), model.gain(row, slot)));
  return gains.every((gain) => Math.hypot(...gain) > 0)
    ? { gains, transferFunction: transferFunctionOf(model, row, slot) }
    : null;
}

/** Tischler and Remple's J (Aircraft and Rotorcraft System Identification, 2012, chapter 11). Under 100 is acceptable, and under 50 close. */
function costOf(
  { frequency, band, gain, phase, coherence, phaseBound }: Measured,
  model: { gain: number[]; phase: number[] },
): number | null {
  const inBand = [...frequency.keys()].filter(
    (i) => frequency[i] > band[0] && frequency[i] < band[1] && phaseBound[i] < WIDEST_PHASE_BOUND,
  );
  const terms = inBand.map((i) => {
    const turns = (phase[i] - model.phase[i]) / 360;
    return (
      (1.58 * (1 - Math.exp(-coherence[i]))) ** 2 *
      ((gain[i] - model.gain[i]) ** 2 + 0.01745 * (360 * (turns - Math.round(turns))) ** 2)
    );
  });
  return finiteOrNull((20 * sumOf(terms)) / terms.length);
}

const MOST_PAIRS = 12;

/** Each fitted response to each control that moves. */
export function fittedResponsesOf(problem: Problem, progress: Progress): FrequencyResponse[] {
  const { setup } = problem;
  if (setup.data.frequencyTable) return [tabledResponseOf(setup, problem, setup.data.frequencyTable, false)];
  const named = (name: string) => ({ name, values: columnOf(problem.setup.data, name, false) });
  const moving = controlsOf(problem).filter((name) => travelOf(named(name).values) > 0);
  const pairs = problem.responses.flatMap(({ name }) =>
    moving.map((control) => ({ response: named(name), input: named(control) })),
  );
  return pairs
    .slice(0, MOST_PAIRS)
    .flatMap((pair) => unlessBadInput(() => frequencyResponseOf(setup, problem, pair, false, progress), []));
}
