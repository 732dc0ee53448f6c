import { flow, textTable } from '../base/columns.ts';
import { isBadInput, UserError } from '../base/errors.ts';
import { indexOfName, unknownName } from '../base/names.ts';
import { finiteOrNull, formatNumber } from '../base/numbers.ts';
import { splitFileWords, splitWords } from '../base/words.ts';
import type { Declaration } from '../model/outline.ts';
import type { Judgement, MatchView } from '../protocol/airplane.ts';
import { quantity } from '../status/quantities.ts';
import { readSources, setupOf, withSources } from '../workspace/data.ts';
import { expandedNames, findDataFile } from '../workspace/folder.ts';
import { withResult } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { required } from './grammar/arguments.ts';
import { valuesByName } from './grammar/named-values.ts';

const USAGE = 'match FILE... [SIGNAL=TOLERANCE...]';
const AMONG_THE_DATA = 'It is among the data of the fit, so its match proves little.';

export const match: Command = {
  name: 'match',
  since: 4,
  async run(text, context) {
    const { workspace, files, print, report } = context;
    const [, ofFiles = text, ofTolerances = ''] =
      /^((?:"[^"]*"|'[^']*'|[^"'])*?)(?:^|\s)(\w+\s*=.*)$/s.exec(text) ?? [];
    const names = splitFileWords(ofFiles).map((word) => word.text);
    required(names.at(0), USAGE);
    const tolerances = valuesByName(
      splitWords(ofTolerances),
      (name) => responseNamed(workspace.model.outline.responses, name),
      USAGE,
    );
    const wrong = tolerances.find(({ value }) => value <= 0);
    if (wrong) throw new UserError(`The tolerance of ${wrong.name} must be positive.`);
    const { matchOf } = await import('../workspace/matches.ts');
    const matches: MatchView[] = [];
    for (const file of names.flatMap((name) => expandedNames(files, name)).map((name) => findDataFile(files, name))) {
      const dataFiles = [{ file, options: {} }];
      const sources = await readSources(files, dataFiles, report);
      context.sessionState.dataFilesRead.add(file);
      const record = withSources(workspace, dataFiles, sources);
      const found = naming(file, () => matchOf(setupOf(record), file, tolerances, report(`Flying ${file}`)));
      const isFitted = workspace.status.dataFiles.some((own) => files.isSameFile(own.file, file));
      matches.push({ ...found, warnings: [...found.warnings, ...(isFitted ? [AMONG_THE_DATA] : [])] });
    }
    const warningsOf = ({ file, warnings }: MatchView) => warnings.map((warning) => `${file}: ${warning}`);
    for (const each of matches) {
      print(describeMatch(each));
      print(warningsOf(each), 'warning');
    }
    if (matches.length > 1) print(`${matches.filter(({ passed }) => passed).length} of ${matches.length} files pass.`);
    context.emit({ type: 'reveal', panel: 'match' });
    return withResult(workspace, 'match', {
      summary: { match: matches.map(summaryOf) },
      warnings: matches.flatMap(warningsOf),
      views: { matches },
    });
  },
};

/** One of many files may be at fault. */
function naming<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw isBadInput(error) && !error.message.includes(file) ? new UserError(`${file}: ${error.message}`) : error;
  }
}

function responseNamed(responses: readonly Declaration[], name: string): Declaration {
  const index = indexOfName(responses, name);
  if (index >= 0) return responses[index];
  throw new UserError(
    unknownName(
      'response',
      name,
      responses.map((each) => each.name),
    ),
  );
}

function describeMatch({ file, passed, parts }: MatchView): string[] {
  const figure = (value: number | undefined) => (value === undefined ? '' : formatNumber(value, 3));
  const lines = parts.flatMap(({ tests, offsets, miss }) => [
    ...textTable(
      tests.flatMap(({ name, judgements }) => judgements.map((judgement) => ({ test: name, ...judgement }))),
      [
        { heading: 'test', cell: ({ test }) => test },
        { heading: 'of', cell: ({ name, unit }) => (unit ? `${name}, ${unit}` : name) },
        { heading: 'flown', cell: ({ measured }) => figure(measured), isNumber: true },
        { heading: 'model', cell: ({ computed }) => figure(computed), isNumber: true },
        { heading: 'largest error', cell: ({ largest }) => figure(largest), isNumber: true },
        { heading: 'tolerance', cell: ({ tolerance }) => figure(tolerance), isNumber: true },
        { heading: 'result', cell: (row) => (row.passed ? 'within' : 'outside') },
      ],
    ),
    ...flow([
      ...(miss === null ? [] : [`Miss ${formatNumber(100 * miss, 2)}%.`]),
      ...(offsets.length > 0 ? ['Offsets to start in trim:'] : []),
      ...offsets.map(({ name, unit, value }) => `${name} ${quantity(Number(value.toFixed(4)), unit, 2)}`),
    ]),
  ]);
  return [`${file} ${passed ? 'passes' : 'FAILS'}.`, ...lines.filter(Boolean).map((line) => `  ${line}`)];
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
