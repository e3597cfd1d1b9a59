import { posix } from "node:path";
import type { BuildOptions } from "../../src/analysis/open-project.js";
import { defaultConfig } from "../../src/config/config.js";
import { InputError } from "../../src/errors.js";
import { decodeText } from "../../src/syntax/decode.js";
import { folderTree } from "../../src/trees/folder.js";
import { type Build, type CompiledCall, CrashError } from "./compiler/build.js";
import { compiledCalls, errorsOf } from "./compiler/judge.js";
import { besideCompiler } from "./product.js";
import { type Files, withFolder } from "./scratch.js";

/** Real code, and how to compile it. The compiler and bindwatch get the same files, and neither gets a recipe. */
export interface CodeBase {
  /** Every D file that may be imported. */
  readonly files: Files;
  /** The files that are compiled, and whose calls count. */
  readonly sources: readonly string[];
  readonly importPaths: readonly string[];
  readonly versions: readonly string[];
  readonly unittest: boolean;
  /** For the compiler alone. */
  readonly flags: readonly string[];
}

export interface CodeBaseOptions {
  readonly importPath?: readonly string[];
  readonly dVersion?: readonly string[];
  readonly unittest?: boolean;
  readonly gdcFlag?: readonly string[];
}

function isUnder(path: string, roots: readonly string[]): boolean {
  return roots.some((root) => !`${posix.relative(root, path)}/`.startsWith("../"));
}

/** `sources` are files or folders in `root`; when there are none, everything in the import paths is compiled. */
export function readCodeBase(root: string, sources: readonly string[], options: CodeBaseOptions): CodeBase {
  const { importPath: importPaths = ["."], dVersion: versions = [], unittest = false, gdcFlag = [] } = options;
  const tree = folderTree(root);
  const paths = [...tree.entries.keys()].filter((it) => /\.di?$/.test(it) && isUnder(it, [...importPaths, ...sources]));
  const compiled = paths.filter((path) => path.endsWith(".d") && isUnder(path, sources.length ? sources : importPaths));
  if (compiled.length === 0) throw new InputError(`${root} has no D sources at those paths`);
  return {
    files: new Map(paths.map((path) => [path, decodeText(tree.read(path))])),
    sources: compiled,
    importPaths,
    versions,
    unittest,
    // The compiler runs on a copy, which has no files for string imports.
    flags: gdcFlag.map((flag) => (flag.startsWith("-J") ? `-J${posix.resolve(root, flag.slice(2))}` : flag)),
  };
}

function withBuild<T>(codeBase: CodeBase, use: (build: Build) => Promise<T>): Promise<T> {
  const { files, sources, importPaths, versions, unittest } = codeBase;
  const flags = [
    ...importPaths.map((path) => `-I${path}`),
    ...versions.map((version) => `-fversion=${version}`),
    ...(unittest ? ["-funittest"] : []),
    ...codeBase.flags,
  ];
  return withFolder(files, (root) => use({ root, sources, flags }));
}

export function callsOf(codeBase: CodeBase): Promise<CompiledCall[]> {
  return withBuild(codeBase, compiledCalls);
}

export async function compiles(codeBase: CodeBase): Promise<boolean> {
  try {
    return (await withBuild(codeBase, errorsOf)).length === 0;
  } catch (error) {
    if (error instanceof CrashError) return false;
    throw error;
  }
}

/** The one configuration that the compiler builds. */
export function optionsFor({ importPaths, versions, unittest }: CodeBase): BuildOptions {
  return { ...besideCompiler(), config: { ...defaultConfig, platforms: ["linux"], importPaths, versions, unittest } };
}
