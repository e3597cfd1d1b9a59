import { lstatSync, type Stats } from "node:fs";
import { InputError } from "../../errors.js";
import { checkFileCount } from "../../limits.js";
import type { HashAlgorithm } from "../blob-id.js";
import { DiskEntry } from "../disk.js";
import { decodePath, locationOf } from "../disk-names.js";
import { folderOf } from "../paths.js";
import { entryIn, type Tree, type TreeEntry } from "../tree.js";
import type { Blobs } from "./blobs.js";
import type { Git } from "./command.js";
import { blobTree, kindOfMode } from "./commit-tree.js";

export interface Checkout {
  readonly git: Git;
  readonly blobs: Blobs;
  readonly indexFile: string;
  readonly hashAlgorithm: HashAlgorithm;
  /** The commit that is checked out in a submodule. */
  submoduleHead(path: string): string | undefined;
}

interface IndexRecord extends TreeEntry {
  /** Left out of a sparse checkout. */
  readonly sparse: boolean;
  readonly unmerged: boolean;
  /** What the file looked like when git hashed it. */
  readonly stamp: string | undefined;
}

function stat(path: string | Buffer): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function stampOf(stats: Stats): string {
  return `${Math.floor(stats.ctimeMs / 1000)} ${Math.floor(stats.mtimeMs / 1000)} ${stats.size}`;
}

/** By raw path. `--debug` has no promised format. If it changes, records lose their stamps and files are hashed instead. */
function readIndex(git: Git, indexTime: number): Map<string, IndexRecord> {
  const records = new Map<string, IndexRecord>();
  const pattern = /^(\S) (\d{6}) (\w+) (\d)\t([^\0]*)\0((?: .*\n)*)/gm;
  const listing = git.list("ls-files", "--stage", "-t", "--debug", "-z");
  for (const [, tag, mode = "", id = "", stage, path = "", details = ""] of listing.matchAll(pattern)) {
    const [, changed, modified, size] = /ctime: (\d+).*mtime: (\d+).*size: (\d+)/s.exec(details) ?? [];
    // A file written in the same second as the index may have been edited again without its times showing it.
    const trusted = stage === "0" && size !== "0" && Number(modified) < indexTime;
    const stamp = trusted ? `${changed} ${modified} ${size}` : undefined;
    records.set(path, { id, kind: kindOfMode(mode), sparse: tag === "S", unmerged: stage !== "0", stamp });
  }
  return records;
}

/**
 * Tracked files and untracked ones that are not ignored, as they are on disk. Files are compared with the index here,
 * because git would pass them through the repository's filters to do so.
 */
export function workingTree(checkout: Checkout): Tree {
  const { git, blobs } = checkout;
  const index = readIndex(git, Math.floor((stat(checkout.indexFile)?.mtimeMs ?? 0) / 1000));
  const untracked = git.list("ls-files", "--others", "--exclude-standard", "-z").split("\0").filter(Boolean);
  checkFileCount(index.size + untracked.length, git.folder);

  // A tracked folder that has become a link would otherwise lead out of the tree.
  const realFolders = new Map([["", true]]);
  const isRealFolder = (folder: string): boolean => {
    const real =
      realFolders.get(folder) ??
      (isRealFolder(folderOf(folder)) && !!stat(locationOf(git.folder, folder))?.isDirectory());
    realFolders.set(folder, real);
    return real;
  };

  const entries = new Map<string, TreeEntry>();
  for (const raw of [...index.keys(), ...untracked].sort()) {
    const [record, path, location] = [index.get(raw), decodePath(raw), locationOf(git.folder, raw)];
    const stats = isRealFolder(folderOf(raw)) ? stat(location) : undefined;
    if (stats?.isFile() || stats?.isSymbolicLink()) {
      // Where links are not supported, git checks one out as a file that holds its target.
      const clean = record?.stamp === stampOf(stats) ? record : undefined;
      const kind = stats.isFile() ? "file" : "symlink";
      if (clean && clean.kind !== kind) entries.set(path, clean);
      else entries.set(path, new DiskEntry(kind, location, checkout.hashAlgorithm, clean?.id));
    } else if (record?.kind === "submodule") {
      entries.set(path, { kind: "submodule", id: checkout.submoduleHead(path) ?? record.id });
    } else if (record?.sparse) {
      entries.set(path, record);
    }
  }
  return {
    entries,
    read(path: string): Uint8Array {
      const entry = entryIn(entries, path);
      return entry instanceof DiskEntry ? entry.read() : blobs.read(entry.id, path);
    },
  };
}

/** What the next commit would hold. A file that is only marked with `git add -N` is empty in it. */
export function stagedTree(git: Git, blobs: Blobs): Tree {
  const index = new Map([...readIndex(git, 0)].map(([raw, record]) => [decodePath(raw), record]));
  for (const [path, { unmerged }] of index) {
    if (unmerged) throw new InputError(`${path} has a merge conflict: resolve it and stage the file first`);
  }
  checkFileCount(index.size, git.folder);
  return blobTree(index, blobs);
}
