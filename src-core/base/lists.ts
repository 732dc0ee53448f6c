export function indicesWhere<Item>(
  items: readonly Item[],
  holds: (item: Item, index: number) => boolean = Boolean,
): number[] {
  return items.flatMap((item, i) => (holds(item, i) ? i : []));
}

/** Two items are in one group if a chain of links joins them. */
export function linkedGroups<Item>(items: readonly Item[], areLinked: (a: Item, b: Item) => boolean): Item[][] {
  return items.reduce<Item[][]>((groups, item) => {
    const joined = groups.filter((group) => group.some((other) => areLinked(item, other)));
    return [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), item]];
  }, []);
}
