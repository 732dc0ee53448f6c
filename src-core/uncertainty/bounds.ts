/**
 * Cramer-Rao bounds: bound = sqrt(diag(inverse(H)) sum(r' W r) / (nw nt - np)). They assume white residuals.
 * Where H is singular, the unknowns in a dependency have no bound, and the rest have their true one.
 */
import { listed } from '../base/wording.ts';
import type { Limits, Point } from '../least-squares/surface.ts';
import { quantity } from '../status/quantities.ts';
import { describeDependencies, findDependencies } from './dependencies.ts';

export interface Uncertainty {
  readonly bounds: readonly (number | null)[];
  /** The bounds of the point's further values, such as levels of noise, which are estimated along with the unknowns. */
  readonly furtherBounds: readonly (number | null)[];
  readonly isDetermined: readonly boolean[];
  /** A generalized inverse of H. Times `varianceFactor`, it is the covariance of what is determined. */
  readonly inverse: Float64Array;
  readonly varianceFactor: number;
  /** NaN for what is not determined. */
  readonly correlations: Float64Array;
  readonly warnings: readonly string[];
  /** Those of the warnings that only name a correlation. */
  readonly correlationWarnings: readonly string[];
}

const MOST_PAIR_WARNINGS = 12;

/** A pair of estimates that is correlated more strongly than this is pointed out. */
export const HIGH_CORRELATION = 0.9;

/** What the bounds need to know of an estimate. */
export interface Estimand extends Limits {
  readonly name: string;
  readonly unit?: string;
}

/** How large the weighted residuals are: the sum of their squares, and how many there are. */
export interface Scatter {
  readonly weightedSquares: number;
  readonly weightedCount: number;
}

export function assessUncertainty(unknowns: readonly Estimand[], point: Point<Scatter>): Uncertainty {
  const size = unknowns.length;
  const { factorization } = point.system;
  const { weightedCount, weightedSquares } = point.detail;
  const whole = factorization.inverse();
  const inverse = leadingPart(whole, size);
  const allDependencies = findDependencies(factorization);
  const dependencies = allDependencies
    .filter(({ dependent }) => dependent < size)
    .map(({ dependent, parts }) => ({ dependent, parts: new Map([...parts].filter(([i]) => i < size)) }));
  const isDetermined = unknowns.map(
    (_, i) => !allDependencies.some(({ dependent, parts }) => dependent === i || parts.has(i)),
  );
  const freedom = weightedCount - size;
  const varianceFactor = freedom > 0 ? weightedSquares / freedom : NaN;
  const deviations = unknowns.map((_, i) => (isDetermined[i] ? Math.sqrt(inverse[i * size + i]) : NaN));
  const correlations = inverse.map((entry, k) => entry / deviations[Math.floor(k / size)] / deviations[k % size]);
  const names = unknowns.map(({ name }) => name);
  const correlationWarnings = describeCorrelations(correlations, names);
  return {
    isDetermined,
    inverse,
    varianceFactor,
    correlations,
    correlationWarnings,
    bounds: deviations.map((deviation) => deviation * Math.sqrt(varianceFactor) || null),
    furtherBounds: Array.from(
      point.values.subarray(size),
      (_, i) => Math.sqrt(varianceFactor * whole[(size + i) * (point.values.length + 1)]) || null,
    ),
    warnings: [
      ...(freedom > 0
        ? []
        : [`There are ${weightedCount} measurements for ${size} parameters, too few to give bounds.`]),
      ...describeDependencies(dependencies, names),
      ...describeLimits(unknowns, point.values),
      ...correlationWarnings,
    ],
  };
}

function leadingPart(square: Float64Array, size: number): Float64Array {
  const side = Math.round(Math.sqrt(square.length));
  return side === size
    ? square
    : new Float64Array(size * size).map((_, k) => square[Math.floor(k / size) * side + (k % size)]);
}

/** The unknowns' part of a covariance, with NaN in the rows and columns of what is not determined. */
export function determinedPart(covariance: Float64Array, { isDetermined }: Uncertainty): Float64Array {
  const size = isDetermined.length;
  return leadingPart(covariance, size).map((entry, k) =>
    isDetermined[Math.floor(k / size)] && isDetermined[k % size] ? entry : NaN,
  );
}

export function describeLimits(unknowns: readonly Estimand[], values: Float64Array): string[] {
  return unknowns.flatMap(({ name, unit = '', min, max }, i) => {
    if (values[i] !== min && values[i] !== max) return [];
    return `${name} rests on its ${values[i] === min ? 'lower' : 'upper'} limit of ${quantity(values[i], unit)}; its bound ignores the limit.`;
  });
}

function describeCorrelations(correlations: Float64Array, names: readonly string[]): string[] {
  const pairs: { text: string; correlation: number }[] = [];
  names.forEach((name, i) => {
    for (let j = i + 1; j < names.length; j++) {
      const correlation = correlations[i * names.length + j];
      if (Math.abs(correlation) > HIGH_CORRELATION) pairs.push({ text: `${name} and ${names[j]}`, correlation });
    }
  });
  pairs.sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation));
  const warnings = pairs
    .slice(0, MOST_PAIR_WARNINGS)
    .map(({ text, correlation }) => `${text} are correlated at ${correlation.toFixed(3)}.`);
  const rest = pairs.slice(MOST_PAIR_WARNINGS).map(({ text }) => text.replace(' and ', ' with '));
  return rest.length === 0
    ? warnings
    : [...warnings, `Also correlated above ${HIGH_CORRELATION}: ${listed(rest, 'and', 60)}.`];
}
