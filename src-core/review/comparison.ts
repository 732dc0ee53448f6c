/** What differs between two fits of the same data. */
import { indexOfName } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import { listed } from '../base/wording.ts';
import { sumOf } from '../linalg/vectors.ts';
import type { SignalStretch } from '../protocol/results.ts';
import { countPresent } from '../signal/series.ts';
import type { Suggestion } from './check.ts';
import type { Estimate, Fitted } from './fitted.ts';

export interface Move {
  readonly before: Estimate;
  readonly after: Estimate;
  /** In the smaller of the two bounds. */
  readonly shift: number;
}

/** The main estimates that both fits have, or all where there are no such; the most moved first. */
export function movesBetween(first: Fitted, second: Fitted): Move[] {
  const later = second.estimates;
  const moves = first.estimates.flatMap((before) => {
    const after = later[indexOfName(later, before.name)] as Estimate | undefined;
    const bound = Math.min(before.bound || Infinity, after?.bound || Infinity);
    return after ? { before, after, shift: Math.abs(after.value - before.value) / bound } : [];
  });
  const main = moves.filter(({ before }) => before.isMain);
  return (main.length > 0 ? main : moves).sort((a, b) => b.shift - a.shift);
}

/**
 * The fall of merit, on equal terms. A sample that the second fit no longer has counts as an ordinary one. A wild one
 * also costs what it takes to say which it is.
 */
export function gainOf(first: Fitted, second: Fitted, { rescaled }: Pick<Suggestion, 'rescaled'> = {}): number {
  const meritOf = (fit: Fitted) => {
    const { merit, figures } = fit.evaluation.match;
    const further = figures.map(({ name, rms, wildSamples }, i) => {
      const original = first.residuals[indexOfName(first.problem.responses, name)] as Float64Array | undefined;
      if (!original || !rms || fit.problem.responses[i].weight === 0) return 0;
      const count = countPresent(original);
      const used =
        countPresent(fit.residuals[i].map((value, sample) => value + 0 * original[sample])) - wildSamples.length;
      const ofScale = fit === second ? -2 * count * Math.log(Math.abs(rescaled?.[name] ?? 1)) : 0;
      return (count - used) * (2 * Math.log(rms) + 1) + 2 * wildSamples.length * Math.log(count) + ofScale;
    });
    return (merit ?? Infinity) + sumOf(further);
  };
  return meritOf(first) - meritOf(second);
}

/** The response whose residual falls most, and the share that is left of it. */
export function bestImprovement(first: Fitted, second: Fitted): { name: string; share: number } | undefined {
  const later = second.evaluation.match.figures;
  return first.evaluation.match.figures
    .map(({ name, rms }) => ({ name, share: (later[indexOfName(later, name)]?.rms ?? NaN) / (rms ?? NaN) }))
    .filter(({ share }) => share < 1)
    .sort((a, b) => a.share - b.share)[0];
}

/** The stretch in which a response improves by more than it does on average. */
export function placeOfImprovement(first: Fitted, second: Fitted, signal: string): SignalStretch {
  const [before, after] = [first, second].map((fit) => fit.residuals[indexOfName(fit.problem.responses, signal)]);
  const falls = before.map((value, i) => value ** 2 - after[i] ** 2);
  const mean = falls.reduce((sum, fall) => sum + (fall || 0), 0) / countPresent(falls);
  let [best, place] = [0, { signal, first: 0, last: 0 }];
  for (const window of first.problem.windows) {
    for (let last = window.first, start = last, sum = 0; last <= window.last; last++) {
      if (sum <= 0) [start, sum] = [last, 0];
      sum += falls[last] - mean || 0;
      if (sum > best) [best, place] = [sum, { signal, first: start, last }];
    }
  }
  return place;
}

const MOST_NAMED = 3;

export function describeEffect(moves: readonly Move[], improvement?: { name: string; share: number }): string {
  const named = moves.filter(({ shift }, i) => i === 0 || shift >= 1).slice(0, MOST_NAMED);
  const parts = [
    improvement &&
      improvement.share < 0.9 &&
      `cuts the residual of ${improvement.name} to ${formatNumber(100 * improvement.share, 2)}%`,
    named.length > 0 &&
      `moves ${listed(named.map(({ before, shift }) => `${before.name} by ${formatNumber(shift, shift < 100 ? 2 : 4)}`))} bounds`,
  ].filter(Boolean);
  return parts.length > 0 ? `The remedy ${parts.join(', and ')}.` : '';
}
