/** The grammar of manual 4.6: a list of names, then values, switches and keys in any order. */
import { UserError } from '../../base/errors.ts';
import { candidatesFor, type Keyword, matchKeyword } from '../../base/keywords.ts';
import { indicesWhere } from '../../base/lists.ts';
import { indexOfName, keyOf, unknownName } from '../../base/names.ts';
import { parseNumber } from '../../base/numbers.ts';
import { quoted } from '../../base/wording.ts';
import { splitWords, type Word } from '../../base/words.ts';
import { convertValue, parseUnit } from '../../data/units.ts';
import type { Declaration } from '../../model/outline.ts';
import { OFF, ON, takeSwitches } from './arguments.ts';

interface Item {
  readonly name: string;
  readonly active?: boolean;
  readonly isOnlyByName?: boolean;
}

export interface Grammar {
  readonly kind: string;
  readonly switches: readonly Keyword[];
  readonly keys: readonly Keyword[];
  /** Whether a bare number is a value for the selected items, and whether an unknown word after it counts as its unit. */
  readonly values: 'none' | 'withKnownUnits' | 'withUnits';
}

export interface GivenValue {
  readonly value: number;
  readonly unit: string;
}

export interface Selection {
  /** By index, in the order given. */
  readonly chosen: ReadonlyMap<number, GivenValue | undefined>;
  readonly switches: ReadonlyMap<string, boolean>;
  readonly keys: ReadonlyMap<string, string>;
}

const ALL: Keyword = { name: 'all', mustBeWhole: true };
const GROUPS = [ALL, { ...ON, synonyms: [...(ON.synonyms ?? []), 'free'] }, OFF];
/** A shorter word is more likely a mistyped name than an abbreviation of "active". */
const SHORTEST_GROUP_WORD = 3;

/** With no list, the active items are meant; constants have no such state, so all of them are. */
export function select(text: string, items: readonly Item[], grammar: Grammar): Selection {
  const { switches, rest: words } = takeSwitches(splitWords(text), grammar.switches);
  const keys = new Map<string, string>();
  const groups: { indices: number[] | null; given?: GivenValue }[] = [{ indices: null }];
  const numberAt = (i: number) => (words[i] && !words[i].isQuoted ? parseNumber(words[i].text) : undefined);
  const isName = (word: Word) => indexOfName(items, word.text) >= 0;

  function isKeyAt(i: number): boolean {
    const [word, next] = [words[i], words[i + 1]];
    if (!next || candidatesFor(word.text, grammar.keys).length === 0) return false;
    const hasList = groups[0].indices !== null;
    if (grammar.values === 'none') return next.joint === '=' || numberAt(i + 1) !== undefined || !isName(word);
    const isWhole = grammar.keys.some(({ name }) => name === keyOf(word.text));
    return isName(word) ? hasList && isWhole && next.joint === '=' && word.joint === ' ' : hasList || isWhole;
  }

  /** Whatever is followed by a value is a name or a key word, even if it is a mistyped one. */
  const isUnitAt = (i: number) =>
    i < words.length &&
    numberAt(i) === undefined &&
    numberAt(i + 1) === undefined &&
    words[i + 1]?.joint !== '=' &&
    !isName(words[i]) &&
    (grammar.values === 'withUnits' || parseUnit(words[i].text).length > 0) &&
    !grammar.keys.some(({ name }) => name === keyOf(words[i].text));

  for (let i = 0; i < words.length; i++) {
    let group = groups[groups.length - 1];
    const value = numberAt(i);
    if (value !== undefined) {
      if (grammar.values === 'none')
        throw new UserError(
          `${value} needs a key word before it${grammar.keys[0] ? `, as in ${grammar.keys[0].name}=${value}` : ''}.`,
        );
      if (group.given)
        throw new UserError(
          `There are two values, ${group.given.value} and ${value}, for the same ${grammar.kind}s; a decimal point is a dot, and a number has no commas.`,
        );
      const unit: string[] = [];
      while (group.indices !== null && isUnitAt(i + 1)) unit.push(words[++i].text);
      group.given = { value, unit: unit.join(' ') };
    } else if (isKeyAt(i)) {
      keys.set(matchKeyword('key word', words[i].text, grammar.keys).name, words[++i].text);
    } else {
      if (words[i].joint === '=') throw new UserError(`The value must be a number, not ${quoted(words[i].text)}.`);
      if (group.given && group.indices) groups.push((group = { indices: null }));
      group.indices = [...(group.indices ?? []), ...indicesFor(words[i], words[i + 1], items, grammar)];
    }
  }

  // One value is for all the names, wherever it stands. Several are each for the names before them.
  const values = groups.flatMap(({ given }) => given ?? []);
  const chosen = new Map<number, GivenValue | undefined>();
  for (const { indices, given } of groups) {
    for (const index of indices ?? indicesWhere(items, ({ active }) => active !== false))
      chosen.set(index, values.length === 1 ? values[0] : given);
  }
  return { chosen, switches, keys };
}

function indicesFor({ text }: Word, next: Word | undefined, items: readonly Item[], { kind, keys }: Grammar): number[] {
  const index = indexOfName(items, text);
  if (index >= 0) return [index];
  const [group, other] =
    text.length >= SHORTEST_GROUP_WORD || keyOf(text) === ON.name ? candidatesFor(text, GROUPS) : [];
  if (group && !other)
    return indicesWhere(
      items,
      ({ active, isOnlyByName }) => !isOnlyByName && (group === ALL || (active ?? true) === (group !== OFF)),
    );
  if (keys.some(({ name }) => name === keyOf(text)))
    throw new UserError(`${keyOf(text)} needs a value, as in ${keyOf(text)}=1.`);
  if (/^[+-]?\.?\d/.test(text)) throw new UserError(`${quoted(text)} is not a number.`);
  throw new UserError(
    unknownName(
      kind,
      text,
      [...items, ...(next?.joint === '=' ? keys : [])].map(({ name }) => name),
    ),
  );
}

/** The list with each chosen item changed. */
export function changeChosen<Entry>(
  items: readonly Entry[],
  { chosen }: Selection,
  change: (item: Entry, given: GivenValue | undefined, index: number) => Entry,
): Entry[] {
  return items.map((item, i) => (chosen.has(i) ? change(item, chosen.get(i), i) : item));
}

export function inModelUnit({ value, unit }: GivenValue, declared: Declaration): number {
  if (unit && !declared.unit)
    throw new UserError(`${declared.name} has no unit in the model, so ${quoted(unit)} cannot be converted.`);
  const converted = unit ? convertValue(value, unit, declared.unit) : value;
  if (!Number.isFinite(converted)) throw new UserError(`That value of ${declared.name} is too large.`);
  return converted;
}

export const isNone = (text: string): boolean => keyOf(text) === 'none';
