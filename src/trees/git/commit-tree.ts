import { checkFileCount } from "../../limits.js";
import { decodePath } from "../disk-names.js";
import { folderOf } from "../paths.js";
import { isDSource } from "../relevance.js";
import { entryIn, type Tree, type TreeEntry } from "../tree.js";
import type { Blobs } from "./blobs.js";
import type { Git } from "./command.js";

export function kindOfMode(mode: string): TreeEntry["kind"] {
  if (mode === "160000") return "submodule";
  return mode === "120000" ? "symlink" : "file";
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
  checkFileCount(entries.size, `commit ${commit.replace("^{commit}", "")}`);
  return blobTree(entries, blobs);
}

/** Starting git takes about as long as reading this many files. */
const filesPerStart = 8;

export function blobTree(entries: ReadonlyMap<string, TreeEntry>, blobs: Blobs): Tree {
  const prefetch = (paths: readonly string[]): void =>
    blobs.prefetch(paths.flatMap((path) => entries.get(path)?.id ?? []));
  let sourcesByFolder: Map<string, string[]> | undefined;
  const misses = new Map<string, number>();

  /** Imports are found one by one. Once they have cost a folder half of what all its sources would, those are read. */
  function readAhead(folder: string): void {
    const count = (misses.get(folder) ?? 0) + 1;
    misses.set(folder, count);
    if (count < 2) return;
    sourcesByFolder ??= groupByFolder([...entries.keys()].filter(isDSource));
    const sources = sourcesByFolder.get(folder) ?? [];
    if (2 * count * filesPerStart >= sources.length) prefetch(sources);
  }

  function read(path: string): Uint8Array {
    const { id } = entryIn(entries, path);
    if (isDSource(path) && !blobs.has(id)) readAhead(folderOf(path));
    return blobs.read(id, path);
  }

  return { entries, read, prefetch };
}

function groupByFolder(paths: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const path of paths) if (!groups.get(folderOf(path))?.push(path)) groups.set(folderOf(path), [path]);
  return groups;
}
