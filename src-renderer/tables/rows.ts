import type { Declaration } from '../../src-core/model/outline.ts';
import { keyOf } from '../../src-core/base/names.ts';

/** Longer lists are cut, and left to their filter. */
export const MOST_ROWS = 300;

export type Row<State> = Declaration & State;

/** Whether each word of the filter is in one of the texts. */
export function matches(filter: string, ...texts: readonly string[]): boolean {
  const all = keyOf(texts.join(' '));
  return keyOf(filter)
    .split(/\s+/)
    .every((word) => all.includes(word));
}

/** A status lists its items in the model's order. */
export const rowsOf = <Declared extends Declaration, State>(
  declarations: readonly Declared[],
  states: readonly State[],
): (Declared & State)[] => declarations.map((declaration, index) => ({ ...declaration, ...states[index] }));

/** Under their headings, in the order in which those first appear. */
export function grouped<Item extends Declaration>(rows: readonly Item[]): [string, Item[]][] {
  const groups = new Map<string, Item[]>(rows.map(({ group }) => [group, []]));
  for (const row of rows) groups.get(row.group)?.push(row);
  return [...groups];
}
