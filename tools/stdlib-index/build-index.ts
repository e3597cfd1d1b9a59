import { relative, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { encodeIndex, type IndexedModule, offsetFields, offsetOf } from "../../src/stdlib/embedded/format.js";
import type { StandardLibrary } from "../../src/stdlib/standard-library.js";
import type { SourceFile } from "../../src/syntax/source-file.js";
import { sourcePaths } from "../syntax-coverage/source-paths.js";
import { interfaceOf } from "./interface.js";

/** The runtime's own implementation, and the bindings to systems that bindwatch does not analyse. */
const leftOut = /^(?:rt\.|gc\.|__|core\.sys\.(?:bionic|dragonflybsd|freebsd|netbsd|openbsd|solaris)\.)/;

function moduleNames({ importPaths }: StandardLibrary): string[] {
  const paths = importPaths.flatMap((folder) => sourcePaths(folder).map((path) => relative(folder, path)));
  const names = paths.map((path) => path.replaceAll(sep, ".").replace(/(?:\.package)?\.di?$/, ""));
  return [...new Set(names)].filter((name) => !leftOut.test(name)).sort();
}

function indexed(file: SourceFile): IndexedModule {
  const json = JSON.stringify(interfaceOf(file), (key, value) =>
    offsetFields.has(key) && value !== undefined ? offsetOf(file.position(value)) : value,
  );
  return { path: file.path.replace("<std>/", ""), syntax: JSON.parse(json) };
}

export async function indexModules(library: StandardLibrary): Promise<Map<string, IndexedModule>> {
  const modules = new Map<string, IndexedModule>();
  for (const name of moduleNames(library)) {
    const file = library.findModule(name);
    if (file) modules.set(name, indexed(file));
    await setImmediate();
  }
  return modules;
}

export async function buildIndex(library: StandardLibrary): Promise<Buffer> {
  const { compiler, languageVersion } = library;
  return encodeIndex({ compiler, languageVersion }, await indexModules(library));
}
