/** Estimates against the ranges that their model declares. */
import type { Setup } from '../estimators/problem/problem.ts';
import { physicsOf } from '../flight/conventions.ts';
import { constantValueOf } from '../model/constant-expression.ts';
import type { Model } from '../model/model.ts';
import { BOUNDS_IN_INTERVAL, type Estimate, type FitFacts } from './fitted.ts';

export interface PlausibleRange {
  readonly low: number;
  readonly high: number;
  readonly hint: string;
}

/** Undefined where none is declared, or where the constants that it depends on are not yet given. */
export function rangeOf(
  { model, status }: Pick<Setup, 'model' | 'status'>,
  parameter: string,
): PlausibleRange | undefined {
  const range = physicsOf(model).ranges.findLast(({ name }) => name === parameter);
  if (!range) return undefined;
  const low = range.from ? constantValueOf(range.from, status.constants) : -Infinity;
  const high = range.to ? constantValueOf(range.to, status.constants) : Infinity;
  return low < high ? { low, high, hint: range.hint } : undefined;
}

/** The estimates that lie outside their ranges by more than their intervals reach. */
export function outOfRange(
  model: Model,
  { status, estimates }: Pick<FitFacts, 'status' | 'estimates'>,
): (Estimate & PlausibleRange)[] {
  return estimates.flatMap((estimate) => {
    const range = rangeOf({ model, status }, estimate.parameter);
    const reach = BOUNDS_IN_INTERVAL * estimate.bound;
    return range && (estimate.value + reach < range.low || estimate.value - reach > range.high)
      ? { ...estimate, ...range }
      : [];
  });
}
