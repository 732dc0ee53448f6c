/** Comparing and finding names. */
import { LONGEST_QUOTE, quoted } from './wording.ts';

/** Names ignore case everywhere. This is the form in which they are compared. */
export const keyOf = (name: string): string => name.toLowerCase();

export function indexOfName(items: readonly { name: string }[], name: string): number {
  const key = keyOf(name);
  return items.findIndex((item) => keyOf(item.name) === key);
}

/** The candidate that takes the fewest edits to reach from `name`. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const key = keyOf(name.slice(0, LONGEST_QUOTE));
  let nearest: string | undefined;
  let fewest = Infinity;
  for (const candidate of candidates) {
    const other = keyOf(candidate.slice(0, LONGEST_QUOTE));
    // Among equals, prefer the one that starts as typed: slips come late in a word.
    const edits = editDistance(key, other) + (other.slice(0, 2) === key.slice(0, 2) ? 0 : 0.25);
    if (edits < fewest) [nearest, fewest] = [candidate, edits];
  }
  return nearest;
}

/** `Unknown parameter "cmqq"; did you mean cmq?` */
export function unknownName(kind: string, name: string, candidates: Iterable<string>): string {
  const nearest = nearestName(name, candidates);
  return `Unknown ${kind} ${quoted(name)}; ${nearest === undefined ? 'there are none.' : `did you mean ${nearest}?`}`;
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length];
}

/** A star in the pattern stands for any characters. */
export function matchesPattern(name: string, pattern: string): boolean {
  const [first, ...rest] = keyOf(pattern).split('*');
  const [text, last] = [keyOf(name), rest.pop()];
  if (last === undefined) return text === first;
  const end = rest.reduce(
    (at, part) => (at < 0 || !text.includes(part, at) ? -1 : text.indexOf(part, at) + part.length),
    text.startsWith(first) ? first.length : -1,
  );
  return end >= 0 && text.slice(end).endsWith(last);
}
