import { keyOf } from '../base/names.ts';
import { applyContents } from '../status/file/apply.ts';
import type { StatusContents } from '../status/file/contents.ts';
import { DEFAULT_OPTIONS } from '../status/options.ts';
import { haveSameDataSettings, reassembled } from './data.ts';
import { asRestored, withStatus, type Workspace } from './workspace.ts';

/** The options and mappings of a status file, which must be in place before the data are assembled. */
export function withSettingsOf(workspace: Workspace, contents: StatusContents): Workspace {
  const { options, mappings } = workspace.status;
  const earlier = contents.isComplete ? [] : mappings;
  const latest = new Map([...earlier, ...contents.mappings].map((mapping) => [keyOf(mapping.signal), mapping]));
  return withStatus(workspace, {
    options: { ...(contents.isComplete ? DEFAULT_OPTIONS : options), ...contents.options },
    mappings: [...latest.values()],
  });
}

/** The workspace must already have the file's model. */
export function restored(workspace: Workspace, contents: StatusContents): { workspace: Workspace; warnings: string[] } {
  const set = withSettingsOf(workspace, contents);
  const next = haveSameDataSettings(workspace.status, set.status) ? set : reassembled(set);
  const { status, warnings } = applyContents(next.status, contents, next.model.outline, next.data);
  return { workspace: asRestored({ ...next, status }), warnings };
}
