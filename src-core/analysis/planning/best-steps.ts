/** Searches for the steps that leave the smallest bounds, by small seeded changes of which the better are kept. */
import type { Progress } from '../../base/progress.ts';
import { uniformFrom } from '../../base/random.ts';
import type { Step } from '../../signal/excitations.ts';

/** One list for each control. Each ends at trim. */
export type Schedule = readonly (readonly Step[])[];

const TRIALS = 1200;
/** In seconds: the steps that a pilot can time, and the shortest that one can hold. */
export const [GRAIN, SHORTEST_HOLD] = [0.1, 0.3];
const LEVELS = [-1, -1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1, 1];
/** A further movement must lower the bounds by this share. */
const PRICE_OF_STEP = 0.004;

/** `scoreOf` is the logarithm of a typical bound. The steps stay between `from` and `to`. */
export function bestSchedule(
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

  function changed(steps: readonly Step[]): Step[] {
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

  const canBeFlown = (steps: readonly Step[]) =>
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
