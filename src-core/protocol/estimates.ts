/** Estimates as people read them, on screen and on paper alike. */
import { supportedDigits } from '../base/supported-digits.ts';
import type { ResponseFigures } from '../estimators/results.ts';
import type { Standing } from './results.ts';

/** A 95% interval reaches this many bounds to each side. */
export const BOUNDS_IN_INTERVAL = 1.96;

export interface QuotedEstimate {
  readonly value: string;
  readonly interval: Standing['interval'];
  /** Those of the interval, to the value's last digit. */
  readonly ends: readonly string[];
  /** Such as "-0.0108 to -0.0104". Empty where there is none. */
  readonly range: string;
}

/** The interval is the review's, or until then the corrected bound's. `factor` converts to the unit that is shown. */
export function quoteEstimate(
  value: number,
  correctedBound: number | null | undefined,
  standing: Standing | undefined,
  factor: number,
): QuotedEstimate {
  const reach = BOUNDS_IN_INTERVAL * (correctedBound ?? 0);
  const interval = standing ? standing.interval : reach > 0 ? ([value - reach, value + reach] as const) : null;
  const bound = interval && (factor * Math.min(value - interval[0], interval[1] - value)) / BOUNDS_IN_INTERVAL;
  const written = (each: number) => supportedDigits(factor * each, bound);
  const ends = interval?.map(written) ?? [];
  return { value: written(value), interval, ends, range: ends.join(' to ') };
}

/** Whether a filter follows a response that the model alone matches worse than the mean does, as an unstable one must. */
export const isAdrift = (figures: readonly ResponseFigures[]): boolean =>
  figures.some(
    ({ rSquared, unfilteredRSquared: alone }) => rSquared !== null && alone !== undefined && (alone ?? -1) < 0,
  );

/** The lines of an account that tell what was done, without those that a table of the result repeats. */
export const stepsIn = (account: readonly string[]): string[] =>
  account.filter((line) => !/^(Firm|Loose|Unknown|Next|Verdict):/.test(line));
