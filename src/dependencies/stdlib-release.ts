import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../errors.js";
import { readArchive } from "../trees/archive.js";
import { errorCode } from "../trees/disk.js";
import { anonymousGitHub, browsingUrl } from "./github.js";
import { type DependencyOptions, type GitHubAccess, isOffline } from "./source.js";

export const defaultStdlibRelease = "2.111.0";

export interface StandardLibraryDownload {
  /** Holds `object.d`, `core/` and `std/`. Absent when the embedded index has to do. */
  readonly folder?: string;
  /** Says so, and why. */
  readonly note?: string;
  /** The why alone. */
  readonly reason?: string;
}

interface Part {
  readonly repo: string;
  /** The import path within the repository. */
  readonly root: string;
}

const phobos: Part = { repo: "phobos", root: "" };
const libraryFile = /^(?:object\.d|(?:std|core|etc)(?:\/\w+)+\.di?)$/;

/** druntime moved into DMD's repository with 2.101. */
function druntime(release: string): Part {
  const minor = Number(release.split(".")[1]);
  return minor >= 101 ? { repo: "dmd", root: "druntime/src/" } : { repo: "druntime", root: "src/" };
}

function isComplete(folder: string): boolean {
  return ["object.d", "std/stdio.d"].every((file) => existsSync(join(folder, file)));
}

async function unpackInto(folder: string, { repo, root }: Part, release: string, github: GitHubAccess): Promise<void> {
  const archive = await github.publicTarball({ owner: "dlang", repo }, `v${release}`);
  const tree = await readArchive(
    archive,
    (path, { kind }) => kind === "file" && path.startsWith(root) && libraryFile.test(path.slice(root.length)),
  );
  for (const path of tree.entries.keys()) {
    const file = join(folder, path.slice(root.length));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, tree.read(path));
  }
}

/** The folder appears whole or not at all, so other processes may use the cache meanwhile. */
async function install(folder: string, release: string, github: GitHubAccess): Promise<void> {
  mkdirSync(dirname(folder), { recursive: true });
  const partial = mkdtempSync(`${folder}.partial-`);
  try {
    for (const part of [phobos, druntime(release)]) await unpackInto(partial, part, release, github);
    if (!isComplete(partial)) throw new InputError("the archives do not hold the library");
    writeFileSync(join(partial, "VERSION"), `v${release}\n`);
    if (existsSync(folder) && !isComplete(folder)) rmSync(folder, { recursive: true, force: true });
    renameSync(partial, folder);
  } catch (error) {
    if (!isComplete(folder)) throw error;
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}

/** The Phobos and druntime of a DMD release such as `2.111.0`, downloaded from GitHub on first use. */
export async function fetchStandardLibrary(
  wanted: string | undefined,
  options: DependencyOptions,
): Promise<StandardLibraryDownload> {
  const release = wanted ?? defaultStdlibRelease;
  try {
    if (!/^2\.\d{3}\.\d+(?:-\w+(?:\.\d+)?)?$/.test(release)) throw new InputError("that is not a release");
    if (options.cacheFolder === undefined) throw new InputError("there is no cache folder to keep it in");
    const folder = join(options.cacheFolder, "stdlib-1", release);
    if (isComplete(folder)) return { folder };
    if (isOffline(options)) throw new InputError("the run is offline");
    await install(folder, release, options.github ?? anonymousGitHub());
    return { folder };
  } catch (error) {
    const cause = error instanceof InputError ? error.message : errorCode(error);
    if (cause === undefined) throw error;
    return {
      reason: cause,
      note: `Phobos ${release} is unavailable (${cause}), so the embedded index was used, which decides fewer calls.`,
    };
  }
}

/** A page that shows a line of a file, such as `<std>/std/file.d`, in that release. */
export function standardLibraryUrl(release: string, path: string, line: number, webUrl = "https://github.com"): string {
  const inner = path.replace(/^<std>\//, "");
  const { repo, root } = /^(?:std|etc\/c)\//.test(inner) ? phobos : druntime(release);
  return `${browsingUrl({ repository: { owner: "dlang", repo }, ref: `v${release}` }, webUrl)}/${root}${inner}#L${line}`;
}
