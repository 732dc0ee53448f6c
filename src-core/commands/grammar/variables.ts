/** What `show` displays and `set` changes. */
import { textTable } from '../../base/columns.ts';
import { UserError } from '../../base/errors.ts';
import { matchKeyword } from '../../base/keywords.ts';
import { keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { counted, listed, quoted } from '../../base/wording.ts';
import type { Word } from '../../base/words.ts';
import { refusal } from '../../estimators/validity/validity.ts';
import { measuredSignalsOf } from '../../model/model.ts';
import type { Declaration } from '../../model/outline.ts';
import type { CommandWords } from '../../protocol/completion.ts';
import { checkHeldInputs } from '../../status/hold.ts';
import { OPTION_DEFINITIONS, type OptionDefinition, parseOption } from '../../status/options.ts';
import { asTitle } from '../../status/status.ts';
import { dataOf, namedColumn, reassembled, recordingsOf } from '../../workspace/data.ts';
import { parametersForFilter, withFilterParameters } from '../../workspace/filter-parameters.ts';
import { withStatus, type Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { expectNoMore, OFF, ON, required } from './arguments.ts';
import { correlationTable, figureTable } from '../printing/displays.ts';
import { setWindow, windowTables } from './set-window.ts';

export interface Variable extends CommandWords {
  show(workspace: Workspace, context: Context): readonly string[];
  /** Absent for what can only be shown. */
  set?(words: readonly Word[], context: Context): Workspace;
}

function onlyValue([word, ...more]: readonly Word[], name: string): string {
  expectNoMore(more, `set ${name} VALUE`);
  return required(word, `set ${name} VALUE`).text;
}

function optionVariable({
  name,
  synonyms,
  since,
  choices,
  words,
  shown = String,
  isList,
  changes,
}: OptionDefinition): Variable {
  return {
    name,
    synonyms,
    since,
    words: words ?? choices?.map((choice) => choice.name),
    show: ({ status: { options } }) => [`${name} = ${shown(String(options[name]))}`],
    set(words, { workspace, print }) {
      const { options } = workspace.status;
      const text = isList && words.length > 1 ? words.map(({ text }) => text).join(',') : onlyValue(words, name);
      const value = parseOption(name, text);
      if (name === 'hold') checkHeldInputs(String(value), workspace.model.outline);
      if (name === 'reference' && value !== 'none' && workspace.data) namedColumn(workspace, String(value));
      const next = withStatus(workspace, { options: { ...options, [name]: value } });
      if (value === options[name]) return next;
      const freed = name === 'estimator' ? parametersForFilter(next) : [];
      if (freed.length === 0) return changes === 'data' ? reassembled(next) : next;
      print(`The preset frees ${listed(freed)} as well: a filter predicts so closely that small terms matter.`);
      return withFilterParameters(next);
    },
  };
}

const title: Variable = {
  name: 'title',
  show: ({ status }) => [`title = '${status.title}'`],
  set([word, ...more], { workspace, warn }) {
    if (more.length > 0)
      warn(`The title is only its first word, ${quoted(word.text)}; put quotes around one that has blanks.`);
    return withStatus(workspace, { title: asTitle(required(word, "set title 'TEXT'").text) });
  },
};

const window: Variable = {
  name: 'window',
  synonyms: ['windows', 'maneuvers'],
  words: ['time', 'man', 'all', '+delete', '+cut'],
  show: windowTables,
  set: (words, { workspace }) => withStatus(workspace, setWindow(words, workspace)),
};

const live: Variable = {
  name: 'live',
  since: 1,
  words: ['on', 'off'],
  show: (_, { sessionState }) => [`live = ${sessionState.liveFit ? 'on' : 'off'}`],
  set(words, { workspace, sessionState }) {
    sessionState.liveFit = matchKeyword('value', onlyValue(words, 'live').replace(/^\+/, ''), [ON, OFF]) === ON;
    return workspace;
  },
};

const statistics: Variable = {
  name: 'statistics',
  synonyms: ['stats'],
  show(workspace) {
    const { signals } = dataOf(workspace);
    const rows = measuredSignalsOf(workspace.model.outline).map(({ name, unit }) => ({
      name,
      unit,
      signal: signals.get(keyOf(name)),
    }));
    const figure = (heading: string, key: 'mean' | 'min' | 'max', absent: string) => ({
      heading,
      cell: ({ signal }: (typeof rows)[0]) => (signal ? formatNumber(signal[key], 7) : absent),
      isNumber: true,
    });
    return textTable(rows, [
      { heading: 'signal', cell: ({ name }) => name },
      figure('average', 'mean', '0'),
      figure('min', 'min', ''),
      figure('max', 'max', ''),
      { heading: 'missing', cell: ({ signal }) => String(signal?.missingCount || ''), isNumber: true },
      { heading: 'unit', cell: ({ unit }) => unit },
      {
        heading: 'source',
        cell: ({ name, signal }) => (!signal ? 'not in the data' : signal.source === name ? '' : signal.source),
      },
    ]);
  },
};

const columns: Variable = {
  name: 'columns',
  since: 1,
  show(workspace) {
    dataOf(workspace);
    return recordingsOf(workspace).flatMap((recording) => [
      `${recording.file}: ${recording.format}, ${counted(recording.time.length, 'sample')}`,
      ...textTable(recording.columns, [
        { heading: 'column', cell: ({ name }) => name },
        { heading: 'unit', cell: ({ unit }) => unit },
      ]),
    ]);
  },
};

const residuals: Variable = {
  name: 'residuals',
  synonyms: ['fit', 'cost'],
  since: 1,
  show(_, context) {
    const evaluation = context.evaluation();
    if (!evaluation.validity.problem) throw refusal(evaluation.validity.fatal);
    if (evaluation.match.failure) throw new UserError(evaluation.match.failure.message);
    context.emit({ type: 'reveal', panel: 'residuals' });
    return [`cost = ${formatNumber(evaluation.match.cost, 10)}`, ...figureTable(evaluation.match.figures)];
  },
};

const correlations: Variable = {
  name: 'correlations',
  since: 1,
  show(_, context) {
    const evaluation = context.evaluation();
    if (!evaluation.assessment) throw new UserError('There are no correlations for these values yet: use iterate 20.');
    context.emit({ type: 'reveal', panel: 'correlations' });
    return correlationTable(
      evaluation.problem.unknowns.map(({ name }) => name),
      evaluation.assessment.uncertainty.correlations,
    );
  },
};

const warnings: Variable = {
  name: 'warnings',
  since: 1,
  show(_, context) {
    const evaluation = context.evaluation();
    const lines = [...evaluation.validity.blockers.map(({ message }) => message), ...evaluation.warnings];
    return lines.length > 0 ? lines : ['There are no warnings.'];
  },
};

export const DECLARATION_LISTS = [
  'parameters',
  'constants',
  'flags',
  'states',
  'responses',
  'controls',
  'extras',
] as const;

export function declarationTable(declarations: readonly Declaration[]): string[] {
  if (declarations.length === 0) return ['This model has none.'];
  return textTable(declarations, [
    { heading: 'name', cell: ({ name }) => name },
    { heading: 'unit', cell: ({ unit }) => unit },
    { heading: 'description', cell: ({ description }) => description },
  ]);
}

export const VARIABLES: readonly Variable[] = [
  ...OPTION_DEFINITIONS.map(optionVariable),
  ...[title, window, live, statistics, columns, residuals, correlations, warnings],
  ...DECLARATION_LISTS.map((name): Variable => ({
    name,
    since: 1,
    show: ({ model }) => declarationTable(model.outline[name]),
  })),
];
