// The built-in `flat` and `flatMap` are several times slower than these, which shows on the hottest paths.

const empty: readonly never[] = [];

export function noItems<Item>(): readonly Item[] {
  return empty;
}

export function merged<Item>(lists: readonly (readonly Item[])[]): readonly Item[] {
  const only = lists[0];
  return only && lists.length === 1 ? only : mergeMap(lists, (list) => list);
}

export function mergeMap<Item, Result>(
  items: readonly Item[],
  expand: (item: Item) => readonly Result[],
): readonly Result[] {
  const only = items[0];
  if (only !== undefined && items.length === 1) return expand(only);
  const results: Result[] = [];
  for (const item of items) for (const result of expand(item)) results.push(result);
  return results;
}

/** With no spare room, unlike a list that was pushed to, which matters for those that are kept. */
export function concatenated<Item>(first: readonly Item[], second: readonly Item[]): readonly Item[] {
  return first.length === 0 ? second : first.concat(second);
}
