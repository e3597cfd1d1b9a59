import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { namesIn } from "../stdlib/disk.js";
import { recipeNames } from "../trees/relevance.js";

/** Where dub keeps the packages that it has fetched: this user's, then the system's. */
export function defaultDubFolders(environment: NodeJS.ProcessEnv = process.env): string[] {
  const { DUB_HOME, DPATH, LOCALAPPDATA, ProgramData } = environment;
  const [usual, system] =
    process.platform === "win32"
      ? [join(LOCALAPPDATA ?? "", "dub"), join(ProgramData ?? "", "dub")]
      : [join(homedir(), ".dub"), "/var/lib/dub"];
  const user = DUB_HOME || (DPATH ? join(DPATH, "dub") : usual);
  return [user, system].map((folder) => join(folder, "packages"));
}

/** dub has used `NAME/VERSION/NAME` since 1.33, and `NAME-VERSION/NAME` before. */
export function findInDubCache(folders: readonly string[], name: string, version: string): string | undefined {
  const older = `${name}-${version.replace(/^~/, "").replaceAll("+", "_")}`;
  return folders
    .flatMap((folder) => [join(folder, name, version, name), join(folder, older, name)])
    .find((candidate) => recipeNames.some((recipe) => existsSync(join(candidate, recipe))));
}

export function versionsInDubCache(folders: readonly string[], name: string): string[] {
  const older = folders
    .flatMap(namesIn)
    .filter((entry) => entry.startsWith(`${name}-`))
    .map((entry) => entry.slice(name.length + 1).replaceAll("_", "+"))
    .map((version) => (/^\d/.test(version) ? version : `~${version}`));
  const newer = folders.flatMap((folder) => namesIn(join(folder, name)));
  return [...newer, ...older].filter((version) => findInDubCache(folders, name, version) !== undefined);
}
