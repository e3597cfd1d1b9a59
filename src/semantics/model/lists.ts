// The built-in `flat` and `flatMap` are several times slower than these, which shows on the hottest paths.

export function merged<Item>(lists: readonly (readonly Item[])[]): readonly Item[] {
  const [only] = lists;
  return only && lists.length === 1 ? only : mergeMap(lists, (list) => list);
}

export function mergeMap<Item, Result>(items: readonly Item[], expand: (item: Item) => readonly Result[]): Result[] {
  const results: Result[] = [];
  for (const item of items) for (const result of expand(item)) results.push(result);
  return results;
}
