import type { CaseView } from '../../src-core/protocol/views.ts';
import { host } from '../host/host.svelte.ts';
import { Query } from '../host/query.svelte.ts';

/** The response and the input that the model and the data suggest. */
export const pairQuery = (viewOf: () => CaseView) =>
  new Query(
    () => [host.measured, viewOf().status.responses, viewOf().status.windows, viewOf().status.modelFile] as const,
    () => host.call('suggestedPair'),
  );
