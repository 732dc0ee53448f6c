/** A planned test input, and what it would give. */
import type { Trace } from '../estimators/results.ts';

export const SHAPES = ['doublet', '3211', 'sweep', 'multisine', 'best'] as const;
export type Shape = (typeof SHAPES)[number];

/** Deflections from trim. */
export interface PlannedInput {
  readonly time: Float64Array;
  readonly controls: readonly Trace[];
}

export interface Plan extends PlannedInput {
  /** What followed the word `design`, without `file`. */
  readonly question: string;
  /** Excursions from the flight with no input. */
  readonly responses: readonly (Trace & { readonly limit: number | null })[];
  readonly bounds: readonly {
    readonly name: string;
    readonly value: number;
    readonly flown: number | null;
    readonly predicted: number | null;
  }[];
  /** A pilot's steps, a line for each control. Empty for a sweep or a multisine. */
  readonly card: readonly string[];
  readonly notes: readonly string[];
}
