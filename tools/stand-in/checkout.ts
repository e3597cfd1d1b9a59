import { defaultStdlibRelease } from "../../src/dependencies/stdlib-release.js";
import { folderTree } from "../../src/trees/folder.js";
import type { MemoryFile } from "../../src/trees/memory.js";
import type { Tree } from "../../src/trees/tree.js";
import type { StandIn } from "./github.js";

/** A tree's files, for a repository of the stand-in. */
export function filesOf(
  tree: Tree,
  paths: readonly string[] = [...tree.entries.keys()],
): Record<string, MemoryFile | null> {
  tree.prefetch?.(paths.filter((path) => tree.entries.get(path)?.kind === "file"));
  const fileAt = (path: string): MemoryFile | null => {
    const entry = tree.entries.get(path);
    if (!entry) return null;
    if (entry.kind === "submodule") return { submodule: entry.id };
    return entry.kind === "symlink" ? { symlink: Buffer.from(tree.read(path)).toString() } : tree.read(path);
  };
  return Object.fromEntries(paths.map((path) => [path, fileAt(path)]));
}

/** Serves a folder that holds `object.d`, `core/` and `std/` as the default release of Phobos and druntime. */
export function hostStandardLibrary(github: StandIn, folder: string): void {
  const files = Object.entries(filesOf(folderTree(folder)));
  const phobos = files.filter(([path]) => /^(std|etc)\//.test(path));
  const druntime = files.filter(([path]) => /^(core\/|object\.d$)/.test(path));
  for (const [name, content] of [
    ["dlang/phobos", phobos],
    ["dlang/dmd", druntime.map(([path, file]) => [`druntime/src/${path}`, file])],
  ] as const) {
    const repository = github.addRepository(name, Object.fromEntries(content), {});
    repository.refs.set(`v${defaultStdlibRelease}`, repository.tip());
  }
}
