/** Completes a command line. It works from plain data, so that the window needs none of the commands' code. */
import { candidatesFor, type Keyword } from '../base/keywords.ts';
import { keyOf } from '../base/names.ts';
import { measuredSignalsOf } from '../model/model.ts';
import type { ModelOutline } from '../model/outline.ts';

export interface CommandWords extends Keyword {
  /** Switches, keys and other words that may follow. */
  readonly words?: readonly string[];
  /** The kind of name that may follow. */
  readonly names?:
    'parameters' | 'constants' | 'flags' | 'states' | 'responses' | 'presets' | 'signals' | 'variables' | 'topics';
}

export interface Vocabulary {
  readonly commands: readonly CommandWords[];
  readonly variables: readonly CommandWords[];
}

/** The candidates replace the line from `start` on. */
export function complete(
  line: string,
  { model, vocabulary }: { model: ModelOutline; vocabulary: Vocabulary },
): { start: number; candidates: string[] } {
  const begun = /[^\s,=]*$/.exec(line)?.[0] ?? '';
  const start = line.length - begun.length;
  const before = line
    .slice(0, start)
    .split(/[\s,=]+/)
    .filter(Boolean);
  const offered = wordsAfter(before, model, vocabulary).filter((word) => keyOf(word).startsWith(keyOf(begun)));
  return { start, candidates: [...new Set(offered)] };
}

function wordsAfter(
  [first, second]: readonly string[],
  model: ModelOutline,
  { commands, variables }: Vocabulary,
): readonly string[] {
  const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name);
  if (first === undefined) return namesOf(commands);
  const [command, other] = candidatesFor(first, commands);
  if (!command || other) return [];
  const { names, words = [] } = command;
  if (names === 'variables')
    return second === undefined ? namesOf(variables) : (candidatesFor(second, variables)[0]?.words ?? []);
  if (names === 'topics') return [...namesOf(commands), ...namesOf(variables), ...words];
  return [...namesOf(names === 'signals' ? measuredSignalsOf(model) : names ? model[names] : []), ...words];
}
