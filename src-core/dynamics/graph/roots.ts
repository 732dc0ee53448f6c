import type { Node } from './graph.ts';

/** The nodes that a kernel computes. */
export interface Roots {
  /** For the integrated states, and then for any that only change at a sample. */
  readonly initial: readonly Node[];
  readonly updates: readonly Node[];
  readonly rates: readonly Node[];
  readonly responses: readonly Node[];
  readonly targets: readonly Node[];
  /** Each of these has a row of sensitivities at each sample. */
  readonly channels: readonly Node[];
  /** Further values for the block. */
  readonly reports: readonly Node[];
}
