/** The measured frequency response of a pair of signals, beside the model's. */
import { unlessBadInput, UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import { finiteOrNull } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import { columnOf } from '../estimators/problem/columns.ts';
import { bandOf } from '../estimators/frequency/bins.ts';
import { FrequencyModel } from '../estimators/frequency/linear-model.ts';
import { openLoopOf } from '../estimators/problem/open-loop.ts';
import { controlsOf, type Problem, type Setup } from '../estimators/problem/problem.ts';
import type { Complex } from '../linalg/complex.ts';
import { sumOf } from '../linalg/vectors.ts';
import type { FrequencyResponse } from '../protocol/frequency.ts';
import { unwrap } from '../signal/filters.ts';
import { binWidth, lastBin, spectrumOf } from '../signal/fourier.ts';
import { type LocalResponse, localResponse } from '../signal/local-response.ts';
import { isAtRest } from '../signal/robust.ts';
import { partOf, travelOf } from '../signal/series.ts';
import { samplesOfEach } from '../status/windows.ts';
import { transferFunctionOf } from './transfer-function.ts';

interface Named {
  readonly name: string;
  readonly values: Float64Array;
}

export interface Pair {
  readonly response: Named;
  readonly input: Named;
}

const POINTS_PER_DECADE = 60;
const [FEWEST_SAMPLES, FEWEST_PERIODS] = [40, 2];
/** In degrees. A point that is less sure says nothing about a model. */
const WIDEST_PHASE_BOUND = 10;
const [DECIBELS, DEGREES] = [20 / Math.LN10, 180 / Math.PI];

/** By response. The points lie on one lattice whatever the band, so that dragging its edge finds them again. */
const known = new WeakMap<Float64Array, { key: readonly unknown[]; points: Map<number, LocalResponse | null> }[]>();
const MOST_KEPT = 4;

/** Over the band, or with `isWide` over all that the windows can show. */
export function frequencyResponseOf(
  setup: Setup,
  problem: Problem | null,
  { response, input }: Pair,
  isWide: boolean,
  progress: Progress,
): FrequencyResponse {
  const { data, status, model } = setup;
  const windows = samplesOfEach(status.windows, data).filter(({ first, last }) => last - first >= FEWEST_SAMPLES);
  if (windows.length === 0)
    throw new UserError(`A frequency response needs a window of more than ${FEWEST_SAMPLES} samples.`);
  if (status.options.reference !== 'none' && !data.reference)
    throw new UserError('The data lack the reference: use set reference COLUMN, or none.');
  const moves = (values: Float64Array) => windows.some((window) => spectrumOf(data.time, values, window).some(Boolean));
  const still = [response, input].find(({ values }) => !moves(values));
  if (still) throw new UserError(`${still.name} does not move in the windows, so there is no frequency response.`);
  const active = problem ? controlsOf(problem) : [];
  const controls = active.includes(input.name) ? active : model.outline.controls.map(({ name }) => name);
  const others = (controls.includes(input.name) ? controls : [])
    .filter((name) => name !== input.name && name !== response.name)
    .map((name) => columnOf(data, name, true))
    .filter(moves);
  const spectra = windows.map((window) => {
    const spectrum = (values: Float64Array) => spectrumOf(data.time, values, window);
    return {
      isAtRest: [response.values, input.values].every((values) => isAtRest(partOf(values, window))),
      binWidth: binWidth(data.time, window),
      response: spectrum(response.values),
      inputs: [...others, input.values].map(spectrum),
      reference: data.reference ? spectrum(data.reference) : null,
    };
  });
  const lowest = FEWEST_PERIODS * Math.min(...spectra.map(({ binWidth }) => binWidth));
  const highest = Math.max(...windows.map((window, w) => lastBin(window) * spectra[w].binWidth));
  const [low, high] = bandOf(setup, [input.values]) ?? [lowest, highest];
  const band = [Math.max(low, lowest), Math.min(high, highest)] as const;
  if (!(band[1] > band[0]))
    throw new UserError(
      `These windows only reach from ${lowest.toPrecision(3)} to ${highest.toPrecision(3)} rad/s: use set band auto.`,
    );

  const points = pointsKeptFor(response.values, [input.values, data.reference, JSON.stringify(windows), ...others]);
  const [from, to] = isWide ? [lowest, highest] : band;
  const lattice = Array.from(
    { length: Math.ceil(POINTS_PER_DECADE * Math.log10(to / from)) + 1 },
    (_, i) => 10 ** ((Math.floor(POINTS_PER_DECADE * Math.log10(from)) + i) / POINTS_PER_DECADE),
  );
  const found = [from, ...lattice.filter((frequency) => frequency > from && frequency < to), to].flatMap(
    (frequency, i) => {
      progress(i / lattice.length);
      if (!points.has(frequency)) points.set(frequency, localResponse(spectra, frequency));
      const point = points.get(frequency);
      return point ? { ...point, frequency } : [];
    },
  );
  if (found.length === 0) throw new UserError(`${input.name} cannot be told from the other inputs in these windows.`);
  const frequency = found.map((point) => point.frequency);
  const spreads = found.map(({ value, variance }) => Math.sqrt(variance / 2) / Math.hypot(...value));
  const surest = spreads.indexOf(Math.min(...spreads));
  const measured = {
    response: response.name,
    input: input.name,
    frequency,
    band,
    ...polarOf(
      found.map(({ value }) => value),
      surest,
      0,
    ),
    coherence: found.map(({ coherence }) => coherence),
    gainBound: spreads.map((spread) => DECIBELS * spread),
    phaseBound: spreads.map((spread) => DEGREES * spread),
  };
  const linear = problem && modelResponse(problem, response.name, input.name, frequency);
  if (!linear) return { ...measured, model: null };
  const computed = polarOf(linear.gains, surest, measured.phase[surest]);
  return {
    ...measured,
    model: { ...computed, cost: costOf(measured, computed), transferFunction: linear.transferFunction },
  };
}

function pointsKeptFor(response: Float64Array, key: readonly unknown[]): Map<number, LocalResponse | null> {
  const kept = known.get(response) ?? [];
  const entry = kept.find((each) => each.key.length === key.length && each.key.every((part, i) => part === key[i])) ?? {
    key,
    points: new Map<number, LocalResponse | null>(),
  };
  known.set(response, [entry, ...kept.filter((each) => each !== entry)].slice(0, MOST_KEPT));
  return entry.points;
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
  const model = new FrequencyModel(problem, problem.windows[0], problem.start);
  const gains = frequencies.map((frequency) => (model.tuneTo(frequency), model.gain(row, slot)));
  return gains.every((gain) => Math.hypot(...gain) > 0)
    ? { gains, transferFunction: transferFunctionOf(model, row, slot) }
    : null;
}

/** Tischler and Remple's J (Aircraft and Rotorcraft System Identification, 2012, chapter 11). Under 100 is acceptable, and under 50 close. */
function costOf(
  { frequency, band, gain, phase, coherence, phaseBound }: Omit<FrequencyResponse, 'model'>,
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
  const named = (name: string) => ({ name, values: columnOf(problem.setup.data, name, false) });
  const moving = controlsOf(problem).filter((name) => travelOf(named(name).values) > 0);
  const pairs = problem.responses.flatMap(({ name }) =>
    moving.map((control) => ({ response: named(name), input: named(control) })),
  );
  return pairs.slice(0, MOST_PAIRS).flatMap((pair) => {
    return unlessBadInput(() => frequencyResponseOf(problem.setup, problem, pair, false, progress), []);
  });
}
