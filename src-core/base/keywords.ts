/** Matches what was typed against key words, which may be abbreviated. */
import { UserError } from './errors.ts';
import { keyOf, unknownName } from './names.ts';
import { listed, quoted } from './wording.ts';

export interface Keyword {
  readonly name: string;
  readonly synonyms?: readonly string[];
  /** Anything that begins with one of these matches, whatever follows. */
  readonly stems?: readonly string[];
  /** 0 or absent for a word of version 2.1, else the release that added it. A newer word never takes an older one's prefix. */
  readonly since?: number;
  readonly mustBeWhole?: boolean;
}

const normal = (text: string): string => keyOf(text).replaceAll('_', '');
const spellingsOf = ({ name, synonyms = [] }: Keyword): string[] => [name, ...synonyms].map(normal);

/** The key words that this could mean: none, one, or several if it is ambiguous. */
export function candidatesFor<Entry extends Keyword>(typed: string, entries: readonly Entry[]): Entry[] {
  const word = normal(typed);
  if (word === '') return [];
  const exact = entries.find((entry) => spellingsOf(entry).includes(word));
  if (exact) return [exact];
  const begun = entries.filter((entry) => spellingsOf(entry).some((spelling) => spelling.startsWith(word)));
  const matches =
    begun.length > 0 ? begun : entries.filter(({ stems }) => stems?.some((stem) => word.startsWith(stem)));
  const oldest = Math.min(...matches.map(({ since = 0 }) => since));
  return matches.filter(({ since = 0 }) => since === oldest);
}

export function matchKeyword<Entry extends Keyword>(kind: string, typed: string, entries: readonly Entry[]): Entry {
  const candidates = candidatesFor(typed, entries);
  if (candidates.length === 0)
    throw new UserError(
      unknownName(
        kind,
        typed,
        entries.map(({ name }) => name),
      ),
    );
  if (candidates.length > 1) {
    throw new UserError(
      `${quoted(typed)} could be ${listed(
        candidates.map(({ name }) => name),
        'or',
      )}; type more of it.`,
    );
  }
  const [entry] = candidates;
  if (entry.mustBeWhole && !spellingsOf(entry).includes(normal(typed)))
    throw new UserError(`${entry.name} must be typed whole.`);
  return entry;
}
