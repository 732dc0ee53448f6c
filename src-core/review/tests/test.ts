/** What each of the five tests gives. */
import { formatNumber } from '../../base/numbers.ts';
import type { TestResult } from '../../protocol/results.ts';
import type { FitFacts } from '../fitted.ts';
import type { Move } from '../trials/comparison.ts';

/** Another view of the same estimates, which an interval must reach. */
export interface Opinion {
  /** What would settle the difference. */
  readonly about: string;
  readonly fit: Pick<FitFacts, 'estimates' | 'colour'>;
  /** It explains the data better, or assumes less, so its whole interval counts, and not only what chance cannot explain of its shift. */
  readonly isBetter: boolean;
}

export interface TestOutcome extends TestResult {
  /** If it failed: the estimates that this bears on, or all of them. */
  readonly bearsOn: readonly string[] | 'all';
  /** A failure that makes the fit poor, and not merely doubtful. */
  readonly isFatal?: boolean;
  readonly opinions: readonly Opinion[];
}

export const outcome = (
  name: TestResult['name'],
  passed: boolean | null,
  message: string,
  more: Partial<TestOutcome> = {},
): TestOutcome => ({
  name,
  passed,
  message,
  place: null,
  bearsOn: [],
  opinions: [],
  ...more,
});

/** A difference of less than this share of an estimate only widens its interval: no use of a derivative turns on it. */
export const MATERIAL_SHARE = 0.1;

/** An interval that stays within this share of its value is firm. */
export const FIRM_SHARE = 0.25;

export const movesBy = ({ before, after }: Move, share: number): boolean =>
  Math.abs(after.value - before.value) > share * Math.abs(before.value);

/** How the other value compares, as in "cma 12% larger". */
export function describeMove({ before, after }: Move): string {
  const ratio = after.value / before.value;
  if (!(ratio > 0)) return `${before.name} the other sign`;
  if (ratio > 2) return `${before.name} ${formatNumber(ratio, 2)} times as large`;
  return `${before.name} ${formatNumber(100 * Math.abs(ratio - 1), 2)}% ${ratio > 1 ? 'larger' : 'smaller'}`;
}
