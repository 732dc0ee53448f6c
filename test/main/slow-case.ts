import { scratchExample } from '../support/scratch.ts';

/** A case whose `do endless` goes on for far longer than any test: steepest descent, never satisfied, over and over. */
export const slowCase = () =>
  scratchExample('lateral', {
    endless: `set minMeth gradient\nset bound 1e-30\n${'iterate 100000\n'.repeat(50)}`,
  });
