import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** The D files at or under a path, in a fixed order. */
export function sourcePaths(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.di?$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}
