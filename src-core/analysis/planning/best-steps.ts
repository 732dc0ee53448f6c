/** Searches for the steps that leave the smallest bounds, by small seeded changes of which the better are kept. */
import { unlessBadInput, UserError } from '../../base/errors.ts';
import { indicesWhere } from '../../base/lists.ts';
import type { Progress } from '../../base/progress.ts';
import { uniformFrom } from '../../base/random.ts';
import { isMain } from '../../estimators/problem/roles.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { type LevelChange, stepValues } from '../../signal/excitations.ts';
import type { PlannedFlight } from './planned-flight.ts';
import { GRAIN, leadOf, MULTISTEPS, multistepsOf, type Request, type Schedule, SHORTEST_HOLD } from './shapes.ts';

const TRIALS = 1200;
const LEVELS = [-1, -1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1, 1];
/** A further movement must lower the bounds by this share. */
const PRICE_OF_STEP = 0.004;

const STEP_TIMES = Array.from({ length: 40 }, (_, i) => SHORTEST_HOLD + i * GRAIN);
/** Stands for the bound of what a flight would not determine. */
const HOPELESS_BOUND = 1e12;

/** The search starts from the best doublet and the best 3-2-1-1, and `note` says how far it beats them. */
export function bestSteps(
  flight: PlannedFlight,
  request: Request,
  progress: Progress,
): { schedule: Schedule; note: string } {
  const scoreOf = scorerOf(flight, request);
  const rivals = Object.entries(MULTISTEPS).flatMap(([name, { lengths }]) =>
    STEP_TIMES.map((step) => multistepsOf(request, lengths, step))
      .filter((schedule) => schedule !== null)
      .map((schedule) => ({ name, schedule, score: scoreOf(schedule) }))
      .sort((a, b) => a.score - b.score)
      .slice(0, 1),
  );
  if (rivals.length === 0)
    throw new UserError(`${request.seconds} s is too short for a step on each control: give more seconds.`);
  const starts = rivals.map((rival) => rival.schedule);
  const schedule = improved(starts, leadOf(request), request.seconds - SHORTEST_HOLD, scoreOf, progress);
  const bestScore = scoreOf(schedule);
  const gains = rivals.map(
    ({ name, score }) => `${(100 * -Math.expm1(bestScore - score)).toFixed(0)}% smaller than with the best ${name}`,
  );
  return { schedule, note: `In the geometric mean, the bounds are ${gains.join(', and ')}.` };
}

/** A schedule's score is the mean logarithm of the bounds of the main parameters, once it keeps the limits. */
function scorerOf(flight: PlannedFlight, request: Request): (schedule: Schedule) => number {
  const { unknowns } = flight.problem;
  const main = indicesWhere(unknowns, (unknown) => isMain(flight.problem, unknown));
  const judged = main.length > 0 ? main : [...unknowns.keys()];
  if (judged.length === 0)
    throw new UserError('No parameter is active, so there is nothing to design for: use param NAME +on.');
  return (schedule) => {
    return unlessBadInput(() => {
      flight.setInputsWithin(
        request,
        schedule.map((steps) => stepValues(flight.time, steps)),
        1,
      );
      const bounds = flight.bounds();
      return sumOf(judged.map((i) => Math.log(bounds[i] ?? HOPELESS_BOUND))) / judged.length;
    }, Infinity);
  };
}

/** The steps stay between `from` and `to`. */
function improved(
  starts: readonly Schedule[],
  from: number,
  to: number,
  scoreOf: (schedule: Schedule) => number,
  progress: Progress,
): Schedule {
  const random = uniformFrom(1);
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
  const scored = (schedule: Schedule) => ({
    schedule,
    score: scoreOf(schedule) + PRICE_OF_STEP * schedule.flat().length,
  });

  function changed(steps: readonly LevelChange[]): LevelChange[] {
    const [index, shift] = [Math.floor(random() * steps.length), GRAIN * pick([-3, -2, -1, -1, 1, 1, 2, 3])];
    const moved = (isMoved: (i: number) => boolean) =>
      steps.map((step, i) => (isMoved(i) ? { ...step, start: step.start + shift } : step));
    const pulse = () => {
      const start = from + random() * (to - from);
      const end = start + SHORTEST_HOLD + 2 * random() ** 2;
      const [before, after] = [
        steps.filter((step) => step.start < start - SHORTEST_HOLD),
        steps.filter((step) => step.start > end + SHORTEST_HOLD),
      ];
      const level = steps.findLast((step) => step.start <= end + SHORTEST_HOLD)?.level ?? 0;
      return [...before, { start, level: pick(LEVELS) }, { start: end, level }, ...after];
    };
    const changes = [
      pulse,
      pulse,
      () => moved((i) => i === index),
      () => moved((i) => i >= index),
      () => steps.with(index, { ...steps[index], level: pick(LEVELS) }),
      () => steps.toSpliced(index, 1),
    ];
    return pick(changes)()
      .map(({ start, level }) => ({ start: Math.round(start / GRAIN) * GRAIN, level }))
      .filter(({ level }, i, all) => level !== (all[i - 1]?.level ?? 0));
  }

  const canBeFlown = (steps: readonly LevelChange[]) =>
    steps.at(-1)?.level === 0 &&
    steps.every(
      ({ start }, i) => start < to + 1e-9 && start > (i > 0 ? steps[i - 1].start + SHORTEST_HOLD : from) - 1e-9,
    );

  let best = starts.map(scored).reduce((a, b) => (b.score < a.score ? b : a));
  for (let [trial, draws] = [0, 0]; trial < TRIALS && draws < 20 * TRIALS; draws++) {
    const control = Math.floor(random() * best.schedule.length);
    const steps = changed(best.schedule[control]);
    if (!canBeFlown(steps)) continue;
    progress(trial++ / TRIALS);
    const next = scored(best.schedule.with(control, steps));
    if (next.score < best.score) best = next;
  }
  return best.schedule;
}
