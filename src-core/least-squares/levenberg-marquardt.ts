/**
 * Solves (H + lambda D) step = descent. D is the largest diagonal of H met so far (Moré's scaling), which keeps an
 * unknown from running off where it has stopped having any effect. D fades slowly, or the scales of a bad start would
 * hold the steps back for ever. Lambda follows Nielsen's rule.
 */
import { formatNumber } from '../base/numbers.ts';
import { expectedFall, gaussNewtonStep, moved } from './limited-step.ts';
import type { Minimizer, Step } from './minimizer.ts';
import { isFailure, isSettling, type Limits, type Point, type Surface } from './surface.ts';

const FIRST_DAMPING = 1e-3;
const LEAST_DAMPING = 1e-30;
const MOST_TRIALS = 30;
const MOST_CAUTIOUS_TRIALS = 8;
const SCALE_MEMORY = 0.9;
const LEAST_KEPT_CURVATURE = 1e-6;

export const levenbergMarquardt: Minimizer = (surface, onTrial) => {
  const { limits } = surface;
  let scales = new Float64Array(limits.length);
  let damping = FIRST_DAMPING;
  return (from) => {
    scales = scales.map((scale, i) => Math.max(SCALE_MEMORY * scale, from.system.diagonal[i]));
    for (let trials = 1, growth = 2; trials <= MOST_TRIALS; trials++, damping *= growth, growth *= 2) {
      const step = gaussNewtonStep(
        limits,
        from,
        scales.map((scale) => damping * scale),
      );
      const expected = expectedFall(from, step);
      if (!(expected > from.resolution)) break;
      // In a narrow valley, damping can make the step so short that the fit would seem to have settled.
      const leap = trials === 1 && isSettling(surface, from, expected) && undampedStep(surface, from);
      if (leap && !isSettling(surface, from, from.merit - leap.point.merit)) return leap;
      const point = surface.pointAt(moved(limits, from.values, step));
      onTrial({
        stage: trials === 1 ? 'first' : 'shorter',
        length: 1 / (1 + damping),
        misfit: isFailure(point) ? null : point.misfit,
      });
      if (isFailure(point) || !(point.merit < from.merit)) continue;
      if (trials < MOST_CAUTIOUS_TRIALS && losesAnUnknown(point, from)) continue;
      const summary = `damping ${formatNumber(damping, 2)}`;
      const agreement = (from.merit - point.merit) / expected;
      damping = Math.max(damping * Math.max(1 / 3, 1 - (2 * agreement - 1) ** 3), LEAST_DAMPING);
      return { point, summary };
    }
    damping = Math.min(damping, FIRST_DAMPING);
    return undampedStep(surface, from);
  };
};

function undampedStep<Detail>(surface: Surface<Detail>, from: Point<Detail>): Step<Detail> | null {
  const { limits } = surface;
  const point = surface.pointAt(moved(limits, from.values, gaussNewtonStep(limits, from)));
  return !isFailure(point) && isCloser(limits, point, from) ? { point, summary: 'undamped' } : null;
}

/** A step onto a plateau, where an unknown has next to no effect, may lower the cost but leaves no way back. */
function losesAnUnknown(point: Point, from: Point): boolean {
  return from.system.diagonal.some((before, i) => point.system.diagonal[i] < LEAST_KEPT_CURVATURE * before);
}

/**
 * Near the minimum the cost is flat to within rounding while the parameters still have half their digits to gain.
 * The gradient can still tell which of two such points is closer.
 */
function isCloser(limits: readonly Limits[], point: Point, than: Point): boolean {
  if (Math.abs(point.merit - than.merit) > than.resolution) return point.merit < than.merit;
  const remaining = (at: Point) => expectedFall(at, gaussNewtonStep(limits, at));
  return remaining(point) < 0.98 * remaining(than);
}
