import { join } from "node:path";
import { isFile, isFolder, namesIn, textOf } from "./disk.js";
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
  ["src/phobos", "src/druntime/import"],
  ["phobos", "druntime/import"],
  ["phobos", "druntime/src"],
  ["phobos", "dmd/druntime/src"],
];

const frontEndByGccRelease: Readonly<Record<string, number>> = {
  9: 2076,
  10: 2076,
  11: 2076,
  12: 2100,
  13: 2103,
  14: 2108,
  15: 2111,
};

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

function releasedVersion(folder: string): number | undefined {
  const texts = [".", "..", "../dmd"].map((place) => textOf(join(folder, place, "VERSION")));
  const minor = texts.map((text) => /^v?2\.(\d{3})\b/.exec(text)?.[1]).find(Boolean);
  return minor === undefined ? undefined : 2000 + Number(minor);
}

/** LDC's shared libraries carry the front end's minor version, as in `libphobos2-ldc-shared.so.100`. */
function ldcVersion(folder: string): number | undefined {
  const multiarch = /ldc[\\/]([\w-]+)[\\/]include/.exec(folder)?.[1] ?? "";
  const names = ["../lib", "../../../lib", `../../../../${multiarch}`].flatMap((place) => namesIn(join(folder, place)));
  const minors = new Set(names.flatMap((name) => /^libphobos2-ldc-shared\.(?:so\.)?(\d{2,3})\b/.exec(name)?.[1] ?? []));
  return minors.size === 1 ? 2000 + Number([...minors][0]) : undefined;
}

function languageVersionOf(compiler: Compiler, folder: string): number | undefined {
  if (compiler === "dmd") return releasedVersion(folder);
  if (compiler === "ldc") return ldcVersion(folder);
  return frontEndByGccRelease[/[\\/](\d+)[\d.]*[\\/]include[\\/]d$/.exec(folder)?.[1] ?? ""];
}

export function layoutOf(importPaths: readonly string[]): Layout {
  const compiler = compilerOf(importPaths);
  return { importPaths, compiler, languageVersion: languageVersionOf(compiler, importPaths[0] ?? "") };
}

/** The library under a folder: all of it if that is there, else Phobos or druntime alone. */
export function layoutUnder(folder: string): Layout | undefined {
  const candidates = arrangements.map((places) => places.map((place) => join(folder, place)));
  const importPaths =
    candidates.find((paths) => holdsRuntime(paths) && holdsPhobos(paths)) ??
    candidates.find((paths) => holdsRuntime(paths) || holdsPhobos(paths));
  return importPaths && layoutOf(importPaths);
}
