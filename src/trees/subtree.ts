import { childOf } from "./paths.js";
import type { Tree } from "./tree.js";

/** What lies below a folder, with paths relative to it. */
export function subtree(tree: Tree, folder: string): Tree {
  const inside = [...tree.entries].filter(([path]) => path.startsWith(`${folder}/`));
  return {
    entries: new Map(inside.map(([path, entry]) => [path.slice(folder.length + 1), entry])),
    read: (path) => tree.read(childOf(folder, path)),
    prefetch: (paths) => tree.prefetch?.(paths.map((path) => childOf(folder, path))),
    submodule: (path) => tree.submodule?.(childOf(folder, path)),
  };
}
