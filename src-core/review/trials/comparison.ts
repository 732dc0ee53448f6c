/** What differs between two fits of the same data. */
import type { SignalStretch } from '../../base/finding.ts';
import { indexOfName } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { countPresent, type SampleRange } from '../../signal/series.ts';
import type { Suggestion } from '../check.ts';
import type { Estimate, FitFacts, Likelihood } from '../fitted.ts';

export interface Move {
  readonly before: Estimate;
  readonly after: Estimate;
  /** In the smaller of the two bounds. */
  readonly shift: number;
}

/** The main estimates that both fits have, or all where there are no such; the most moved first. */
export function movesBetween(first: Pick<FitFacts, 'estimates'>, second: Pick<FitFacts, 'estimates'>): Move[] {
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
 * The fall of merit from the first fit to the second, corrected so that a remedy gains nothing by dropping or rescaling
 * samples. A sample that a fit leaves out is charged as a typical one, and a wild one a further 2 log n for choosing it
 * among n.
 */
export function gainOf(first: Likelihood, second: Likelihood, { rescaled }: Pick<Suggestion, 'rescaled'> = {}): number {
  const meritOf = (fit: Likelihood) => {
    const { merit, figures } = fit;
    const further = figures.map(({ name, rms: own, wildSamples }, i) => {
      const index = indexOfName(first.figures, name);
      const original = first.residuals[index] as Float64Array | undefined;
      const rms = own ?? first.figures[index]?.rms;
      if (!original || !rms || fit.weights[i] === 0) return 0;
      const count = countPresent(original);
      const used =
        countPresent(fit.residuals[i].map((value, sample) => value + 0 * original[sample])) - wildSamples.length;
      const ofScale = fit === second ? -2 * count * Math.log(Math.abs(rescaled?.[name] ?? 1)) : 0;
      return (count - used) * (2 * Math.log(rms) + 1) + 2 * wildSamples.length * Math.log(count) + ofScale;
    });
    return merit + sumOf(further);
  };
  return meritOf(first) - meritOf(second);
}

/** The response whose residual falls most, and the share that is left of it. */
export function bestImprovement(first: Likelihood, second: Likelihood): { name: string; share: number } | undefined {
  const later = second.figures;
  return first.figures
    .map(({ name, rms }) => ({ name, share: (later[indexOfName(later, name)]?.rms ?? NaN) / (rms ?? NaN) }))
    .filter(({ share }) => share < 1)
    .sort((a, b) => a.share - b.share)[0];
}

/** The stretch in which a response improves by more than it does on average. */
export function placeOfImprovement(
  first: Likelihood,
  second: Likelihood,
  signal: string,
  windows: readonly SampleRange[],
): SignalStretch {
  const [before, after] = [first, second].map((fit) => fit.residuals[indexOfName(fit.figures, signal)]);
  const falls = before.map((value, i) => value ** 2 - after[i] ** 2);
  const mean = falls.reduce((sum, fall) => sum + (fall || 0), 0) / countPresent(falls);
  let [best, place] = [0, { signal, first: 0, last: 0 }];
  for (const window of windows) {
    for (let last = window.first, start = last, sum = 0; last <= window.last; last++) {
      if (sum <= 0) [start, sum] = [last, 0];
      sum += falls[last] - mean || 0;
      if (sum > best) [best, place] = [sum, { signal, first: start, last }];
    }
  }
  return place;
}

const MOST_NAMED = 3;

export function describeEffect(
  moves: readonly Move[],
  improvement?: { name: string; share: number },
  subject = 'The remedy',
): string {
  const named = moves.filter(({ shift }, i) => i === 0 || shift >= 1).slice(0, MOST_NAMED);
  const parts = [
    improvement &&
      improvement.share < 0.9 &&
      `cuts the residual of ${improvement.name} to ${formatNumber(100 * improvement.share, 2)}%`,
    named.length > 0 &&
      `moves ${listed(named.map(({ before, shift }) => `${before.name} by ${formatNumber(shift, shift < 100 ? 2 : 4)}`))} bounds`,
  ].filter(Boolean);
  return parts.length > 0 ? `${subject} ${parts.join(', and ')}.` : '';
}
