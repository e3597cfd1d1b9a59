import { type Dirent, readdirSync } from "node:fs";
import { InputError } from "../errors.js";
import { checkFileCount, limits } from "../limits.js";
import { blobId } from "./blob-id.js";
import { readFromDisk, requireFolder, unreadable } from "./disk.js";
import type { Tree, TreeEntry } from "./tree.js";

/** What version control and dub keep for themselves. */
const privateFolders: ReadonlySet<string> = new Set([".git", ".hg", ".svn", ".dub"]);

class FolderEntry implements TreeEntry {
  #id: string | undefined;

  constructor(
    readonly kind: "file" | "symlink",
    readonly location: string,
  ) {}

  get id(): string {
    this.#id ??= blobId(readFromDisk(this.location, this.kind));
    return this.#id;
  }
}

function list(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw unreadable(folder, error);
  }
}

/** Lists the folder at once, and reads a file only when its content or id is asked for. */
export function folderTree(root: string): Tree {
  requireFolder(root);
  const entries = new Map<string, FolderEntry>();
  const visit = (folder: string, prefix: string, depth: number): void => {
    if (depth > limits.pathDepth) {
      throw new InputError(`${root} has folders nested deeper than the limit of ${limits.pathDepth}`);
    }
    for (const item of list(folder)) {
      if (privateFolders.has(item.name)) continue;
      const location = `${folder}/${item.name}`;
      if (item.isDirectory()) visit(location, `${prefix}${item.name}/`, depth + 1);
      else if (item.isFile()) entries.set(prefix + item.name, new FolderEntry("file", location));
      else if (item.isSymbolicLink()) entries.set(prefix + item.name, new FolderEntry("symlink", location));
    }
    checkFileCount(entries.size, root);
  };
  visit(root, "", 0);
  return {
    entries,
    read(path: string): Uint8Array {
      const entry = entries.get(path);
      if (!entry) throw new Error(`${path} is not in the tree`);
      return readFromDisk(entry.location, entry.kind);
    },
  };
}
