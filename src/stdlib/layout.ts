import { join } from "node:path";
import { isFile, isFolder } from "./disk.js";
import { languageVersionOf } from "./language-version.js";
import type { Compiler } from "./standard-library.js";

/** Where a library's sources are, and what they tell of the compiler that they came with. */
export interface Layout {
  readonly importPaths: readonly string[];
  readonly compiler: Compiler;
  readonly languageVersion: number | undefined;
}

/** Where the import paths lie under a folder: itself, in LDC's archive, in DMD's archive and packages, in checkouts. */
const arrangements: readonly (readonly string[])[] = [
  ["."],
  ["import"],
  ["include/d"],
  ["include/dlang/ldc"],
  ["include/dlang/dmd"],
  ["src/phobos", "src/druntime/import"],
  ["phobos", "druntime/import"],
  ["phobos", "druntime/src"],
  ["phobos", "dmd/druntime/src"],
];

export function holdsRuntime(importPaths: readonly string[]): boolean {
  return importPaths.some((folder) => isFile(join(folder, "object.d")) || isFile(join(folder, "object.di")));
}

function holdsPhobos(importPaths: readonly string[]): boolean {
  return importPaths.some((folder) => isFolder(join(folder, "std")));
}

/** GDC and LDC each add a package of their own to druntime. */
function compilerOf(importPaths: readonly string[]): Compiler {
  const holds = (name: string): boolean => importPaths.some((folder) => isFolder(join(folder, name)));
  if (holds("gcc")) return "gdc";
  return holds("ldc") ? "ldc" : "dmd";
}

export function layoutOf(importPaths: readonly string[]): Layout {
  const compiler = compilerOf(importPaths);
  return { importPaths, compiler, languageVersion: languageVersionOf(compiler, importPaths) };
}

/** The library under a folder: all of it if that is there, else Phobos or druntime alone. */
export function layoutUnder(folder: string): Layout | undefined {
  const candidates = arrangements.map((places) => places.map((place) => join(folder, place)));
  const importPaths =
    candidates.find((paths) => holdsRuntime(paths) && holdsPhobos(paths)) ??
    candidates.find((paths) => holdsRuntime(paths) || holdsPhobos(paths));
  return importPaths && layoutOf(importPaths);
}
