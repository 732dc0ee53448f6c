/** Looks along a direction for the lowest merit, by parabolas. It never returns a point that is not lower. */
import { dot, multiply } from '../linalg/factorization.ts';
import { moved } from './limited-step.ts';
import type { SearchTrial, Step } from './minimizer.ts';
import { type Failure, isFailure, type Point, type Surface, type Trial } from './surface.ts';

export interface Line {
  readonly from: Point;
  /** Scaled so that a length of 1 is the expected minimum. */
  readonly direction: Float64Array;
  /** The search ends when a parabola puts the minimum within this fraction of the best length so far. */
  readonly tolerance: number;
}

const MOST_SHORTENINGS = 40;
const MOST_REFINEMENTS = 6;
const MOST_GROWTH = 4;

interface Sample {
  readonly length: number;
  /** Null where the integration failed. */
  readonly trial: Trial | Point | null;
  readonly merit: number;
}

export function searchLine(surface: Surface, line: Line, onTrial: (trial: SearchTrial) => void): Step | null {
  const { from, direction, tolerance } = line;
  const slope = -2 * dot(from.descent, direction);
  if (!(slope < 0)) return null;
  const samples: Sample[] = [];

  function tryLength(length: number, stage: SearchTrial['stage']): Sample {
    const values = moved(surface.limits, from.values, direction, length);
    // The first length is nearly always the one taken, so its sensitivities are found in the same pass.
    const result =
      stage === 'first' && !surface.isLastFall(from, -slope / 2) ? surface.pointAt(values) : surface.trialAt(values);
    const trial = isFailure(result) ? null : result;
    onTrial({ stage, length, misfit: trial && trial.misfit });
    samples.push({ length, trial, merit: trial?.merit ?? Infinity });
    return samples[samples.length - 1];
  }

  /** The minimum of the parabola through the start, with its slope, and a sample. */
  function minimumBy({ length, merit }: Sample): number {
    const bend = (merit - from.merit - slope * length) / length ** 2;
    return bend > 0 ? -slope / (2 * bend) : Infinity;
  }

  let best = tryLength(1, 'first');
  while (!(best.merit < from.merit)) {
    if (samples.length > MOST_SHORTENINGS || -slope * best.length < from.resolution / 100) return null;
    best = tryLength(clamp(minimumBy(best), best.length / (best.trial ? 10 : 4), best.length / 2), 'shorter');
  }
  for (let i = 0; i < MOST_REFINEMENTS && from.merit - best.merit > from.resolution; i++) {
    const { length } = best;
    const nearestWorse = Math.min(...samples.map((sample) => (sample.length > length ? sample.length : Infinity)));
    const next = clamp(minimumBy(best), length / 2, Math.min(length * MOST_GROWTH, (length + nearestWorse) / 2));
    if (Math.abs(next - length) <= tolerance * length) break;
    const sample = tryLength(next, next > length && nearestWorse === Infinity ? 'longer' : 'refined');
    if (!(sample.merit < best.merit)) break;
    best = sample;
  }
  if (!best.trial) return null;
  const point = withSlopes(best.trial, from, surface);
  if (isFailure(point)) return null;
  return {
    point,
    summary: `line search: length ${best.length.toPrecision(3)} after ${samples.length} ${samples.length === 1 ? 'trial' : 'trials'}`,
  };
}

/** After a fit's last, tiny step, the slopes are carried over. That saves most of a pass. */
function withSlopes(trial: Trial | Point, from: Point, surface: Surface): Point | Failure {
  if ('descent' in trial) return trial;
  if (!surface.isLastFall(from, from.merit - trial.merit)) return surface.pointAt(trial.values);
  const bend = multiply(
    from.curvature,
    trial.values.map((value, i) => value - from.values[i]),
  );
  return { ...trial, curvature: from.curvature, descent: from.descent.map((part, i) => part - bend[i]) };
}

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);
