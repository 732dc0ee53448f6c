import { flow, textTable } from '../base/columns.ts';
import { UserError } from '../base/errors.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitFileWords, splitWords } from '../base/words.ts';
import type { MatchView } from '../protocol/airplane.ts';
import { quantity } from '../status/quantities.ts';
import { expandedNames, findDataFile } from '../workspace/folder.ts';
import type { Command } from './command.ts';
import { itemNamed, required } from './grammar/arguments.ts';
import { valuesByName } from './grammar/named-values.ts';

const USAGE = 'match FILE... [SIGNAL=TOLERANCE...]';

export const match: Command = {
  name: 'match',
  since: 3,
  async run(text, context) {
    const { workspace, files, print, report } = context;
    const [, ofFiles = text, ofTolerances = ''] =
      /^((?:"[^"]*"|'[^']*'|[^"'])*?)(?:^|\s)(\w+\s*=.*)$/s.exec(text) ?? [];
    const names = splitFileWords(ofFiles).map((word) => word.text);
    required(names.at(0), USAGE);
    const tolerances = valuesByName(
      splitWords(ofTolerances),
      (name) => itemNamed('response', workspace.model.outline.responses, name),
      USAGE,
    );
    const wrong = tolerances.find(({ value }) => value <= 0);
    if (wrong) throw new UserError(`The tolerance of ${wrong.name} must be positive.`);
    const { matched, warningsOf } = await import('../workspace/match-result.ts');
    const found = names.flatMap((name) => expandedNames(files, name)).map((name) => findDataFile(files, name));
    const { next, matches } = await matched(workspace, { files: found, tolerances }, files, report);
    for (const each of matches) {
      print(describeMatch(each));
      print(warningsOf(each), 'warning');
    }
    if (matches.length > 1) print(`${matches.filter(({ passed }) => passed).length} of ${matches.length} files pass.`);
    context.emit({ type: 'reveal', panel: 'match' });
    return next;
  },
};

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
