import { execFileSync } from "node:child_process";
import { lstatSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import type { MemoryFile } from "../../src/trees/memory.js";
import type { Edits } from "./commits.js";

/** The tracked files of a git checkout, for a repository of the stand-in. */
export function filesOfCheckout(folder: string): Edits {
  const listing = execFileSync("git", ["-C", folder, "ls-files", "-z"], { encoding: "utf8", maxBuffer: 2 ** 28 });
  const files: Record<string, MemoryFile> = {};
  for (const path of listing.split("\0")) {
    const location = join(folder, path);
    const stats = lstatSync(location, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) files[path] = { symlink: readlinkSync(location) };
    else if (stats?.isFile()) files[path] = readFileSync(location);
  }
  return files;
}
