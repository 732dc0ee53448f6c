/** Makes a test input of a given shape, keeps it within its limits, and predicts the bounds that it would give. */
import { isBadInput, UserError } from '../../base/errors.ts';
import { indicesWhere } from '../../base/lists.ts';
import { indexOfName, listed } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import type { Progress } from '../../base/progress.ts';
import { controlsOf, isMain } from '../../estimators/problem.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Plan, Shape } from '../../protocol/plan.ts';
import { alternatingSteps, multisineValues, stepValues, sweepValues } from '../../signal/excitations.ts';
import { tabulate } from '../../signal/series.ts';
import { type Band, givenBand } from '../../status/band.ts';
import { analyseModes } from '../modes.ts';
import { bestSchedule, GRAIN, type Schedule, SHORTEST_HOLD } from './best-steps.ts';
import { PlannedFlight, type Premises } from './planned-flight.ts';

export interface Request {
  readonly shape: Shape;
  readonly controls: readonly string[];
  readonly seconds: number;
  readonly rate: number;
  readonly amplitude: number;
  readonly step: number | undefined;
  /** By response, its largest excursion. */
  readonly limits: ReadonlyMap<string, number>;
}

/** Each with its step time in radians of the mode that it is to excite (Jategaonkar, Flight Vehicle System Identification, chapter 2). */
const MULTISTEPS = { doublet: { lengths: [1, 1], radians: 2.3 }, '3211': { lengths: [3, 2, 1, 1], radians: 1.6 } };
const LEAD_SECONDS = 1;
const USUAL_HIGHEST = 4 * Math.PI;
const MOST_HARMONICS = 2000;

export function designFlight(premises: Premises, request: Request, progress: Progress): Omit<Plan, 'question'> {
  const { shape, controls, seconds, rate, amplitude, limits } = request;
  const time = tabulate(Math.round(seconds * rate) + 1, (i) => i / rate);
  let reached = 0;
  const flight = new PlannedFlight(premises, time, controls, () => progress(reached));
  const report = (fraction: number) => progress((reached = fraction));
  const { responses, unknowns, start } = flight.problem;
  const unused = controls.filter((name) => !controlsOf(flight.problem).includes(name));
  const notes = unused.length > 0 ? [`The active equations do not use ${listed(unused)}.`] : [];
  const valuesOf = (schedule: Schedule) => schedule.map((steps) => stepValues(time, steps));

  /** Sets the inputs to the largest amplitude that keeps the limits, as far as that many corrections find it. */
  function setWithinLimits(inputs: readonly Float64Array[], corrections: number): number {
    let size = amplitude;
    flight.setInputs(inputs, size);
    for (let round = 0; round < corrections && limits.size > 0; round++) {
      const shares = flight
        .excursions()
        .map(
          (values, r) =>
            values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) /
            (limits.get(responses[r].name) ?? Infinity),
        );
      const used = Math.max(...shares);
      if (used <= 1 && (size === amplitude || used > 0.995 || round > corrections / 2)) break;
      flight.setInputs(inputs, (size = Math.min((0.998 * size) / used, amplitude)));
    }
    return size;
  }

  let schedule: Schedule | null = null;
  if (shape === 'best') {
    const main = indicesWhere(unknowns, (unknown) => isMain(flight.problem, unknown));
    const judged = main.length > 0 ? main : [...unknowns.keys()];
    if (judged.length === 0)
      throw new UserError('No parameter is active, so there is nothing to design for: use param NAME +on.');
    const scoreOf = (each: Schedule) => {
      try {
        setWithinLimits(valuesOf(each), 1);
        const bounds = flight.bounds();
        return sumOf(judged.map((i) => Math.log(bounds[i] ?? 1e12))) / judged.length;
      } catch (error) {
        if (isBadInput(error)) return Infinity;
        throw error;
      }
    };
    const rivals = Object.entries(MULTISTEPS).flatMap(([name, { lengths }]) => {
      const steps = Array.from({ length: 40 }, (_, i) => SHORTEST_HOLD + i * GRAIN);
      const scored = steps
        .map((step) => multistepsOf(request, lengths, step))
        .filter((schedule) => schedule !== null)
        .map((schedule) => ({ name, schedule, score: scoreOf(schedule) }));
      return scored.sort((a, b) => a.score - b.score).slice(0, 1);
    });
    if (rivals.length === 0)
      throw new UserError(`${seconds} s is too short for a step on each control: give more seconds.`);
    schedule = bestSchedule(
      rivals.map((rival) => rival.schedule),
      leadOf(request),
      seconds - SHORTEST_HOLD,
      scoreOf,
      report,
    );
    const bestScore = scoreOf(schedule);
    const gains = rivals.map(
      ({ name, score }) => `${(100 * -Math.expm1(bestScore - score)).toFixed(0)}% smaller than with the best ${name}`,
    );
    notes.push(`In the geometric mean, the bounds are ${gains.join(', and ')}.`);
  } else if (shape === 'doublet' || shape === '3211') {
    const step =
      request.step ?? Math.max(Math.round((rate * MULTISTEPS[shape].radians) / modeOf(flight, report)), 1) / rate;
    schedule = multistepsOf(request, MULTISTEPS[shape].lengths, step);
    if (!schedule)
      throw new UserError(
        `Steps of ${formatNumber(step, 3)} s do not fit into ${seconds} s: give more seconds, or a shorter step.`,
      );
    notes.push(`The step time is ${formatNumber(step, 3)} s.`);
  }
  const inputs = schedule
    ? valuesOf(schedule)
    : wavesOf(request, time, givenBand(premises.status.options.band), report);
  flight.setInputs(inputs, amplitude);
  flight.retune();
  const size = setWithinLimits(inputs, 20);
  if (size < amplitude) notes.push(`The limits hold the amplitude to ${formatNumber(size, 3)}.`);
  const declared = premises.model.outline.controls;
  const unitOf = (name: string) => declared[indexOfName(declared, name)].unit;
  return {
    ...{ time, notes },
    controls: controls.map((name, i) => ({ name, unit: unitOf(name), values: inputs[i].map((value) => size * value) })),
    responses: flight.excursions().map((values, r) => ({
      name: responses[r].name,
      unit: responses[r].unit,
      values,
      limit: limits.get(responses[r].name) ?? null,
    })),
    bounds: flight.boundsWithStarts().map((predicted, i) => ({
      name: unknowns[i].parameter.name,
      value: start[i],
      flown: unknowns[i].parameter.bound,
      predicted,
    })),
    card: (schedule ?? []).map((steps, i) => {
      const moves = steps.map(
        ({ start, level }) =>
          `${level === 0 ? 'trim' : (level > 0 ? '+' : '') + formatNumber(size * level, 3)} at ${formatNumber(start, 4)} s`,
      );
      return `${controls[i]}${unitOf(controls[i]) && `, ${unitOf(controls[i])}`}: ${moves.join('; ')}`;
    }),
  };
}

