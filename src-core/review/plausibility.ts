/** Estimates against the ranges that their model declares. */
import { hasRunAway, type PlausibleRange, rangeOf } from '../analysis/plausible-ranges.ts';
import type { Model } from '../model/model.ts';
import { BOUNDS_IN_INTERVAL } from '../protocol/estimates.ts';
import type { Estimate, FitFacts } from './fitted.ts';

/** The estimates that lie outside their ranges by more than their intervals reach. The bound of one that has run away grows with it, and is no excuse. */
export function outOfRange(
  model: Model,
  { status, estimates }: Pick<FitFacts, 'status' | 'estimates'>,
): (Estimate & PlausibleRange)[] {
  return estimates.flatMap((estimate) => {
    const { value, bound, parameter } = estimate;
    const [range, reach] = [rangeOf({ model, status }, parameter), BOUNDS_IN_INTERVAL * bound];
    return range && (value + reach < range.low || value - reach > range.high || hasRunAway(value, range))
      ? { ...estimate, ...range }
      : [];
  });
}
