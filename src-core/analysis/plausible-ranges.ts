/** The ranges that a model declares for its parameters. */
import type { Setup } from '../estimators/problem/problem.ts';
import { physicsOf } from '../flight/conventions.ts';
import { constantValueOf } from '../model/constant-expression.ts';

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

/** In widths of its range. */
const RUNAWAY_WIDTHS = 10;

/** Whether a value is so far out that a fit must have slid there, along a direction that the data hardly determine. */
export const hasRunAway = (value: number, { low, high }: PlausibleRange): boolean =>
  Math.max(low - value, value - high) > RUNAWAY_WIDTHS * (high - low);
