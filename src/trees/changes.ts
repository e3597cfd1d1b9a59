import type { Tree, TreeEntry } from "./tree.js";

/** The paths that were added, removed or edited, sorted. Only those that `wanted` accepts are looked at. */
export function changedPaths(base: Tree, head: Tree, wanted: (path: string, entry: TreeEntry) => boolean): string[] {
  const changed: string[] = [];
  for (const [path, after] of head.entries) {
    const before = base.entries.get(path);
    if (!wanted(path, after) && !(before && wanted(path, before))) continue;
    if (before !== after && (before?.kind !== after.kind || before.id !== after.id)) changed.push(path);
  }
  for (const [path, before] of base.entries) {
    if (!head.entries.has(path) && wanted(path, before)) changed.push(path);
  }
  return changed.sort();
}
