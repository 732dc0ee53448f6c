/** Makes a test input of a given shape, keeps it within its limits, and predicts the bounds that it would give. */
import { UserError } from '../../base/errors.ts';
import { indexOfName } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import type { Progress } from '../../base/progress.ts';
import { listed } from '../../base/wording.ts';
import { controlsOf } from '../../estimators/problem/problem.ts';
import type { Plan } from '../../protocol/plan.ts';
import { stepValues } from '../../signal/excitations.ts';
import { tabulate } from '../../signal/series.ts';
import { givenBand } from '../../status/band.ts';
import { quantity } from '../../status/quantities.ts';
import { analyseModes } from '../modes.ts';
import { bestSteps } from './best-steps.ts';
import { optimismOf, PlannedFlight, type PlanningBasis } from './planned-flight.ts';
import { MULTISTEPS, multistepsOf, type Request, type Schedule, wavesOf } from './shapes.ts';

export function designFlight(basis: PlanningBasis, request: Request, progress: Progress): Omit<Plan, 'question'> {
  const { controls, seconds, rate, amplitude, limits } = request;
  const time = tabulate(Math.round(seconds * rate) + 1, (i) => i / rate);
  let reached = 0;
  const flight = new PlannedFlight(basis, time, controls, () => progress(reached));
  const report = (fraction: number) => progress((reached = fraction));
  const { responses, unknowns, start } = flight.problem;
  const stepped = stepsOf(flight, request, report);
  const inputs =
    stepped?.schedule.map((steps) => stepValues(time, steps)) ??
    wavesOf(request, time, givenBand(basis.status.options.band), report);
  flight.setInputs(inputs, amplitude);
  flight.retune();
  const size = flight.setInputsWithin(request, inputs, 20);
  const unused = controls.filter((name) => !controlsOf(flight.problem).includes(name));
  const declared = basis.model.outline.controls;
  const units = controls.map((name) => declared[indexOfName(declared, name)].unit);
  const commonUnit = new Set(units).size === 1 ? units[0] : '';
  return {
    time,
    notes: [
      ...(unused.length > 0 ? [`The active equations do not use ${listed(unused)}.`] : []),
      ...(stepped ? [stepped.note] : []),
      ...(size < amplitude ? [`The limits hold the amplitude to ${quantity(size, commonUnit, 3)}.`] : []),
      ...cautionOn(optimismOf(basis, () => progress(reached))),
    ],
    controls: controls.map((name, i) => ({ name, unit: units[i], values: inputs[i].map((value) => size * value) })),
    responses: flight.excursions().map((values, r) => ({
      name: responses[r].name,
      unit: responses[r].unit,
      values,
      limit: limits.get(responses[r].name) ?? null,
    })),
    bounds: flight.boundsWithStarts().map((predicted, i) => ({
      name: unknowns[i].parameter.name,
      value: start[i],
      flown: basis.flownBoundOf(unknowns[i].parameter.name),
      predicted,
    })),
    card: (stepped?.schedule ?? []).map((steps, i) => ({
      control: controls[i],
      unit: units[i],
      moves: steps.map(({ start, level }) => ({ start, deflection: size * level })),
    })),
  };
}

/** Null for a shape that has no steps. */
function stepsOf(
  flight: PlannedFlight,
  request: Request,
  progress: Progress,
): { schedule: Schedule; note: string } | null {
  const { shape, rate, seconds } = request;
  if (shape === 'best') return bestSteps(flight, request, progress);
  if (shape !== 'doublet' && shape !== '3211') return null;
  const { lengths, radians } = MULTISTEPS[shape];
  const step = request.step ?? Math.max(Math.round((rate * radians) / modeOf(flight, progress)), 1) / rate;
  const schedule = multistepsOf(request, lengths, step);
  if (!schedule)
    throw new UserError(
      `Steps of ${formatNumber(step, 3)} s do not fit into ${seconds} s: give more seconds, or a shorter step.`,
    );
  return { schedule, note: `The step time is ${formatNumber(step, 3)} s.` };
}

/** In rad/s: the fastest oscillation, or else the fastest mode. */
function modeOf({ problem }: PlannedFlight, progress: Progress): number {
  const modes = problem.states.length > 0 ? analyseModes(problem, 1, progress).modes : [];
  const frequency = (modes.find(({ imaginary }) => imaginary > 0) ?? modes.at(0))?.naturalFrequency;
  if (!frequency) throw new UserError('The model has no mode to take a step time from: give step=SECONDS.');
  return frequency;
}

/** A factor below this is within the scatter of the bounds themselves. */
const NOTABLE_OPTIMISM = 1.5;

const cautionOn = (optimism: number): string[] => [
  'The planned bounds are for calm air and a true model.',
  ...(optimism > NOTABLE_OPTIMISM
    ? [
        `On the flight that was flown, the real bounds were typically ${formatNumber(optimism, 2)} times as wide as such a plan gives. Expect the same in like air.`,
      ]
    : []),
];
