import type { ImportView } from '../../src-core/protocol/views.ts';
import type { MeasuredView } from '../../src-core/protocol/traces.ts';
import { host } from '../host/host.svelte.ts';
import { Query } from '../host/query.svelte.ts';

/** The first data file's columns and the mappings on offer; null while there are no data. */
export const importQuery = (): Query<MeasuredView | null, ImportView | null> =>
  new Query(
    () => host.measured,
    async (measured) => measured && (await host.call('importView')),
  );
