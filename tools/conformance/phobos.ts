import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { CodeBase } from "./code-base.js";
import { compilerLibrary } from "./compiler/judge.js";

/** Some modules of the compiler's own Phobos, with their unit tests. The rest stays the standard library. */
export function phobosSample(modules: readonly string[]): CodeBase {
  const sources = modules.map((module) => `${module.replaceAll(".", "/")}.d`);
  return {
    files: new Map(sources.map((path) => [path, readFileSync(join(compilerLibrary(), path), "utf8")])),
    sources,
    importPaths: ["."],
    versions: ["StdUnittest"],
    unittest: true,
    flags: ["-fpreview=dip1000", "-fpreview=dtorfields"],
  };
}
