import { groupBy } from "../../collections.js";

/** Two lists, from which pairs are taken by one criterion after another, the surest first. */
export class Matching<T> {
  readonly pairs: [T, T][] = [];
  /** The items that were not scored against all that they might pair with. */
  readonly skimmed = new Set<T>();

  constructor(
    public before: readonly T[],
    public after: readonly T[],
  ) {}

  /** Pairs items with equal keys, in order. An item whose key is undefined takes no part. */
  byKey(keyOf: (item: T) => string | undefined): this {
    return this.withinGroups(keyOf, (before, after) =>
      before.flatMap((item, index): [T, T][] => (after[index] === undefined ? [] : [[item, after[index]]])),
    );
  }

  /** Pairs items whose key no other item has. */
  byUniqueKey(keyOf: (item: T) => string | undefined): this {
    return this.withinGroups(keyOf, ([a, ...otherBefore], [b, ...otherAfter]) =>
      a !== undefined && b !== undefined && otherBefore.length + otherAfter.length === 0 ? [[a, b]] : [],
    );
  }

  /** Among items with equal keys, pairs the highest scores first, down to `least`. */
  byScore(keyOf: (item: T) => string | undefined, score: (before: T, after: T) => number, least: number): this {
    return this.withinGroups(keyOf, (before, after) => {
      const reach = Math.ceil(mostScoredPairs / before.length);
      if (reach < after.length) for (const item of [...before, ...after]) this.skimmed.add(item);
      const scored = before.flatMap((a, index) => {
        const start = Math.floor(
          ((after.length - Math.min(reach, after.length)) * index) / Math.max(1, before.length - 1),
        );
        return after.slice(start, start + reach).map((b) => ({ a, b, score: score(a, b) }));
      });
      const taken = new Set<T>();
      const pairs: [T, T][] = [];
      for (const { a, b } of scored.filter((it) => it.score >= least).sort((x, y) => y.score - x.score)) {
        if (taken.has(a) || taken.has(b)) continue;
        taken.add(a).add(b);
        pairs.push([a, b]);
      }
      return pairs;
    });
  }

  /** Takes the pairs that some other method finds. */
  by(find: (before: readonly T[], after: readonly T[]) => readonly [T, T][]): this {
    if (this.before.length === 0 || this.after.length === 0) return this;
    const found = find(this.before, this.after);
    const taken = new Set(found.flat());
    for (const pair of found) this.pairs.push(pair);
    this.before = this.before.filter((item) => !taken.has(item));
    this.after = this.after.filter((item) => !taken.has(item));
    return this;
  }

  private withinGroups(keyOf: (item: T) => string | undefined, pair: (before: T[], after: T[]) => [T, T][]): this {
    return this.by((before, after) => {
      const others = groupBy(after, keyOf);
      return [...groupBy(before, keyOf)].flatMap(([key, items]) =>
        key === undefined ? [] : pair(items, others.get(key) ?? []),
      );
    });
  }
}

/** Scoring is quadratic. Past this, an item is scored only against those that stand about where it does. */
const mostScoredPairs = 250_000;
