import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** The way to a folder from the top of the git checkout around it, such as `libs/core`. Empty outside of one. */
export function placeInRepository(folder: string): string {
  const names: string[] = [];
  for (let at = realpathSync(folder); !existsSync(join(at, ".git")); at = dirname(at)) {
    if (at === dirname(at)) return "";
    names.unshift(basename(at));
  }
  return names.join("/");
}
