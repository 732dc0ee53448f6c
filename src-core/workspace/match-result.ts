/** The matches of several files, as one result of the workspace. */
import { isBadInput, UserError } from '../base/errors.ts';
import { finiteOrNull } from '../base/numbers.ts';
import type { Reporter } from '../base/progress.ts';
import type { Judgement, MatchView } from '../protocol/airplane.ts';
import type { CaseFiles } from './case-files.ts';
import { readSources, setupOf, withSources } from './data.ts';
import { matchOf } from './matches.ts';
import { type MatchRequest, withResult, type Workspace } from './workspace.ts';

const AMONG_THE_DATA = 'It is among the data of the fit, so its match proves little.';

export async function matched(workspace: Workspace, request: MatchRequest, files: CaseFiles, report: Reporter) {
  const matches: MatchView[] = [];
  for (const file of request.files) {
    const dataFiles = [{ file, options: {} }];
    const record = withSources(workspace, dataFiles, await readSources(files, dataFiles, report));
    const found = naming(file, () => matchOf(setupOf(record), file, request.tolerances, report(`Flying ${file}`)));
    const isFitted = workspace.status.dataFiles.some((own) => files.isSameFile(own.file, file));
    matches.push({ ...found, warnings: [...found.warnings, ...(isFitted ? [AMONG_THE_DATA] : [])] });
  }
  const next = withResult(workspace, 'match', {
    summary: { match: matches.map(summaryOf) },
    warnings: matches.flatMap(warningsOf),
    views: { matches },
    asked: { match: request },
  });
  return { next, matches };
}

export const warningsOf = ({ file, warnings }: MatchView): string[] => warnings.map((warning) => `${file}: ${warning}`);

/** Puts the file's name into an error, since any one of several files may be at fault. */
function naming<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw isBadInput(error) && !error.message.includes(file) ? new UserError(`${file}: ${error.message}`) : error;
  }
}

/** Of a record in several parts, each figure is the worst. */
function summaryOf({ file, passed, parts }: MatchView) {
  const share = ({ largest, tolerance }: Judgement) => (Number.isNaN(largest) ? Infinity : largest / tolerance);
  const tests = parts.flatMap((part) => part.tests);
  const judgements = tests.flatMap((test) => test.judgements).sort((a, b) => share(a) - share(b));
  const offsets = parts.flatMap((part) => part.offsets).sort((a, b) => Math.abs(a.value) - Math.abs(b.value));
  const misses = parts.flatMap(({ miss }) => miss ?? []);
  return {
    file,
    passed,
    signals: Object.fromEntries(
      judgements.map(({ name, largest, tolerance, passed: isWithin, measured, computed }) => [
        name,
        {
          largest: finiteOrNull(largest),
          tolerance,
          passed: isWithin,
          ...(measured !== undefined && { measured, computed }),
        },
      ]),
    ),
    tests: tests.map((test) => ({ name: test.name, passed: test.passed })),
    miss: misses.length > 0 ? Math.max(...misses) : null,
    offsets: Object.fromEntries(offsets.map(({ name, value }) => [name, value])),
  };
}
