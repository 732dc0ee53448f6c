/** Looks along a direction for the lowest merit, by parabolas. It never returns a point that is not lower. */
import { clamp } from '../base/numbers.ts';
import { dot } from '../linalg/vectors.ts';
import { moved } from './limited-step.ts';
import type { SearchTrial, Step } from './minimizer.ts';
import {
  type Failure,
  isFailure,
  isSettling,
  type Point,
  stepInDeviations,
  type Surface,
  type Trial,
} from './surface.ts';

export interface Line<Detail> {
  readonly from: Point<Detail>;
  /** Scaled so that a length of 1 is the expected minimum. */
  readonly direction: Float64Array;
  /** The search ends when a parabola puts the minimum within this fraction of the best length so far. */
  readonly tolerance: number;
}

const MOST_SHORTENINGS = 40;
const MOST_REFINEMENTS = 6;
const MOST_GROWTH = 4;
/** After a step of fewer standard deviations than this, the curvature is taken to be unchanged. */
const SHORT_STEP = 0.05;

interface Sample<Detail = unknown> {
  readonly length: number;
  /** Null where the integration failed. */
  readonly trial: Trial<Detail> | Point<Detail> | null;
  readonly merit: number;
}

export function searchLine<Detail>(
  surface: Surface<Detail>,
  line: Line<Detail>,
  onTrial: (trial: SearchTrial) => void,
): Step<Detail> | null {
  const { from, direction, tolerance } = line;
  const slope = -2 * dot(from.system.descent, direction);
  if (!(slope < 0)) return null;
  const samples: Sample<Detail>[] = [];

  function tryLength(length: number, stage: SearchTrial['stage']): Sample<Detail> {
    const values = moved(surface.limits, from.values, direction, length);
    // The first length is nearly always the one taken, so its sensitivities are found in the same pass.
    const result =
      stage === 'first' && !isLastFall(surface, from, -slope / 2) ? surface.pointAt(values) : surface.trialAt(values);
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

/**
 * Whether this fall of the merit is small enough to end the fit, and its step short enough for the old curvature to
 * hold.
 */
const isLastFall = (surface: Surface, from: Point, fall: number): boolean =>
  isSettling(surface, from, fall) && stepInDeviations(from, fall) < SHORT_STEP;

/** After a fit's last, tiny step, the slopes are carried over. That saves most of a pass. */
function withSlopes<Detail>(
  trial: Trial<Detail> | Point<Detail>,
  from: Point,
  surface: Surface<Detail>,
): Point<Detail> | Failure {
  if ('system' in trial) return trial;
  if (!isLastFall(surface, from, from.merit - trial.merit)) return surface.pointAt(trial.values);
  return { ...trial, system: from.system.movedBy(trial.values.map((value, i) => value - from.values[i])) };
}
