export function indicesWhere<Item>(
  items: readonly Item[],
  holds: (item: Item, index: number) => boolean = Boolean,
): number[] {
  return items.flatMap((item, i) => (holds(item, i) ? i : []));
}