const leadOf = ({ seconds }: Request): number => Math.min(LEAD_SECONDS, Math.round(seconds / 10 / GRAIN) * GRAIN);

/** One control after another, each in its share of the time. Null if they do not fit. */
function multistepsOf(request: Request, lengths: readonly number[], step: number): Schedule | null {
  const lead = leadOf(request);
  const share = Math.floor((request.seconds - lead) / request.controls.length / GRAIN) * GRAIN;
  if (sumOf(lengths) * step > share - SHORTEST_HOLD) return null;
  const durations = lengths.map((length) => length * step);
  return request.controls.map((_, i) => alternatingSteps(lead + i * share, durations));
}

/** In rad/s: the fastest oscillation, or else the fastest mode. */
function modeOf({ problem }: PlannedFlight, progress: Progress): number {
  const modes = problem.states.length > 0 ? analyseModes(problem, 1, progress).modes : [];
  const frequency = (modes.find(({ imaginary }) => imaginary > 0) ?? modes.at(0))?.naturalFrequency;
  if (!frequency) throw new UserError('The model has no mode to take a step time from: give step=SECONDS.');
  return frequency;
}

function wavesOf(request: Request, time: Float64Array, band: Band | null, progress: Progress): Float64Array[] {
  const { shape, controls, rate } = request;
  const seconds = time[time.length - 1];
  const share = shape === 'sweep' ? (seconds - leadOf(request)) / controls.length - leadOf(request) : seconds;
  const [given, high] = band ?? [0, Math.min(USUAL_HIGHEST, (Math.PI * rate) / 4)];
  const low = given || (4 * Math.PI) / share;
  if (high >= Math.PI * rate)
    throw new UserError(
      `${rate} samples a second cannot hold ${formatNumber(high, 3)} rad/s: give a higher rate, or set band.`,
    );
  const tooShort = new UserError(
    `${formatNumber(seconds)} s is too short for this band and these controls: give more seconds, or set band.`,
  );
  if (!(share > 0 && high > low)) throw tooShort;
  if (shape === 'sweep')
    return controls.map((_, i) => sweepValues(time, leadOf(request) + i * (share + leadOf(request)), share, low, high));
  const [first, last] = [
    Math.ceil((low * seconds) / (2 * Math.PI) - 1e-6) || 1,
    Math.floor((high * seconds) / (2 * Math.PI) + 1e-6),
  ];
  if (last - first + 1 < controls.length) throw tooShort;
  if (last > MOST_HARMONICS)
    throw new UserError(
      `A multisine may reach its ${MOST_HARMONICS}th harmonic, and this one needs the ${last}th: give fewer seconds, or set band.`,
    );
  // Harmonics that no two controls share make them orthogonal.
  const harmonics = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  return controls.map((_, i) =>
    multisineValues(
      time,
      harmonics.filter((k) => (k - first) % controls.length === i),
      (fraction) => progress((i + fraction) / controls.length),
    ),
  );
}
