import { keyOf } from '../base/names.ts';
import type { Reporter } from '../base/progress.ts';
import { listed, quoted } from '../base/wording.ts';
import { applyContents } from '../status/file/apply.ts';
import type { StatusContents } from '../status/file/contents.ts';
import { joinedResult } from '../status/file/result-records.ts';
import { DEFAULT_OPTIONS } from '../status/options.ts';
import type { CaseFiles } from './case-files.ts';
import { haveSameDataSettings, reassembled } from './data.ts';
import { hasLostItsData, resultsFor, withKeptResults } from './present-fit.ts';
import { withRepeated } from './repeat.ts';
import { decodeResults, keptPartOf, type StoredResults } from './stored-results.ts';
import { withStatus, type Workspace } from './workspace.ts';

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
export async function restored(
  workspace: Workspace,
  contents: StatusContents,
  reading: { files: CaseFiles; report: Reporter },
  unsavedTerms: readonly string[] = [],
): Promise<{ workspace: Workspace; warnings: string[] }> {
  const set = withSettingsOf(workspace, contents);
  const next = haveSameDataSettings(workspace.status, set.status) ? set : reassembled(set);
  const atZero = unsavedTerms.map((name) => ({ name, line: 0, value: 0, predicted: 0, active: false }));
  const whole = { ...contents, parameters: [...contents.parameters, ...atZero] };
  const { status, warnings } = applyContents(next.status, whole, next.model.outline, next.data);
  const applied = { ...next, status };
  const stored = storedResultsOf(contents);
  const kept = stored && resultsFor(keptPartOf(stored), stored.dataFiles, applied);
  const { file, resultPieces } = contents;
  if (resultPieces.length > 0 && !stored)
    warnings.push(`The result records of ${file} are damaged, so its fits were skipped; the history may have them.`);
  const outdated = kept?.fits.filter((fit) => hasLostItsData(fit, applied)).map(({ name }) => quoted(name)) ?? [];
  if (outdated.length > 0)
    warnings.push(
      `The data have changed since ${file} was saved, so its results for ${listed(outdated)} may no longer hold.`,
    );
  const withKept = withKeptResults(applied, kept ?? workspace.kept);
  const warn = (message: string) => warnings.push(message);
  return { workspace: await withRepeated(withKept, kept ? stored.asked : undefined, { ...reading, warn }), warnings };
}

export function storedResultsOf({ resultPieces }: StatusContents): StoredResults | null {
  const json = joinedResult(resultPieces);
  return json === null ? null : decodeResults(json);
}
