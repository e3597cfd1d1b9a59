import { checkFileCount } from "../../limits.js";
import { decodePath } from "../disk-names.js";
import type { Tree, TreeEntry } from "../tree.js";
import type { Blobs } from "./blobs.js";
import type { Git } from "./command.js";

export function kindOfMode(mode: string): TreeEntry["kind"] {
  return mode === "160000" ? "submodule" : mode === "120000" ? "symlink" : "file";
}

/** The part of a commit that lies in git's working folder. */
export function commitTree(git: Git, blobs: Blobs, commit: string): Tree {
  const entries = new Map<string, TreeEntry>();
  for (const record of git.list("ls-tree", "-r", "-z", commit).split("\0")) {
    const tab = record.indexOf("\t");
    if (tab < 0) continue;
    const id = record.slice(record.lastIndexOf(" ", tab) + 1, tab);
    entries.set(decodePath(record.slice(tab + 1)), { id, kind: kindOfMode(record.slice(0, 6)) });
  }
  checkFileCount(entries.size, `commit ${commit}`);
  return blobTree(entries, blobs);
}

export function blobTree(entries: ReadonlyMap<string, TreeEntry>, blobs: Blobs): Tree {
  return {
    entries,
    read(path: string): Uint8Array {
      const entry = entries.get(path);
      if (!entry) throw new Error(`${path} is not in the tree`);
      return blobs.read(entry.id, path);
    },
    prefetch: (paths) => blobs.prefetch(paths.flatMap((path) => entries.get(path)?.id ?? [])),
  };
}
