import { diffArrays } from "diff";

/** A diff's time grows with the square of the differences, so it is given up past this many. */
const maxEditLength = 1500;

export function zip<T>(before: readonly T[], after: readonly T[]): [T, T][] {
  return before.flatMap((item, index): [T, T][] => (after[index] === undefined ? [] : [[item, after[index]]]));
}

/** The runs of a longest common subsequence; undefined if the lists differ too much to find one. */
export function commonRuns<T>(
  before: readonly T[],
  after: readonly T[],
  keyOf: (item: T) => string,
): [T, T][][] | undefined {
  // What only one side has is in no run, and would only slow the search.
  const shared = (own: readonly string[], other: readonly string[]): { key: string; at: number }[] => {
    const keys = new Set(other);
    return own.flatMap((key, at) => (keys.has(key) ? [{ key, at }] : []));
  };
  const keys = { before: before.map(keyOf), after: after.map(keyOf) };
  const [a, b] = [shared(keys.before, keys.after), shared(keys.after, keys.before)];
  const changes = diffArrays(a, b, { maxEditLength, comparator: (x, y) => x.key === y.key });
  if (!changes) return undefined;

  const runs: [T, T][][] = [];
  let [i, j, nextBefore, nextAfter] = [0, 0, -1, -1];
  for (const { added, removed, count } of changes) {
    for (const [x, y] of added || removed ? [] : zip(a.slice(i, i + count), b.slice(j, j + count))) {
      if (x.at !== nextBefore || y.at !== nextAfter) runs.push([]);
      runs.at(-1)?.push(...zip(before.slice(x.at, x.at + 1), after.slice(y.at, y.at + 1)));
      [nextBefore, nextAfter] = [x.at + 1, y.at + 1];
    }
    if (!added) i += count;
    if (!removed) j += count;
  }
  return runs;
}
