/**
 * Cramer-Rao bounds: bound = sqrt(diag(inverse(H)) sum(r' W r) / (nw nt - np)). They assume white residuals.
 * Where H is singular, the unknowns in a dependency have no bound, and the rest have their true one.
 */
import { listed } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import type { Unknown } from '../estimators/problem.ts';
import { HIGH_CORRELATION } from '../estimators/results.ts';
import type { Point } from '../least-squares/surface.ts';
import { Factorization } from '../linalg/factorization.ts';

export interface Uncertainty {
  readonly bounds: readonly (number | null)[];
  readonly isDetermined: readonly boolean[];
  /** A generalized inverse of H. Times `varianceFactor`, it is the covariance of what is determined. */
  readonly inverse: Float64Array;
  readonly varianceFactor: number;
  /** NaN for what is not determined. */
  readonly correlations: Float64Array;
  readonly warnings: readonly string[];
}

const MOST_PAIR_WARNINGS = 12;
/** A smaller part in a dependency, with every column scaled to 1, is rounding error. */
const SMALLEST_SHARE = 1e-5;

export function assessUncertainty(unknowns: readonly Unknown[], point: Point): Uncertainty {
  const size = unknowns.length;
  const factors = new Factorization(point.curvature, [...unknowns.keys()]);
  const inverse = factors.inverse();
  const dependencies = findDependencies(factors, point.curvature);
  const isDetermined = unknowns.map(
    (_, i) => !dependencies.some(({ dependent, parts }) => dependent === i || parts.has(i)),
  );
  const freedom = point.weightedCount - size;
  const varianceFactor = freedom > 0 ? point.weightedSquares / freedom : NaN;
  const deviations = unknowns.map((_, i) => (isDetermined[i] ? Math.sqrt(inverse[i * size + i]) : NaN));
  const correlations = inverse.map((entry, k) => entry / deviations[Math.floor(k / size)] / deviations[k % size]);
  const names = unknowns.map(({ name }) => name);
  return {
    ...{ isDetermined, inverse, varianceFactor, correlations },
    bounds: deviations.map((deviation) => deviation * Math.sqrt(varianceFactor) || null),
    warnings: [
      ...(freedom > 0
        ? []
        : [`There are ${point.weightedCount} measurements for ${size} parameters, too few to give bounds.`]),
      ...describeDependencies(dependencies, names),
      ...describeLimits(unknowns, point.values),
      ...describeCorrelations(correlations, names),
    ],
  };
}

/** A covariance with NaN in the rows and columns of what is not determined. */
export function determinedPart(covariance: Float64Array, { isDetermined }: Uncertainty): Float64Array {
  const size = isDetermined.length;
  return covariance.map((entry, k) => (isDetermined[Math.floor(k / size)] && isDetermined[k % size] ? entry : NaN));
}

/** One unknown's sensitivity is the sum of these multiples of others'. With no parts, it is zero. */
interface Dependency {
  readonly dependent: number;
  readonly parts: ReadonlyMap<number, number>;
}

function findDependencies(factors: Factorization, curvature: Float64Array): Dependency[] {
  const { scales } = factors;
  return factors.dependent.map((dependent) => {
    const multiples = factors.solve(curvature.subarray(dependent * scales.length));
    const counts = (i: number) => Math.abs(multiples[i]) * scales[i] > SMALLEST_SHARE * scales[dependent];
    return { dependent, parts: new Map(factors.independent.filter(counts).map((i) => [i, multiples[i]])) };
  });
}

function describeDependencies(dependencies: readonly Dependency[], names: readonly string[]): string[] {
  const idle = dependencies.filter(({ parts }) => parts.size === 0).map(({ dependent }) => names[dependent]);
  const warnings = idle.map(
    (name) =>
      `${name} is not determined: at these values it has no effect on the weighted responses. Start it elsewhere, or fix it with param ${name.replace(/\[.*/, '')} +off.`,
  );
  let groups: Dependency[][] = [];
  for (const dependency of dependencies.filter(({ parts }) => parts.size > 0)) {
    const isLinked = (group: Dependency[]) =>
      group.some(({ parts }) => [...parts.keys()].some((i) => dependency.parts.has(i)));
    groups = [...groups.filter((group) => !isLinked(group)), [...groups.filter(isLinked).flat(), dependency]];
  }
  return [...warnings, ...groups.map((group) => describeGroup(group, names))];
}

function describeGroup(group: readonly Dependency[], names: readonly string[]): string {
  const leaders = [...new Set(group.flatMap(({ parts }) => [...parts.keys()]))].sort((a, b) => a - b);
  const members = [...leaders, ...group.map(({ dependent }) => dependent)].sort((a, b) => a - b);
  const term = (multiple: number | undefined, name: string): string => {
    if (multiple === undefined) return '';
    const size = formatNumber(Math.abs(multiple), 4);
    return ` ${multiple < 0 ? '-' : '+'} ${size === '1' ? '' : `${size} `}${name}`;
  };
  const combinations = leaders.map(
    (i) => names[i] + group.map(({ dependent, parts }) => term(parts.get(i), names[dependent])).join(''),
  );
  const subject = listed(
    members.map((i) => names[i]),
    'and',
    Infinity,
  );
  const verb = combinations.length === 1 ? 'is' : 'are';
  return `The data cannot tell ${subject} apart: only ${listed(combinations)} ${verb} determined. Fix ${group.length} of them, or give a prior.`;
}

function describeLimits(unknowns: readonly Unknown[], values: Float64Array): string[] {
  return unknowns.flatMap(({ name, parameter: { min, max } }, i) => {
    if (values[i] !== min && values[i] !== max) return [];
    return `${name} rests on its ${values[i] === min ? 'lower' : 'upper'} limit of ${formatNumber(values[i])}; its bound ignores the limit.`;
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
