import type { UncertaintyView } from '../../src-core/protocol/views.ts';

export interface Pair {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

export function strongestPairs({ names, mapped, correlations }: UncertaintyView, most: number): Pair[] {
  const pairs: Pair[] = [];
  for (const row of mapped) {
    for (const column of mapped.filter((other) => other < row)) {
      const value = correlations[row * names.length + column];
      if (Number.isFinite(value)) pairs.push({ row, column, value });
    }
  }
  return pairs.sort((a, b) => Math.abs(b.value) - Math.abs(a.value)).slice(0, most);
}

/** Squared, so that only correlations that matter stand out. */
export const strength = (value: number): number => 0.06 + 0.94 * value * value;
