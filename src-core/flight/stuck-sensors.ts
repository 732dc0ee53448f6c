/** Sensors that stop in flight, and keep their last value. */
import type { TimeHistory } from '../data/time-history.ts';
import { stuckRuns } from '../signal/faults.ts';
import { partOf, type SampleRange, usualStep } from '../signal/series.ts';
import { countSamples } from '../status/windows.ts';
import { isReconstructed } from './conventions.ts';

const MOTION_SENSORS = ['p', 'q', 'r', 'ax', 'ay', 'an', 'alpha', 'beta', 'theta', 'phi'];
/** A sensor counts as stuck after this long. A shorter freeze is left to the review's check of stale samples. */
const [LEAST_SECONDS, FEWEST_SAMPLES] = [3, 20];

interface StuckSensor {
  readonly name: string;
  readonly stretches: readonly SampleRange[];
  /** It is stuck for most of the time, so that it is better to do without it than without those stretches. */
  readonly isDead: boolean;
}

export function stuckSensorsIn({ time, maneuvers, signals }: TimeHistory): StuckSensor[] {
  const fewest = Math.max(Math.ceil(LEAST_SECONDS / usualStep(time)), FEWEST_SAMPLES);
  return MOTION_SENSORS.flatMap((name) => {
    const signal = signals.get(name);
    if (!signal || isReconstructed(signal)) return [];
    const stretches = maneuvers.flatMap((maneuver) =>
      stuckRuns(partOf(signal.values, maneuver), fewest).map(({ first, last }) => ({
        first: maneuver.first + first,
        last: maneuver.first + last,
      })),
    );
    return stretches.length > 0
      ? { name, stretches, isDead: 2 * countSamples(stretches) > countSamples(maneuvers) }
      : [];
  });
}
