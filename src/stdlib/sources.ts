import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createSourceFile } from "../syntax/create-source-file.js";
import type { SyntaxCache } from "../syntax/parts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { isFile } from "./disk.js";
import type { Layout } from "./layout.js";
import type { StandardLibrary } from "./standard-library.js";
import { compilerVersions } from "./versions.js";

const moduleName = /^[^./\\:\0]+(?:\.[^./\\:\0]+)*$/;
/** In the order in which the compiler tries them. */
const endings = [".di", ".d", "/package.di", "/package.d"];

/** Reads modules from a layout's folders. `fallback` is asked for those that are not there. */
export function libraryOfSources(
  layout: Layout,
  cache?: SyntaxCache,
  fallback?: StandardLibrary["findModule"],
): StandardLibrary {
  const files = new Map<string, SourceFile | undefined>();
  const keeping = cache && { cache };

  function search(name: string): SourceFile | undefined {
    if (!moduleName.test(name)) return undefined;
    for (const folder of layout.importPaths) {
      const path = endings.map((ending) => name.replaceAll(".", "/") + ending).find((it) => isFile(join(folder, it)));
      if (path) return createSourceFile(`<std>/${path}`, () => readFileSync(join(folder, path)), "stdlib", keeping);
    }
    return fallback?.(name);
  }

  return {
    kind: "sources",
    ...layout,
    versions: compilerVersions[layout.compiler],
    findModule(name) {
      if (!files.has(name)) files.set(name, search(name));
      return files.get(name);
    },
  };
}
