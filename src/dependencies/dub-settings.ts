import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parse } from "jsonc-parser";
import { textOf } from "../stdlib/disk.js";
import { member, stringsOf } from "./untyped.js";

/** Where dub on this machine would look for packages. */
export interface DubSettings {
  /** Folders of fetched packages, in dub's order. */
  readonly folders: readonly string[];
  /** Those to ask before the usual one. */
  readonly registries: readonly string[];
}

export function readJson(path: string): unknown {
  return parse(textOf(path), [], { allowTrailingComma: true });
}

function dubHomeIn(settings: unknown, environment: NodeJS.ProcessEnv): string | undefined {
  const written = member(settings, "dubHome");
  if (typeof written !== "string") return undefined;
  return written.replace(/\$(?:\{(\w+)\}|(\w+))/g, (_, braced, plain) => environment[braced ?? plain] ?? "");
}

function cachePathsIn(settings: unknown): string[] {
  return stringsOf(member(settings, "customCachePaths"));
}

/** From the environment, and from the system's and the user's `settings.json`. */
export function machineSettings(environment: NodeJS.ProcessEnv = process.env): DubSettings {
  const { DUB_HOME, DPATH, DUB_REGISTRY = "", APPDATA = "", LOCALAPPDATA = APPDATA, ProgramData = "" } = environment;
  const isWindows = process.platform === "win32";
  const system = isWindows ? join(ProgramData, "dub") : "/var/lib/dub";
  const usual = (onWindows: string): string => (isWindows ? join(onWindows, "dub") : join(homedir(), ".dub"));
  const forced = DUB_HOME || (DPATH ? join(DPATH, "dub") : undefined);
  const files = (isWindows ? [system] : [system, "/etc/dub"]).map((it) => readJson(join(it, "settings.json")));
  const home = (): string | undefined =>
    forced ?? files.map((it) => dubHomeIn(it, environment)).findLast((it) => it !== undefined);
  files.push(readJson(join(home() ?? usual(APPDATA), "settings.json")));
  const urls = [...DUB_REGISTRY.split(";"), ...files.flatMap((it) => stringsOf(member(it, "registryUrls")))];
  return {
    folders: [
      ...[home() ?? usual(LOCALAPPDATA), system].map((it) => join(it, "packages")),
      ...files.flatMap(cachePathsIn),
    ],
    registries: urls.map((url) => url.trim().replace(/^dub\+/, "")).filter((url) => /^https?:/.test(url)),
  };
}

/** A project's own package folders. The registries that it names are never asked: it is not trusted. */
export function projectFolders(folder: string, environment: NodeJS.ProcessEnv = process.env): string[] {
  const settings = readJson(join(folder, "dub.settings.json"));
  const home = environment.DUB_HOME || environment.DPATH ? undefined : dubHomeIn(settings, environment);
  const folders = [join(".dub", "packages"), ...(home ? [join(home, "packages")] : []), ...cachePathsIn(settings)];
  return folders.map((it) => resolve(folder, it));
}
