/** A planned test input, and what it would give. */
import { quoteWord } from '../base/words.ts';
import type { Trace } from '../estimators/results.ts';

export const SHAPES = ['doublet', '3211', 'sweep', 'multisine', 'best'] as const;
export type Shape = (typeof SHAPES)[number];

export interface PlanQuestion {
  readonly shape: Shape;
  readonly controls: readonly string[];
  /** The keys of `design`, but for `file`, each with its value as typed. */
  readonly keys: Readonly<Record<string, string>>;
}

export const designCommand = ({ shape, controls, keys }: PlanQuestion): string =>
  ['design', shape, ...controls, ...Object.entries(keys).map(([key, value]) => `${key}=${quoteWord(value)}`)].join(' ');

/** Deflections from trim. */
export interface PlannedInput {
  readonly time: Float64Array;
  readonly controls: readonly Trace[];
}

export interface Plan extends PlannedInput {
  readonly question: PlanQuestion;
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
