/** One row of the drawn tree. Lanes count from 0 at the left. */
export interface LaneRow {
  /** Where the entry's own dot is. */
  readonly lane: number;
  /** The lanes of its children, which come down from the row above. */
  readonly children: readonly number[];
  /** Lanes that pass by on their way to an older entry. */
  readonly passing: readonly number[];
  readonly hasParent: boolean;
}

/** Lays out entries, newest first, so that each branch keeps one lane until it meets its parent. */
export function layOutLanes(entries: readonly { id: number; parent: number | null }[]): LaneRow[] {
  // For each lane, the entry that it leads to; null when it is free.
  const awaited: (number | null)[] = [];
  const lanesWhere = (test: (id: number | null) => boolean) =>
    [...awaited.keys()].filter((lane) => test(awaited[lane]));
  return entries.map(({ id, parent }) => {
    const children = lanesWhere((other) => other === id);
    const passing = lanesWhere((other) => other !== id && other !== null);
    const lane = children.at(0) ?? lanesWhere((other) => other === null).at(0) ?? awaited.length;
    for (const child of children) awaited[child] = null;
    awaited[lane] = parent;
    return { lane, children, passing, hasParent: parent !== null };
  });
}
