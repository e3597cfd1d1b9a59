import { readFileSync } from "node:fs";
import { packagePath } from "../../package-root.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { StandardLibrary } from "../standard-library.js";
import { compilerVersions } from "../versions.js";
import { decodeIndex, type Index, type IndexedModule, indexPath, positionOf } from "./format.js";

function indexedFile({ path, syntax }: IndexedModule): SourceFile {
  const neverDeferred = (): never => {
    throw new RangeError(`That body is not of ${path}`);
  };
  return {
    path: `<std>/${path}`,
    origin: "stdlib",
    text: () => undefined,
    declaredModuleName: () => syntax.name,
    syntax: () => syntax,
    members: (body) => (body.kind === "deferred" ? neverDeferred() : body.declarations),
    block: (body) => (body.kind === "deferred" ? neverDeferred() : body),
    position: positionOf,
    problems: () => [],
  };
}

export function libraryOfIndex(index: Index): StandardLibrary {
  const files = new Map<string, SourceFile>();
  return {
    kind: "embedded",
    importPaths: [],
    compiler: index.compiler,
    versions: compilerVersions[index.compiler],
    languageVersion: index.languageVersion,
    findModule(name) {
      const module = files.has(name) ? undefined : index.read(name);
      if (module) files.set(name, indexedFile(module));
      return files.get(name);
    },
  };
}

let embedded: StandardLibrary | undefined;

/** The interface of Phobos and druntime that ships with bindwatch. */
export function embeddedLibrary(): StandardLibrary {
  embedded ??= libraryOfIndex(decodeIndex(readFileSync(packagePath(indexPath))));
  return embedded;
}
