import { type Dirent, readdirSync } from "node:fs";
import { checkFileCount, limits, nestedTooDeeply } from "../limits.js";
import { DiskEntry, requireFolder, unreadable } from "./disk.js";
import { decodePath, locationOf } from "./disk-names.js";
import { entryIn, type Tree } from "./tree.js";

/** What version control and dub keep for themselves. */
const privateFolders: ReadonlySet<string> = new Set([".git", ".hg", ".svn", ".dub"]);

function list(folder: string | Buffer): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true, encoding: "latin1" }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw unreadable(String(folder), error);
  }
}

/** Lists the folder at once, and reads a file only when its content or id is asked for. */
export function folderTree(root: string): Tree {
  requireFolder(root);
  const entries = new Map<string, DiskEntry>();
  const visit = (prefix: string, depth: number): void => {
    if (depth > limits.pathDepth) throw nestedTooDeeply(root);
    for (const item of list(locationOf(root, prefix))) {
      if (privateFolders.has(item.name)) continue;
      const raw = prefix + item.name;
      const kind = item.isSymbolicLink() ? "symlink" : "file";
      if (item.isFile() || item.isSymbolicLink())
        entries.set(decodePath(raw), new DiskEntry(kind, locationOf(root, raw)));
      else if (item.isDirectory()) visit(`${raw}/`, depth + 1);
    }
    checkFileCount(entries.size, root);
  };
  visit("", 0);
  return { entries, read: (path) => entryIn(entries, path).read() };
}
