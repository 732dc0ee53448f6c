/** The phases of a flight, and the stretches of it that are worth fitting. */
import type { SampleRange } from '../signal/series.ts';

export interface Phase extends SampleRange {
  readonly kind: 'ground' | 'take-off' | 'landing' | 'stall' | 'change of configuration' | `stuck ${string}`;
}

export interface WindowCandidate extends SampleRange {
  readonly controls: readonly string[];
  /** Otherwise it is ordinary flying. */
  readonly isTestInput: boolean;
  readonly whyDropped: string | null;
}

export interface Survey {
  readonly phases: readonly Phase[];
  readonly axes: readonly { readonly name: string; readonly candidates: readonly WindowCandidate[] }[];
}
