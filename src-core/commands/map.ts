import { isName } from '../base/characters.ts';
import { UserError } from '../base/errors.ts';
import { matchKeyword } from '../base/keywords.ts';
import { indexOfName, keyOf, nearestName, unknownName } from '../base/names.ts';
import { splitFileWords, splitLines, type Word } from '../base/words.ts';
import { assemble } from '../data/assemble.ts';
import { parseMapping } from '../data/mapping/evaluate.ts';
import type { Mapping } from '../data/time-history.ts';
import { measuredSignalsOf } from '../model/model.ts';
import { LONGEST_NAME } from '../model/vocabulary.ts';
import { dataOf, reassembled, recordingsOf } from '../workspace/data.ts';
import { readText } from '../workspace/folder.ts';
import { presetsFor, proposalsFor } from '../workspace/suggestions.ts';
import { withStatus, type Workspace } from '../workspace/workspace.ts';
import type { Command, Context } from './command.ts';
import { expectNoMore, fileFrom, required, takeSwitches } from './grammar/arguments.ts';

const USAGE = 'map SIGNAL = EXPRESSION';
/** Up to a comment, such as the reason that stands beside a proposal. */
const ASSIGNMENT = /^\s*([^\s=+"']+)\s*=((?:"[^"]*"|[^#])*)/;

type Action = (words: readonly Word[], context: Context) => Workspace | undefined | Promise<Workspace>;

const ACTIONS: Record<string, Action> = {
  delete(words, { workspace, print }) {
    const { mappings } = workspace.status;
    const names = words.flatMap(({ text }) => text.split(',')).filter(Boolean);
    required(names.at(0), 'map SIGNAL +delete');
    const stray = names.find(
      (name) => keyOf(name) !== 'all' && !mappings.some(({ signal }) => keyOf(signal) === keyOf(name)),
    );
    if (stray)
      throw new UserError(
        unknownName(
          'mapping',
          stray,
          mappings.map(({ signal }) => signal),
        ),
      );
    const kept = mappings.filter(({ signal }) => !names.some((name) => ['all', keyOf(signal)].includes(keyOf(name))));
    print(kept.length > 0 ? kept.map(lineOf) : 'There are no mappings.');
    return reassembled(withStatus(workspace, { mappings: kept }));
  },
  async auto(words, context) {
    expectNoMore(words, 'map +auto');
    dataOf(context.workspace);
    const proposals = await proposalsFor(context.workspace);
    if (proposals.length === 0) throw new UserError(`There is nothing to propose for these columns; use ${USAGE}.`);
    return mapped(proposals, context);
  },
  async preset([word, ...more], context) {
    expectNoMore(more, 'map +preset NAME');
    dataOf(context.workspace);
    const { name, mappings } = matchKeyword(
      'preset',
      required(word, 'map +preset NAME').text,
      await presetsFor(context.workspace),
    );
    if (mappings.length === 0)
      throw new UserError(`The data have none of the columns that the ${name} preset maps; "show columns" lists them.`);
    return mapped(mappings, context);
  },
  save(words, { workspace, write, print }) {
    const file = required(fileFrom(words, 'map +save FILE'), 'map +save FILE');
    if (workspace.status.mappings.length === 0) throw new UserError(`There are no mappings to save; use ${USAGE}.`);
    write(file, ['# pEst mappings, version 1', ...workspace.status.mappings.map(lineOf), ''].join('\n'));
    print(`Saved the mappings in ${file}.`);
    return undefined;
  },
  load(words, context) {
    const file = required(fileFrom(words, 'map +load FILE'), 'map +load FILE');
    const mappings = splitLines(readText(context.files, file)).flatMap((line, i) => {
      if (/^\s*(#|$)/.test(line)) return [];
      const [, signal, expression] = ASSIGNMENT.exec(line.replace(/^\s*map\s/i, '')) ?? [];
      if (!signal) throw new UserError(`${file}:${i + 1}: expected ${USAGE}.`);
      return { signal, expression: expression.trim() };
    });
    if (mappings.length === 0) throw new UserError(`${file} holds no mappings; write them with map +save FILE.`);
    // The next flight may lack a sensor, so a mapping that it cannot serve is no error here.
    return shown(reassembled(withMappings(context.workspace, mappings)), mappings, context);
  },
};

export const map: Command = {
  name: 'map',
  since: 1,
  names: 'signals',
  words: Object.keys(ACTIONS).map((name) => `+${name}`),
  isEdit: true,
  async run(text, context) {
    const [, signal, expression] = ASSIGNMENT.exec(text) ?? [];
    if (signal) return mapped([{ signal, expression: expression.trim() }], context);
    const { switches, rest } = takeSwitches(
      splitFileWords(text),
      Object.keys(ACTIONS).map((name) => ({ name })),
    );
    const [action, other] = switches.keys();
    if (other) throw new UserError(`map takes one switch at a time, not +${action} and +${other}.`);
    if (action) return ACTIONS[action](rest, context);
    expectNoMore(rest, USAGE);
    const { mappings } = context.workspace.status;
    const proposals = await proposalsFor(context.workspace);
    context.print(mappings.length > 0 ? mappings.map(lineOf) : 'There are no mappings.');
    if (proposals.length > 0)
      context.print([
        'Proposed; map +auto accepts them all:',
        ...proposals.map((each) => `  ${lineOf(each)}  # ${each.reason}`),
      ]);
    context.emit({ type: 'reveal', panel: 'import' });
    return undefined;
  },
};

const lineOf = ({ signal, expression }: Mapping): string => `map ${signal} = ${expression}`;

/** The workspace's mappings, with `added` in place of those for the same signals. */
function withMappings(workspace: Workspace, added: readonly Mapping[]): Workspace {
  const names = measuredSignalsOf(workspace.model.outline).map(({ name }) => name);
  const bySignal = new Map(workspace.status.mappings.map((mapping) => [keyOf(mapping.signal), mapping]));
  for (const { signal, expression: typed } of added) {
    // A status file holds each mapping on one line.
    const expression = splitLines(typed).join(' ');
    const name = names.find((each) => keyOf(each) === keyOf(signal)) ?? intermediateName(signal, names);
    parseMapping(required(expression || undefined, USAGE));
    bySignal.set(keyOf(name), { signal: name, expression });
  }
  return withStatus(workspace, { mappings: [...bySignal.values()] });
}

/** A signal's letters in another order, or with one doubled, are a slip of the hand. */
function intermediateName(name: string, signals: readonly string[]): string {
  const letters = (text: string) => [...new Set(keyOf(text))].sort().join('');
  if (
    isName(name) &&
    name.length <= LONGEST_NAME &&
    !signals.some((signal) => name.length > 2 && letters(signal) === letters(name))
  )
    return name;
  throw new UserError(unknownName('signal of the model', name, signals));
}

/** Fails on a fault in the new mappings. An old one that these data cannot serve only gets a warning. */
function mapped(added: readonly Mapping[], context: Context): Workspace {
  const next = withMappings(context.workspace, added);
  const { model, status } = next;
  const signals = measuredSignalsOf(model.outline);
  const wanted = added.map(({ signal }) => signals[indexOfName(signals, signal)] ?? { name: signal, unit: '' });
  assemble(recordingsOf(next), wanted, status.mappings, status.options.gap);
  for (const { name } of wanted.filter(({ name }) => indexOfName(signals, name) < 0)) {
    const near = nearestName(
      name,
      signals.map((each) => each.name),
    );
    context.print(
      `${name} is no signal of the model${near ? `, as ${near} is` : ''}; it is kept for other mappings to use.`,
    );
  }
  return shown(reassembled(next), added, context);
}

function shown(workspace: Workspace, added: readonly Mapping[], { print }: Context): Workspace {
  const sourceOf = ({ signal, expression }: Mapping) => {
    const source = workspace.data?.signals.get(keyOf(signal))?.source;
    return source?.startsWith(expression) ? source : expression;
  };
  print(added.map((mapping) => `${mapping.signal} = ${sourceOf(mapping)}`));
  return workspace;
}
