/** What the data do not determine, and how to say so. */
import { linkedGroups } from '../base/lists.ts';
import { formatNumber } from '../base/numbers.ts';
import { listed } from '../base/wording.ts';
import { Factorization } from '../linalg/factorization.ts';

/** A smaller part in a dependency, with every column scaled to 1, is rounding error. */
const SMALLEST_SHARE = 1e-5;

/** One unknown's sensitivity is the sum of these multiples of others'. With no parts, it is zero. */
interface Dependency {
  readonly dependent: number;
  readonly parts: ReadonlyMap<number, number>;
}

export function findDependencies(factors: Factorization): Dependency[] {
  const { scales } = factors;
  return factors.dependent.map((dependent) => {
    const multiples = factors.multiplesFor(dependent);
    const counts = (i: number) => Math.abs(multiples[i]) * scales[i] > SMALLEST_SHARE * scales[dependent];
    return { dependent, parts: new Map(factors.independent.filter(counts).map((i) => [i, multiples[i]])) };
  });
}

export function describeDependencies(dependencies: readonly Dependency[], names: readonly string[]): string[] {
  const idle = dependencies.filter(({ parts }) => parts.size === 0).map(({ dependent }) => names[dependent]);
  const warnings = idle.map(
    (name) =>
      `${name} is not determined: at these values it has no effect on the weighted responses. Start it elsewhere, or fix it with param ${name.replace(/\[.*/, '')} +off.`,
  );
  const groups = linkedGroups(
    dependencies.filter(({ parts }) => parts.size > 0),
    (a, b) => [...a.parts.keys()].some((i) => b.parts.has(i)),
  );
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
