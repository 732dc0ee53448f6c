/**
 * How much each part of a record counts. Where gusts, flaps or buffet move an airplane unmeasured, its rates and its pilot
 * answer the disturbance, and a fit makes every moment derivative too small. That is a bias, which more data do not average
 * out. So a part whose errors are far larger than those of the parts that show the most counts for little.
 */
import { sumOf } from '../../linalg/vectors.ts';

/** The mean squares, in one part, of a signal about its mean and of what a model leaves of it. */
export interface PartErrors {
  readonly motion: number;
  readonly error: number;
}

/** Errors up to this many times the usual mean square count in full, since any model errs most where the motion is largest. */
const TOLERATED = 3;

/** A weight for each part, from 0 to 1. */
export function trustIn(parts: readonly PartErrors[]): number[] {
  const shown = parts.filter(({ motion, error }) => motion > error && error > 0);
  // The usual error is a mean in which each part counts by its ratio of signal to error.
  const informationOf = ({ motion, error }: PartErrors) => motion / error - 1;
  const usual = sumOf(shown.map((part) => informationOf(part) * part.error)) / sumOf(shown.map(informationOf));
  return parts.map(({ error }) => (error > TOLERATED * usual ? ((TOLERATED * usual) / error) ** 2 : 1));
}
